// Demonstrations. One is a console page in a frame, on a machine of its own, that sends what a visitor's hands would.

import { consoleUrl } from '../lib/backend.js';
import { element, loadStylesheet, toolButton } from '../lib/dom.js';
import { report } from '../lib/notices.js';
import { word } from '../lib/words.js';
import { followCompany } from './status.js';

/** How long an exhibit with nothing to do at it is looked at. */
const STILL_MS = 12_000;

/** @param {number} ms */
const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/**
 * Plays it in this page, and then tells the frame's owner.
 * @param {import('../lib/connection.js').Connection} connection
 * @param {Pick<import('../panels/panel.js').Context, 'hello' | 'keys'> & {pen: import('./pen.js').Pen}} hands
 */
export async function demonstrate(connection, { hello, keys, pen }) {
  document.body.classList.add('demonstrating');
  let isPlayingRecording = false;
  followCompany(connection, ({ in_the_past }) => {
    isPlayingRecording = in_the_past;
  });
  while (document.body.dataset.panels !== 'ready') await sleep(50);
  const { steps, ms } = hello.demonstration ?? { steps: [], ms: STILL_MS };
  // From one step to the next, so that a page that is held up does not rush to make up for it.
  let now = 0;
  for (const { at_ms, method, params } of /** @type {{at_ms: number, method: any, params: any}[]} */ (steps)) {
    if (at_ms > now) await sleep(at_ms - now);
    now = at_ms;
    if (method === 'pen') pen.demonstrate(params);
    else if (method === 'key') keys.tap(params.key);
    else connection.send(method, params);
  }
  await sleep(ms - now);
  while (isPlayingRecording) await sleep(1000);
  frameElement?.dispatchEvent(new Event('finished'));
}

/** @param {string} exhibit */
export function showMeTool(exhibit) {
  /** @type {Promise<unknown> | undefined} */
  let styled;
  async function show() {
    styled ??= loadStylesheet('css/visitors.css');
    await styled;
    // Tells the page in the frame that it is held by one of ours.
    Object.assign(window, { lightpenDemonstrates: true });
    const src = `${consoleUrl(exhibit)}&demonstration=1`;
    const frame = element('iframe', { src, title: word('Show me'), inert: true });
    const stop = element(
      'button',
      { type: 'button', class: 'invitation' },
      element('span', { dir: 'auto' }, word('Stop'), element('small', {}, word('Your own work is as you left it.'))),
    );
    const dialog = element('dialog', { class: 'demonstration', 'aria-label': word('Show me') }, frame, stop);
    frame.addEventListener('finished', () => dialog.close());
    stop.addEventListener('click', () => dialog.close());
    dialog.addEventListener('close', () => dialog.remove());
    document.body.append(dialog);
    dialog.showModal();
  }
  return toolButton('pen', 'Show me', () => show().catch(report), 'Watch it being used, on a spare machine');
}
