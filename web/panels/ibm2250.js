// The IBM 2250's keyboards and operator controls, and the panel of its 2840 (form A27-2721, Figures 11, 12, 21 and 22).

import { clamp, element } from '../lib/dom.js';
import { report } from '../lib/notices.js';
import { knob, lamp, meter, plate, pushButton, row, toggle } from '../widgets/controls.js';
import { keyboard } from '../widgets/keyboard.js';
import { ring } from '../widgets/sound.js';
import { ALPHAMERIC, FUNCTION, FUNCTION_KEY_COUNT, TYPING } from './ibm2250-keys.js';

export const stylesheet = 'ibm2250.css';

/** The code that the sensing switches read with no overlay on the keyboard. */
const NO_OVERLAY = 255;
const ALARM_HERTZ = 1175;
const ALARM_SECONDS = 0.9;

/** @typedef {import('./panel.js').Context} Context */
/** @typedef {import('../lib/link.js').UnitPanel} Unit */
/** @typedef {import('../lib/link.js').Ibm2250Panel} State */
/** @typedef {import('../lib/link.js').Methods['switch']['params']['name']} Switch */

/**
 * @param {Context} context
 * @returns {import('./panel.js').Panel}
 */
export function createPanel(context) {
  const alarm = lamp({ label: 'Alarm', colour: 'red' });
  // A visitor who switched the power off would leave the next one a dark tube.
  const units = context.hello.kiosk ? [] : [displayUnit(context), controlUnit(context)];
  const parts = [functionKeyboard(context), alphamericKeyboard(context), ...units];
  const [functions, ...others] = parts.map((part) => part.element);
  context.desk.append(
    functions,
    plate('Intensity', { width: 6, class: 'intensity' }, row(...intensityKnobs(context), alarm)),
    ...others,
  );
  let alarmEnds = 0;
  return {
    typing: TYPING,
    whyDark: (state) => ({ certain: whyDark(state) }),
    /** @param {State} state */
    update(state) {
      for (const part of parts) part.update(state);
    },
    event({ event }) {
      if (event !== 'alarm') return;
      ring(ALARM_HERTZ, ALARM_SECONDS);
      alarm.set(true);
      clearTimeout(alarmEnds);
      alarmEnds = setTimeout(() => alarm.set(false), 1000 * ALARM_SECONDS);
    },
  };
}

/**
 * What a visitor who has been at the switches needs to know.
 * @param {State} state
 */
function whyDark({ display, control, warming }) {
  if (!control.power) return 'The 2840 control is switched off.';
  if (!display.power) return 'The display is switched off.';
  if (!control.enable) return 'The 2840 control is disabled.';
  if (!display.enable) return 'The display is disabled.';
  return warming ? 'The tube takes 25 seconds to warm up.' : undefined;
}

/** @param {Context} context */
function intensityKnobs({ tube }) {
  return Object.entries({ brightness: 'Brightness', vector: 'Vector', character: 'Character' }).map(([name, label]) =>
    // Equal turns make equal ratios of light, as the eye expects.
    knob({ label, min: -3, max: 3, value: 0, onChange: (stops) => tube.setKnobs({ [name]: 2 ** stops }) }),
  );
}

/** @param {Context} context */
function functionKeyboard({ keys, hello, send }) {
  const board = keyboard(keys, { label: 'Function keys', rows: FUNCTION, style: 'lit', mode: 'hold' });
  const code = element('input', {
    type: 'number',
    min: 0,
    max: NO_OVERLAY,
    placeholder: 'none',
    title: 'The code punched in the overlay, which the program reads with each key. Empty it to take the overlay off.',
  });
  code.addEventListener('change', () => {
    const wanted = code.value === '' ? NO_OVERLAY : clamp(Math.round(code.valueAsNumber), 0, NO_OVERLAY);
    code.value = wanted === NO_OVERLAY ? '' : String(wanted);
    send('overlay', { console: hello.console, code: wanted });
  });
  const locked = element('span', { class: 'lock-note' }, 'Locked until the host reads it');
  const overlay = element('div', { class: 'overlay' }, board.element);
  const corner = element('div', { class: 'plate-corner' }, element('label', { class: 'engraving' }, 'Overlay', code));
  return {
    element: plate('Function keys', { width: 24, class: 'function-keys' }, corner, overlay, locked),
    /** @param {State} state */
    update(state) {
      for (let key = 0; key < FUNCTION_KEY_COUNT; key++) board.light(`PF${key}`, state.lit.includes(key));
      overlay.classList.toggle('laid', state.overlay !== NO_OVERLAY);
      locked.classList.toggle('shown', state.function_locked);
      if (document.activeElement !== code) code.value = state.overlay === NO_OVERLAY ? '' : String(state.overlay);
    },
  };
}

/** @param {Context} context */
function alphamericKeyboard({ keys }) {
  const board = keyboard(keys, { label: 'Alphameric keys', rows: ALPHAMERIC, mode: 'hold', altShift: 'UNLOCK' });
  const unlock = element('button', { type: 'button', class: 'lock-note' }, 'Locked: press here, or ALT with SHIFT');
  unlock.addEventListener('click', () => keys.tap('UNLOCK'));
  const help = element('span', { class: 'typing-help' }, 'Type as usual · Enter is END · Esc is CANCEL · ↓ is JUMP');
  return {
    element: plate('Keyboard', {}, element('div', { class: 'plate-corner' }, help, unlock), board),
    /** @param {State} state */
    update: (state) => unlock.classList.toggle('shown', state.alphameric_locked),
  };
}

/**
 * The power keys, switches and meters that a 2250 and the 2840 both have.
 * @param {(name: Switch, on: boolean) => void} operate
 */
function unitControls(operate) {
  const powerOn = pushButton({ label: 'Power on', onPress: () => operate('power', true) });
  const powerOff = pushButton({ label: 'Power off', colour: 'red', onPress: () => operate('power', false) });
  const enable = toggle({ label: 'Enable', onChange: (on) => operate('enable', on) });
  const ceKey = toggle({ label: 'CE key', style: 'keyed', onChange: (on) => operate('ce_key', on) });
  const customer = meter({ label: 'Customer', digits: 6, decimals: 2 });
  const engineer = meter({ label: 'CE meter', digits: 6, decimals: 2 });
  return {
    element: row(powerOn, powerOff, enable, customer, ceKey, engineer),
    /** @param {Unit} unit */
    update(unit) {
      powerOn.set(unit.power);
      enable.set(unit.enable);
      ceKey.set(unit.ce_key);
      customer.set(unit.customer_hours);
      engineer.set(unit.ce_hours);
    },
  };
}

/** @param {Context} context */
function displayUnit({ hello, send }) {
  const controls = unitControls((name, on) => send('switch', { console: hello.console, unit: 'display', name, on }));
  return {
    element: plate('2250 display unit', { class: 'display-unit' }, controls),
    update: (/** @type {State} */ state) => controls.update(state.display),
  };
}

/**
 * The 2840 stood elsewhere in the room, so its panel is folded away.
 * @param {Context} context
 */
function controlUnit({ hello, call }) {
  let powered = true;
  /** @type {(name: Switch, on: boolean) => void} */
  const operate = (name, on) => {
    // The buffer does not outlast the power, so the program is loaded again. One that holds work does that by itself.
    const reload = name === 'power' && on && !powered && !hello.work;
    call('switch', { unit: 'control', name, on })
      .then(() => reload && call('restart'))
      .catch(report);
  };
  const controls = unitControls(operate);
  const deviceStop = toggle({ label: 'Device stop', onChange: (on) => operate('device_stop', on) });
  const ready = lamp({ label: '2840 ready', colour: 'green' });
  const devices = hello.consoles.map((number) => lamp({ label: `Device ${number}`, colour: 'green' }));
  return {
    element: element(
      'details',
      { class: 'plate' },
      element('summary', {}, element('h2', {}, '2840 display control')),
      controls.element,
      row(ready, ...devices, deviceStop),
    ),
    /** @param {State} state */
    update(state) {
      powered = state.control.power;
      controls.update(state.control);
      deviceStop.set(state.control.device_stop);
      ready.set(state.control.ready);
      for (const [number, device] of devices.entries()) device.set(state.ready[number]);
    },
  };
}
