// The TA 22's desk: its keyboards, its brightness knob and error lamp, and the screen's text for selecting and hearing.

import { element, setText } from '../lib/dom.js';
import { notify } from '../lib/notices.js';
import { word } from '../lib/words.js';
import { knob, lamp, plate, pushButton, row } from '../widgets/controls.js';
import { keyboard } from '../widgets/keyboard.js';
import { alphaKeys, hasKey, NAMED_KEYS, SELECTION_KEYS, TEN_KEYS } from './ta22-keys.js';

export const stylesheet = 'ta22.css';

const KEY_HELP = 'Enter or Tab is START 1 · with Shift, START 2 · Esc is C · Esc, Tab leaves';
const LINES = 12;
/** The places of the system line that are the program's. */
const PROGRAM_PLACES = 17;
/** The raster, in device units. */
const RASTER = { width: 960, height: 720 };

/** @typedef {import('./panel.js').Context} Context */
/** @typedef {import('../lib/link.js').Ta22Panel} State */

/**
 * @param {Context} context
 * @returns {import('./panel.js').Panel}
 */
export function createPanel({ hello, desk, layer, keys, tube }) {
  const text = screenText(hello.tube.face);
  const news = element('p', { class: 'unseen screen-news', role: 'status' });
  layer.append(text.element, news);

  const input = lamp({ label: 'Input', colour: 'green' });
  const error = lamp({ label: 'Error', colour: 'red' });
  const cause = element('p', { class: 'error-cause', role: 'status' });
  // Equal turns make equal ratios of light, as the eye expects.
  const onChange = (/** @type {number} */ stops) => tube.setKnobs({ brightness: 2 ** stops });
  const brightness = knob({ label: 'Brightness', min: -3, max: 3, value: 0, onChange });
  const copy = pushButton({ label: 'Copy text', onPress: () => copyText(text.element) });
  const alpha = element('div');
  const help = element('p', { class: 'key-help' }, word(KEY_HELP));
  desk.append(
    plate('Alpha keyboard', {}, alpha, help),
    plate(
      'Display',
      { width: 9, class: 'ta22-display' },
      row(brightness, input, error),
      !hello.kiosk && row(copy),
      cause,
    ),
    plate('Selection keys', { width: 8 }, keyboard(keys, { label: 'Selection keys', rows: SELECTION_KEYS })),
    plate('Ten keys', { width: 8, class: 'ten-keys' }, keyboard(keys, { label: 'Ten keys', rows: TEN_KEYS })),
  );

  /** @type {State | undefined} */
  let shown;
  return {
    pointer: 'none',
    typing: { named: NAMED_KEYS, character: (typed) => (hasKey(typed, shown?.german ?? false) ? typed : undefined) },
    /** @param {State} state */
    update(state) {
      if (state.german !== shown?.german) {
        alpha.replaceChildren(keyboard(keys, { label: 'Alpha keys', rows: alphaKeys(state.german) }).element);
      }
      text.set(state.lines);
      const changes = shown && whatIsNew(shown, state);
      if (changes) setText(news, changes);
      input.set(state.busy);
      error.set(state.error !== null);
      setText(cause, state.error ? `Error ${state.error}` : '');
      shown = state;
    },
  };
}

/**
 * Clear text, each character over its picture.
 * @param {Context['hello']['tube']['face']} face
 */
function screenText({ left, bottom, width, height }) {
  const lines = Array.from({ length: LINES }, () => element('span'));
  const screen = element('pre', { class: 'screen-text', role: 'region', 'aria-label': "The screen's text" }, ...lines);
  const box = {
    left: `${(100 * -left) / width}cqw`,
    bottom: `${(100 * -bottom) / height}cqh`,
    width: `${(100 * RASTER.width) / width}cqw`,
    height: `${(100 * RASTER.height) / height}cqh`,
  };
  for (const [name, value] of Object.entries(box)) screen.style.setProperty(`--${name}`, value);
  return {
    element: screen,
    /** @param {string[]} texts */
    set(texts) {
      for (const [index, line] of lines.entries()) setText(line, `${texts[index].trimEnd()}\n`);
    },
  };
}

/**
 * What a screen reader should say: the lines that the program has changed, and not the typing and its echo.
 * @param {State} before
 * @param {State} now
 */
function whatIsNew(before, now) {
  const typedOn = before.busy ? before.cursor?.[0] : undefined;
  /** @type {(state: State, index: number) => string} */
  const programs = ({ lines }, index) => (index === LINES - 1 ? lines[index].slice(0, PROGRAM_PLACES) : lines[index]);
  return now.lines
    .map((_, index) => programs(now, index))
    .filter((line, index) => index + 1 !== typedOn && line !== programs(before, index))
    .map((line) => line.replace(/[_▒\s]+/g, ' ').trim())
    .filter(Boolean)
    .join('\n');
}

/** @param {HTMLElement} screen */
async function copyText(screen) {
  try {
    await navigator.clipboard.writeText(screen.textContent ?? '');
    notify("The screen's text is copied.");
  } catch {
    // A page served without TLS from another computer has no clipboard.
    getSelection()?.selectAllChildren(screen);
    notify("The screen's text is selected. Copy it as usual.");
  }
}
