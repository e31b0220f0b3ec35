// Drawn keyboards. One scales to its plate's width and is one stop for Tab, with the arrow keys moving inside it.

import { element } from '../lib/dom.js';
import { onPress } from './press.js';

/**
 * @typedef {object} Key
 * @property {string} [key] The link's name for it, or its character.
 * @property {string} [label] What its face says, if not `key`. A line end breaks it.
 * @property {string} [name] What a screen reader calls it, if not what its face says.
 * @property {string} [shift] Its key with SHIFT, which is written above.
 * @property {string} [alt] Its key with ALT, which is written on its front.
 * @property {'shift' | 'lock' | 'alt'} [modifier] In place of `key`: SHIFT and ALT last for one key, LOCK until pressed again.
 * @property {number} [width] In keys; 1 unless said.
 * @property {'light' | 'dark' | 'blue' | 'red' | 'green' | 'yellow'} [tone]
 * @property {import('../page/keys.js').Mode} [mode] The keyboard's unless said.
 */

/**
 * @typedef {object} Layout
 * @property {string} label
 * @property {(Key | string | number)[][]} rows A string is a plain key, and a number a gap of that many keys.
 * @property {import('../page/keys.js').Mode} [mode] `tap` unless said.
 * @property {'typewriter' | 'lit'} [style] `lit` keys hold a lamp, and have room above for a host program's legend.
 * @property {string} [altShift] The key that ALT and SHIFT make together.
 */

/**
 * @param {import('../page/keys.js').Keys} keys
 * @param {Layout} layout
 * @returns {{element: HTMLElement, light: (key: string, on: boolean) => void, latch: (key: string, down: boolean) => void}}
 *   `light` works a key's lamp, and `latch` shows a key as the hardware has latched it.
 */
export function keyboard(keys, { label, rows, mode = 'tap', style = 'typewriter', altShift }) {
  const board = element('div', { class: `keyboard ${style}`, role: 'toolbar', 'aria-label': label });
  const modifiers = { shift: false, lock: false, alt: false };

  /** @param {Partial<typeof modifiers>} change */
  function setModifiers(change) {
    Object.assign(modifiers, change);
    if (altShift && modifiers.alt && (modifiers.shift || modifiers.lock)) {
      keys.tap(altShift);
      Object.assign(modifiers, { shift: false, alt: false });
    }
    for (const [modifier, on] of Object.entries(modifiers)) {
      for (const button of board.querySelectorAll(`[data-modifier=${modifier}]`)) button.ariaPressed = String(on);
    }
  }

  /** @param {Key} spec */
  function press({ key, shift, alt, modifier }) {
    if (modifier) {
      setModifiers({ [modifier]: !modifiers[modifier] });
      return () => {};
    }
    const chosen = (modifiers.alt && alt) || ((modifiers.shift || modifiers.lock) && shift) || key;
    setModifiers({ shift: false, alt: false });
    return chosen ? keys.press(chosen) : () => {};
  }

  /** @param {Key} spec */
  function makeKey(spec) {
    const button = drawKey(spec);
    const keyMode = spec.mode ?? mode;
    for (const key of [spec.key, spec.shift, spec.alt]) if (key) keys.attach(key, button, keyMode);
    if (spec.modifier || keyMode === 'latch') button.ariaPressed = 'false';
    // A key that is only tapped waits for the click, so that a finger can scroll the page from it.
    if (keyMode === 'hold' && !spec.modifier) onPress(button, () => press(spec));
    else button.addEventListener('click', () => press(spec)());
    return button;
  }

  /** @param {Key | string | number} item */
  const widthOf = (item) => (typeof item === 'number' ? item : (typeof item === 'object' && item.width) || 1);

  for (const row of rows) {
    const parts = row.map((item) => {
      const part =
        typeof item === 'number' ? element('span') : makeKey(typeof item === 'string' ? { key: item } : item);
      part.style.setProperty('--width', String(widthOf(item)));
      return part;
    });
    board.append(element('div', { class: 'key-row' }, ...parts));
  }
  const columns = Math.max(...rows.map((row) => row.map(widthOf).reduce((sum, width) => sum + width, 0)));
  board.style.setProperty('--columns', String(columns));
  moveFocusByArrows(board);

  return {
    element: board,
    light(key, on) {
      for (const button of keys.buttons(key)) {
        button.classList.toggle('on', on);
        button.ariaDescription = on ? 'lit' : null;
      }
    },
    latch(key, down) {
      for (const button of keys.buttons(key)) button.ariaPressed = String(down);
    },
  };
}

/** @param {Key} spec */
function drawKey({ key, label = key ?? '', name, shift, alt, modifier, tone }) {
  const spoken = name ?? (label.trim().replace('\n', ' ') || (key === ' ' ? 'Space' : key));
  const size = [...label].length > 2 ? 'face word' : 'face';
  return element(
    'button',
    {
      type: 'button',
      class: `key ${tone ?? ''}`,
      tabindex: -1,
      'aria-label': spoken,
      'data-name': spoken,
      'data-key': key,
      'data-modifier': modifier,
    },
    element('span', { class: 'legend' }),
    element(
      'span',
      { class: 'cap' },
      shift && shift.toUpperCase() !== label && element('span', { class: 'upper' }, shift),
      element('span', { class: size }, label),
      alt && element('span', { class: 'front' }, alt),
    ),
    element('kbd', { class: 'shortcut' }),
  );
}

/** @param {HTMLElement} board */
function moveFocusByArrows(board) {
  const buttons = [...board.querySelectorAll('button')];
  /** @param {Element} button */
  const middle = (button) => button.getBoundingClientRect().left + button.clientWidth / 2;

  /**
   * @param {HTMLButtonElement} from
   * @param {Element | null | undefined} row
   */
  function nearest(from, row) {
    /** @param {Element} button */
    const distance = (button) => Math.abs(middle(button) - middle(from));
    return [...(row?.querySelectorAll('button') ?? [])].sort((a, b) => distance(a) - distance(b))[0];
  }

  if (buttons[0]) buttons[0].tabIndex = 0;
  board.addEventListener('keydown', (event) => {
    const from = /** @type {HTMLButtonElement} */ (event.target);
    /** @type {Record<string, () => HTMLButtonElement | undefined>} */
    const moves = {
      ArrowLeft: () => buttons[buttons.indexOf(from) - 1],
      ArrowRight: () => buttons[buttons.indexOf(from) + 1],
      ArrowUp: () => nearest(from, from.parentElement?.previousElementSibling),
      ArrowDown: () => nearest(from, from.parentElement?.nextElementSibling),
    };
    if (!(event.key in moves)) return;
    event.preventDefault();
    const to = moves[event.key]();
    if (!to) return;
    for (const button of buttons) button.tabIndex = button === to ? 0 : -1;
    to.focus();
  });
}
