// The TA 22's keyboards.
//
// Assumed: the chapter names the keys but shows no keyboard. The letters lie as on a German typewriter, and the signs
// are paired by their codes, as on other ISO keyboards of the time.

/** @typedef {import('../widgets/keyboard.js').Key} Key */

/** The codes that DIN 66003 gives to other characters: each ISO 646 character, and the German one. */
const GERMAN = new Map(['@§', '[Ä', '\\Ö', ']Ü', '{ä', '|ö', '}ü', '~ß'].map(([iso, german]) => [iso, german]));

/** @type {Key} */
const SHIFT = { modifier: 'shift', label: 'SHIFT', tone: 'dark', width: 1.75 };
/** @type {Key} */
const CORRECT = { key: 'CORRECT', label: 'C', name: 'Correction', tone: 'red' };

/**
 * @param {1 | 2} number
 * @param {number} width
 * @returns {Key}
 */
const start = (number, width) => ({ key: `START${number}`, label: `START ${number}`, tone: 'yellow', width });

/**
 * @param {boolean} german
 * @returns {(Key | number)[][]}
 */
export function alphaKeys(german) {
  /** @type {(pairs: string) => Key[]} Each key's lower and upper character, or just its small letter. */
  const row = (pairs) =>
    pairs.split(' ').map((pair) => {
      const [key, shift = key.toUpperCase()] = [...pair].map((iso) => (german && GERMAN.get(iso)) || iso);
      return { key, shift, label: shift === key.toUpperCase() ? shift : key, tone: 'light' };
    });
  return [
    [...row('1! 2" 3# 4$ 5% 6& 7\' 8( 9) 0_ -= ~^'), { ...CORRECT, width: 1.5 }],
    [0.5, ...row('q w e r t z u i o p }] ;+ @`')],
    [{ modifier: 'lock', label: 'LOCK', tone: 'dark', width: 1.25 }, ...row('a s d f g h j k l |\\ {[ :*')],
    [SHIFT, ...row('y x c v b n m ,< .> /?'), SHIFT],
    [
      { key: 'REPEAT', tone: 'dark', width: 1.75, mode: 'hold' },
      { key: ' ', tone: 'light', width: 7.25 },
      start(2, 2),
      start(1, 2.5),
    ],
  ];
}

/** @type {(digits: string) => Key[]} */
const digitKeys = (digits) => [...digits].map((key) => ({ key, tone: 'light' }));

/** @type {Key[][]} */
export const TEN_KEYS = [
  digitKeys('789'),
  digitKeys('456'),
  digitKeys('123'),
  [...digitKeys('0'), { key: 'OO', label: '00', name: 'Double zero', tone: 'light' }, ...digitKeys('.')],
];

/** @type {(letter: string, sign: string, action: string) => Key} */
const selection = (letter, sign, action) => ({
  key: `SELECT_${letter}`,
  label: `${letter}\n${sign}`,
  name: `Selection ${letter}, ${action}`,
  tone: 'blue',
});

/** @type {Key[][]} */
export const SELECTION_KEYS = [
  [selection('E', 'HOME', 'cursor home'), selection('C', '↑', 'cursor up'), selection('F', 'CLEAR', 'screen clear')],
  [selection('A', '←', 'cursor left'), selection('D', '↓', 'cursor down'), selection('B', '→', 'cursor right')],
];

export const NAMED_KEYS = {
  Enter: 'START1',
  'Shift+Enter': 'START2',
  Escape: 'CORRECT',
  Delete: 'CORRECT',
  Tab: 'TAB',
  'Shift+Tab': 'START2',
  Backspace: 'RUBOUT',
  ArrowLeft: 'SELECT_A',
  ArrowRight: 'SELECT_B',
  ArrowUp: 'SELECT_C',
  ArrowDown: 'SELECT_D',
  Home: 'SELECT_E',
  'Control+Delete': 'SELECT_F',
};

/**
 * @param {string} character
 * @param {boolean} german
 */
export function hasKey(character, german) {
  if (german && [...GERMAN.values()].includes(character)) return true;
  return /^[ -~]$/.test(character) && !(german && GERMAN.has(character));
}
