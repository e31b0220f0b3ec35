// What panels are built from, keyboards apart: plates, lamps, knobs, switches, push buttons and meters.
// Each control returns its `element`, and a `set` that shows a state without reporting it as a change.

import { clamp, element, setText } from '../lib/dom.js';
import { word } from '../lib/words.js';

/** @typedef {import('../lib/dom.js').Child | {element: HTMLElement}} Part */
/** @typedef {'amber' | 'green' | 'red' | 'white'} Colour */

/** @param {Part} part */
const nodeOf = (part) => (part && typeof part === 'object' && 'element' in part ? part.element : part);

/** @param {string} text */
const engraving = (text) => element('span', { class: 'engraving', 'aria-hidden': 'true' }, word(text));

/**
 * A titled plate on the desk.
 * @param {string} title
 * @param {{width?: number, class?: string}} options `width`: the least, in rem, at which it shares a row with others;
 *   without it the plate has a row to itself. A desk is about 34 rem at its widest and 20 at its narrowest.
 * @param {Part[]} parts
 */
export function plate(title, options, ...parts) {
  const attributes = { class: `plate ${options.class ?? ''}`, 'aria-label': word(title) };
  const made = element('section', attributes, element('h2', {}, word(title)), ...parts.map(nodeOf));
  if (options.width) made.style.flex = `${options.width} 1 ${options.width}rem`;
  return made;
}

/**
 * Controls side by side, wrapping where they must.
 * @param {Part[]} parts
 */
export function row(...parts) {
  return element('div', { class: 'control-row' }, ...parts.map(nodeOf));
}

/** @param {{label: string, colour?: Colour}} options */
export function lamp({ label, colour = 'amber' }) {
  const lens = element('span', { class: `lamp ${colour}`, role: 'img' });
  /** @param {boolean} on */
  function set(on) {
    lens.classList.toggle('on', on);
    lens.ariaLabel = `${label}: ${on ? 'lit' : 'dark'}`;
  }
  set(false);
  return { element: element('div', { class: 'control' }, lens, engraving(label)), set };
}

/** The pointer's travel, in CSS pixels, that turns a knob from stop to stop. */
const KNOB_TRAVEL = 160;
/** Fractions of a knob's range. @type {Record<string, number>} */
const KNOB_STEPS = {
  ArrowUp: 0.05,
  ArrowRight: 0.05,
  ArrowDown: -0.05,
  ArrowLeft: -0.05,
  PageUp: 0.2,
  PageDown: -0.2,
  Home: -1,
  End: 1,
};

/**
 * A knob, turned by dragging up or right, or by the arrow keys. A double click returns it to `value`.
 * @param {{label: string, min: number, max: number, value: number, onChange: (value: number) => void}} options
 */
export function knob({ label, min, max, value: normal, onChange }) {
  const dial = element('span', {
    class: 'knob',
    role: 'slider',
    tabindex: 0,
    title: `${label}: drag to turn, double-click to reset`,
    'aria-label': label,
    'aria-valuemin': 0,
    'aria-valuemax': 100,
  });
  let turn = 0;
  /** @param {number} value */
  function set(value) {
    turn = clamp((value - min) / (max - min), 0, 1);
    dial.style.setProperty('--turn', String(turn));
    dial.ariaValueNow = String(Math.round(100 * turn));
  }
  /** @param {number} to */
  function turnTo(to) {
    const value = min + clamp(to, 0, 1) * (max - min);
    set(value);
    onChange(value);
  }
  let grip = { turn: 0, x: 0, y: 0 };
  dial.addEventListener('pointerdown', (event) => {
    dial.setPointerCapture(event.pointerId);
    grip = { turn, x: event.clientX, y: event.clientY };
  });
  dial.addEventListener('pointermove', ({ pointerId, clientX, clientY }) => {
    if (dial.hasPointerCapture(pointerId)) turnTo(grip.turn + (clientX - grip.x + grip.y - clientY) / KNOB_TRAVEL);
  });
  dial.addEventListener('dblclick', () => turnTo((normal - min) / (max - min)));
  dial.addEventListener('keydown', (event) => {
    if (!(event.key in KNOB_STEPS)) return;
    event.preventDefault();
    turnTo(turn + KNOB_STEPS[event.key]);
  });
  set(normal);
  return { element: element('div', { class: 'control' }, dial, engraving(label)), set };
}

/**
 * A two-way switch: a toggle, or one turned by a key.
 * @param {{label: string, on?: boolean, style?: 'toggle' | 'keyed', onChange: (on: boolean) => void}} options
 */
export function toggle({ label, on = false, style = 'toggle', onChange }) {
  const lever = element('button', { type: 'button', class: `switch ${style}`, role: 'switch', 'aria-label': label });
  /** @param {boolean} to */
  function set(to) {
    lever.ariaChecked = String(to);
  }
  lever.addEventListener('click', () => {
    const to = lever.ariaChecked !== 'true';
    set(to);
    onChange(to);
  });
  set(on);
  return { element: element('div', { class: 'control' }, lever, engraving(label)), set };
}

/**
 * A push button that is not a key of the link, with a lamp in it for `set` to light.
 * @param {{label: string, colour?: Colour, onPress: () => void}} options
 */
export function pushButton({ label, colour = 'white', onPress }) {
  const button = element('button', { type: 'button', class: `push ${colour}` }, word(label));
  button.addEventListener('click', () => onPress());
  /** @param {boolean} lit */
  function set(lit) {
    button.classList.toggle('on', lit);
    button.ariaDescription = lit ? 'lit' : null;
  }
  return { element: button, set };
}

/**
 * A counter with number wheels, of which the last `decimals` are fractions.
 * @param {{label: string, digits: number, decimals?: number}} options
 */
export function meter({ label, digits, decimals = 0 }) {
  const wheels = Array.from({ length: digits }, (_, place) =>
    element('span', { class: place < digits - decimals ? 'wheel' : 'wheel fraction' }),
  );
  const counter = element('span', { class: 'meter', role: 'img' }, ...wheels);
  /** @param {number} value */
  function set(value) {
    const count = Math.floor(value * 10 ** decimals) % 10 ** digits;
    const figures = String(count).padStart(digits, '0');
    for (const [place, wheel] of wheels.entries()) setText(wheel, figures[place]);
    counter.ariaLabel = `${label}: ${count / 10 ** decimals}`;
  }
  set(0);
  return { element: element('div', { class: 'control' }, counter, engraving(label)), set };
}
