// The two keyboards of the IBM 2250 (form A27-2721, Figures 11 and 12).

/** @typedef {import('../widgets/keyboard.js').Key} Key */

/** Keys that have a second character: the lower one, then the upper. */
const UPPER = new Map(
  ['1=', '2<', '3;', '4:', '5%', "6'", '7>', '8*', '9(', '0)', '-_', '&+', '@¢', '$!', '#"', ',|', '.¬', '/?'].map(
    ([lower, upper]) => [lower, upper],
  ),
);

/** @type {Record<string, string>} */
const WITH_ALT = { 5: 'END', 0: 'CANCEL', '-': 'NULL' };

/**
 * @param {string} characters
 * @returns {Key[]}
 */
const keysOf = (characters) => [...characters].map((key) => ({ key, shift: UPPER.get(key), alt: WITH_ALT[key] }));

/** @type {Key} */
const SHIFT = { modifier: 'shift', label: 'SHIFT', tone: 'dark', width: 2 };

// Assumed: Figure 11 is lost. The manual gives 44 keys and a space bar for 63 characters, and END, CANCEL and NULL under
// ALT; their places follow IBM's EBCDIC typewriter keyboards of the time.
/** @type {(Key | number)[][]} */
export const ALPHAMERIC = [
  [
    { modifier: 'alt', label: 'ALT', tone: 'blue', width: 1.25 },
    ...keysOf('1234567890-&'),
    { key: 'BACKSPACE', label: 'BACK\nSPACE', name: 'BACKSPACE', tone: 'dark', width: 1.25 },
  ],
  [{ key: 'JUMP', tone: 'dark', width: 1.5 }, ...keysOf('QWERTYUIOP@'), { key: 'ADVANCE', tone: 'dark', width: 2 }],
  [{ modifier: 'lock', label: 'LOCK', tone: 'dark', width: 1.75 }, ...keysOf('ASDFGHJKL$#')],
  [{ ...SHIFT, width: 2.25 }, ...keysOf('ZXCVBNM,./'), { ...SHIFT, width: 2.25 }],
  [3.25, { key: ' ', width: 8 }, 1, { key: 'CONTINUOUS', tone: 'dark', width: 2.25, mode: 'latch' }],
];

const CHARACTERS = new Set(ALPHAMERIC.flat().flatMap((key) => (typeof key === 'number' ? [] : [key.key, key.shift])));

/** @type {import('./panel.js').Typing} */
export const TYPING = {
  named: {
    Enter: 'END',
    Escape: 'CANCEL',
    'Shift+Escape': 'UNLOCK',
    Backspace: 'RUBOUT',
    ArrowLeft: 'BACKSPACE',
    ArrowRight: 'ADVANCE',
    ArrowDown: 'JUMP',
    Delete: 'NULL',
  },
  character(typed) {
    // Few keyboards have the NOT sign; EBCDIC conversions usually put the caret in its place.
    const key = typed === '^' ? '¬' : typed.toUpperCase();
    return CHARACTERS.has(key) ? key : undefined;
  },
};

export const FUNCTION_KEY_COUNT = 32;

/**
 * @param {number} first
 * @param {number} length
 * @returns {Key[]}
 */
const functionKeys = (first, length) =>
  Array.from({ length }, (_, index) => first + index).map((n) => ({ key: `PF${n}`, label: `${n}`, name: `PF${n}` }));

/** @type {(Key | number)[][]} */
export const FUNCTION = [
  [1, ...functionKeys(0, 4)],
  ...[4, 10, 16, 22].map((first) => functionKeys(first, 6)),
  [1, ...functionKeys(28, 4)],
];
