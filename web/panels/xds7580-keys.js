// The keyboard, action keys and function switches of the XDS 7580 (publication 90 15 66B, Figures 1 to 3).

/** @typedef {import('../widgets/keyboard.js').Key} Key */

/** Keys that have a second character: the lower one, then the upper. */
const UPPER = new Map(
  ['1|', '2"', '3Ħ', '4$', '5Ɨ', '6&', "7'", '8(', '9)', '0¬', 'ΣΔ', 'π∞', ',<', '.>', '/?'].map(([lower, upper]) => [
    lower,
    upper,
  ]),
);

/**
 * @param {string} characters
 * @returns {Key[]}
 */
const keysOf = (characters) => [...characters].map((key) => ({ key, shift: UPPER.get(key) }));

/** @type {(key: string, label: string) => Key} */
const cursorKey = (key, label) => ({ key, label, name: key, tone: 'green' });

/** @type {Key} */
const SHIFT = { modifier: 'shift', label: 'SHIFT', tone: 'dark', width: 2 };

// Assumed: Figure 1 cannot be read. The manual gives 57 keys that send a code, two SHIFTs and REPEAT; their places
// follow the teleprinters of the time.
/** @type {(Key | number)[][]} */
export const ALPHANUMERIC = [
  [0.5, ...keysOf('1234567890-='), { key: 'BS', tone: 'dark' }, 1.25, cursorKey('UP', '↑')],
  [1, ...keysOf('QWERTYUIOP[]'), 0.75, cursorKey('LEFT', '←'), cursorKey('HOME', 'HOME'), cursorKey('RIGHT', '→')],
  [...keysOf('√ASDFGHJKL+*'), { key: 'NL', tone: 'dark', width: 1.5 }, 1.25, cursorKey('DOWN', '↓')],
  [{ ...SHIFT, width: 1.75 }, ...keysOf('ZXCVBNM,./'), { ...SHIFT, width: 1.75 }],
  [
    0.5,
    ...keysOf('Σπ'),
    0.25,
    { key: ' ', width: 7 },
    0.25,
    { key: 'DEL', tone: 'dark', width: 1.25 },
    { key: 'REPEAT', tone: 'dark', width: 2, mode: 'hold' },
  ],
];

const CHARACTERS = new Set(ALPHANUMERIC.flat().flatMap((key) => (typeof key === 'number' ? [] : [key.key, key.shift])));

/** Few keyboards have these signs, so each is also typed as the character that usual EBCDIC has at its code. */
const STAND_INS = new Map(
  Object.entries({ '!': ']', ';': '√', '^': '¬', '%': 'Ɨ', _: '∞', ':': 'Δ', '#': 'π', '@': 'Ħ' }),
);

/** @type {import('./panel.js').Typing} */
export const TYPING = {
  named: {
    Enter: 'NL',
    Backspace: 'BS',
    Delete: 'DEL',
    Home: 'HOME',
    ArrowUp: 'UP',
    ArrowDown: 'DOWN',
    ArrowLeft: 'LEFT',
    ArrowRight: 'RIGHT',
  },
  character: (typed) => [typed, typed.toUpperCase(), STAND_INS.get(typed)].find((key) => key && CHARACTERS.has(key)),
};

/** @type {Key[][]} */
export const ACTION = [['INT1', 'INT2', 'STORE', 'RESET'].map((key) => ({ key, tone: 'light' }))];

export const SWITCH_COUNT = 16;

/** @type {Key[][]} */
export const SWITCHES = [1, 9].map((first) =>
  Array.from({ length: SWITCH_COUNT / 2 }, (_, index) => first + index).map((n) => ({
    key: `FS${n}`,
    label: `${n}`,
    name: `FS${n}`,
  })),
);
