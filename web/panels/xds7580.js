// The XDS 7580's console: action keys, function switches, keyboard and CRT controls (publication 90 15 66B, Chapter 4).

import { knob, plate, pushButton, row } from '../widgets/controls.js';
import { keyboard } from '../widgets/keyboard.js';
import { ACTION, ALPHANUMERIC, SWITCH_COUNT, SWITCHES, TYPING } from './xds7580-keys.js';

export const stylesheet = 'xds7580.css';

/** How far the POSITION knobs move the picture either way, in raster units. */
const SHIFT_RANGE = 200;

/** @typedef {import('./panel.js').Context} Context */
/** @typedef {import('../lib/link.js').Xds7580Panel} State */

/**
 * @param {Context} context
 * @returns {import('./panel.js').Panel}
 */
export function createPanel(context) {
  const { keys, hello, send } = context;
  const actions = keyboard(keys, { label: 'Action keys', rows: ACTION, style: 'lit' });
  const switches = keyboard(keys, { label: 'Function switches', rows: SWITCHES, style: 'lit' });
  let powered = true;
  const power = pushButton({
    label: 'Push on',
    onPress: () => send('switches', { console: hello.console, power: !powered }),
  });
  context.desk.append(
    plate('Action keys', { class: 'action-keys' }, actions),
    plate('Function switches', { class: 'function-switches' }, switches),
    plate('Keyboard', {}, keyboard(keys, { label: 'Alphanumeric keys', rows: ALPHANUMERIC })),
    // A visitor who switched the power off would leave the next one a dark tube.
    plate('CRT controls', {}, row(...(hello.kiosk ? [] : [power]), ...crtKnobs(context))),
  );
  return {
    typing: TYPING,
    pointer: 'gun',
    whyDark: (state) => ({ certain: state.power ? undefined : 'The display is switched off.' }),
    /** @param {State} state */
    update(state) {
      powered = state.power;
      power.set(powered);
      for (let number = 1; number <= SWITCH_COUNT; number++) {
        switches.latch(`FS${number}`, state.switches.includes(number));
      }
    },
  };
}

/**
 * Table 4's potentiometers.
 * @param {Context} context
 */
function crtKnobs({ tube }) {
  /** @type {(label: string, name: string) => ReturnType<typeof knob>} */
  const gain = (label, name) =>
    knob({ label, min: 0.6, max: 1.4, value: 1, onChange: (factor) => tube.setKnobs({ [name]: factor }) });
  /** @type {(label: string, name: string) => ReturnType<typeof knob>} */
  const position = (label, name) =>
    knob({ label, min: -1, max: 1, value: 0, onChange: (turn) => tube.setKnobs({ [name]: turn * SHIFT_RANGE }) });
  return [
    knob({
      label: 'Intensity',
      min: -3,
      max: 3,
      value: 0,
      onChange: (stops) => tube.setKnobs({ brightness: 2 ** stops }),
    }),
    // A spot is sharp at one setting, and spreads on both sides of it.
    knob({ label: 'Focus', min: -1, max: 1, value: 0, onChange: (turn) => tube.setKnobs({ focus: Math.abs(turn) }) }),
    gain('V gain', 'gainY'),
    position('V position', 'positionY'),
    gain('H gain', 'gainX'),
    position('H position', 'positionX'),
  ];
}
