// The 273 console's chording keyboard, with what the 271 controller knows about this console.

import { element, setText } from '../lib/dom.js';
import { lamp, plate, pushButton, row } from '../widgets/controls.js';
import { keyboard } from '../widgets/keyboard.js';

export const stylesheet = 'cdc270.css';

const BANDS = ['0', '1', '2', '3', '4', '5', 'Core'];
const BAND_BYTES = 20_000;
const MOMENTARY = ['K1', 'K2'];
const LATCHING = [...Array.from({ length: 22 }, (_, n) => `K${n + 3}`), 'LP'];

/** @typedef {import('../lib/link.js').Cdc270Panel & import('../lib/link.js').Panel} State */

/** @param {number} first */
const sixKeys = (first) => Array.from({ length: 6 }, (_, n) => ({ key: `K${first + n}`, label: `${first + n}` }));

/** @type {import('../widgets/keyboard.js').Key} */
const ACCEPT = { key: 'K1', label: 'ACCEPT', tone: 'light', width: 2 };

// Assumed: the manual's drawing is lost. It says that the keyboard suits either hand, so ACCEPT's twins are under the thumbs.
/** @type {import('../widgets/keyboard.js').Layout['rows']} */
const ROWS = [
  sixKeys(3),
  sixKeys(9),
  sixKeys(15),
  [1, ...sixKeys(21).slice(0, 4), 1],
  [ACCEPT, { key: 'K2', label: '2', tone: 'light' }, { key: 'LP', name: 'Light pen key', tone: 'blue' }, ACCEPT],
];

/** One gauge for each head band: how full it is, and whether this console shows it. */
function drumGauges() {
  const gauges = BANDS.map((name) => {
    const fill = element('span', { class: 'band-fill' });
    const label = element('span', { class: 'engraving', 'aria-hidden': 'true' }, name);
    return {
      name,
      fill,
      gauge: element('div', { class: 'band', role: 'img' }, element('span', { class: 'band-track' }, fill), label),
    };
  });
  const caption = element('p', { class: 'band-caption' });

  /** @param {State} state */
  function set({ bands, core, revolutions, used }) {
    for (const [band, { name, fill, gauge }] of gauges.entries()) {
      const isCore = band === used.length;
      const shown = isCore ? core : bands.includes(band);
      const about = isCore ? 'Core display' : `Band ${name}, ${used[band].toLocaleString('en')} bytes`;
      gauge.classList.toggle('on', shown);
      gauge.title = about;
      gauge.ariaLabel = shown ? `${about}: shown` : about;
      fill.style.setProperty('--full', String(isCore ? Number(shown) : used[band] / BAND_BYTES));
    }
    const rate = `${Number((30 / revolutions).toFixed(1))} frames a second`;
    const source = bands.length > 1 ? `Bands ${bands.join(' + ')}` : `Band ${bands[0]}`;
    setText(
      caption,
      bands.length > 0 ? `${source}: ${rate}` : core ? 'Refreshed from the computer’s core' : 'Starting',
    );
  }
  return {
    element: element('div', {}, element('div', { class: 'bands' }, ...gauges.map(({ gauge }) => gauge)), caption),
    set,
  };
}

/**
 * @param {import('./panel.js').Context} context
 * @returns {import('./panel.js').Panel}
 */
export function createPanel({ hello, desk, keys, send }) {
  // The latches are the hardware's, and a tap flips one: so they hold while the user looks at another console's page.
  const board = keyboard(keys, { label: 'Chording keyboard', rows: ROWS, style: 'lit' });
  const drum = drumGauges();
  const pen = lamp({ label: 'Pen', colour: 'green' });

  /**
   * @param {string} label
   * @param {'parity' | 'power'} kind
   */
  function faultButton(label, kind) {
    const button = pushButton({ label, colour: 'red', onPress: () => send('fault', { console: hello.console, kind }) });
    button.element.title = `Report a ${kind} fault of this console. It stays lit until the computer clears it.`;
    return button;
  }
  const [parity, power] = [faultButton('Parity fault', 'parity'), faultButton('Power fault', 'power')];

  desk.append(
    plate('Keyboard', { class: 'chording' }, board),
    plate('Drum', { width: 15 }, drum),
    plate('Console', { width: 14 }, hello.kiosk ? row(pen) : row(pen, parity, power)),
  );

  return {
    /** A drum never stops. @param {State} state */
    whyDark({ bands, core }) {
      if (bands.length > 0)
        return { otherwise: `Band ${bands.join(' + ')} of the drum holds no light for this console.` };
      return { otherwise: core ? 'The console is on core display, and the computer sends it nothing.' : undefined };
    },
    /** @param {State} state */
    update(state) {
      for (const key of LATCHING) board.latch(key, state.down.includes(key));
      for (const key of [...MOMENTARY, ...LATCHING]) board.light(key, (state.host?.lit ?? state.down).includes(key));
      drum.set(state);
      pen.set(state.pen);
      parity.set(state.parity);
      power.set(state.power);
    },
  };
}
