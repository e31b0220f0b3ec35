// Pausing, stepping, slow motion and the scrubber.

import { element, setText, toolButton } from '../lib/dom.js';
import { moment } from './format.js';

/** @import { Method, Params } from '../lib/connection.js' */
/** @typedef {import('../lib/link.js').ClockReading} Clock */

/** At the slowest, a vector of 10 µs takes a second. */
const SLOWDOWNS = [1, 10, 100, 1000, 10_000, 100_000];

/** The machine has to be run to reach a later time, so a long way is gone in hops and the page keeps answering. */
const LONGEST_HOP_US = 20e6;

/** @param {<M extends Method>(method: M, params?: Params<M>) => Promise<void>} act */
export function transport(act) {
  let paused = false;
  const byInstruction = element('option', { value: 'instruction', hidden: true }, 'by instruction');
  const unit = element(
    'select',
    { 'aria-label': 'Step by' },
    element('option', { value: 'element' }, 'by element'),
    element('option', { value: 'order' }, 'by order'),
    byInstruction,
  );
  const by = () => /** @type {'element' | 'order' | 'instruction'} */ (unit.value);
  const speeds = SLOWDOWNS.map((times) =>
    element('option', { value: 1 / times }, times === 1 ? 'real time' : `${times.toLocaleString('en')} × slower`),
  );
  const speed = element('select', { 'aria-label': 'Speed' }, ...speeds);
  speed.addEventListener('change', () => act('speed', { factor: Number(speed.value) }));

  const run = toolButton('pause', 'Pause', () => act(paused ? 'resume' : 'pause'));
  run.classList.add('run');
  const buttons = element(
    'div',
    { class: 'tools icons-only' },
    toolButton('refresh-back', 'Back one refresh', () => act('step', { by: 'refresh', count: -1 })),
    toolButton('step-back', 'Step back', () => act('step', { by: by(), count: -1 })),
    run,
    toolButton('step', 'Step forward', () => act('step', { by: by() })),
    toolButton('refresh', 'Forward one refresh', () => act('step', { by: 'refresh' })),
  );
  const now = element('span', { class: 'now', title: 'Emulated time' });
  const earliest = element('span', { class: 'reach' });
  const scrubber = scrubberFor(act);

  return {
    element: element(
      'div',
      { class: 'transport' },
      element('div', { class: 'strip' }, buttons, unit, speed, now),
      element('div', { class: 'strip' }, earliest, scrubber.element),
    ),
    followsProcessor: () => by() === 'instruction',
    /** @param {boolean} has Whether the host's processor is emulated. Then steps go by its instructions at first. */
    setProcessor(has) {
      if (byInstruction.hidden !== has) return;
      byInstruction.hidden = !has;
      unit.value = has ? 'instruction' : 'element';
    },
    /** @param {Clock} clock */
    update(clock) {
      paused = clock.paused;
      run.title = paused ? 'Run' : 'Pause';
      setText(/** @type {Element} */ (run.querySelector('.caption')), run.title);
      run.querySelector('use')?.setAttribute('href', `icons.svg#${paused ? 'play' : 'pause'}`);
      if (document.activeElement !== speed) speed.value = String(clock.speed);
      setText(now, `${moment(clock.now_us)} s`);
      setText(earliest, `−${((clock.latest_us - clock.earliest_us) / 1e6).toFixed(0)} s`);
      scrubber.update(clock);
    },
  };
}

/** @param {<M extends Method>(method: M, params?: Params<M>) => Promise<void>} act */
function scrubberFor(act) {
  const slider = element('input', { type: 'range', step: 'any', 'aria-label': 'Go back in time' });
  let now = 0;
  let held = false;
  let seeking = false;
  slider.addEventListener('pointerdown', () => {
    held = true;
  });
  for (const type of ['pointerup', 'pointercancel', 'blur']) {
    slider.addEventListener(type, () => {
      held = false;
    });
  }
  // One seek at a time, and then one to wherever the hand has got to meanwhile.
  slider.addEventListener('input', async () => {
    if (seeking) return;
    seeking = true;
    for (let sought = ''; sought !== slider.value; ) {
      sought = slider.value;
      const hop = now + LONGEST_HOP_US;
      const isFar = Number(sought) > hop;
      await act('seek', { t_us: isFar ? hop : Number(sought) });
      if (isFar && now >= hop - 1) sought = '';
    }
    seeking = false;
  });
  return {
    element: slider,
    /** @param {Clock} clock */
    update({ now_us, earliest_us, latest_us }) {
      now = now_us;
      slider.ariaValueText = `${((latest_us - now_us) / 1e6).toFixed(2)} seconds back`;
      if (held || seeking) return;
      Object.assign(slider, { min: earliest_us, max: latest_us, value: now_us });
    },
  };
}
