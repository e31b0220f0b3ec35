// The bar's buttons for the recorder and the debugger, and the word over the tube when its clock is not the real one.

import { backend } from '../lib/backend.js';
import { byId, download, loadStylesheet, setText, toolButton } from '../lib/dom.js';
import { notify, report } from '../lib/notices.js';
import { fileStem } from './tools.js';

/** @typedef {import('../lib/connection.js').Connection} Connection */

/**
 * @param {Connection} connection
 * @param {import('../lib/link.js').Hello} hello
 */
export function recordTool(connection, hello) {
  const tooltip = 'Record every key and movement of the pen, to play again or render';
  const button = toolButton('record', 'Record', () => change().catch(report), tooltip);
  button.classList.add('recording');
  show(false);
  connection.on('clock', ({ recording }) => show(recording));
  document.addEventListener('covered', () => show(false));
  addEventListener('beforeunload', (event) => {
    if (button.ariaPressed === 'true' && !backend.outlivesPages) event.preventDefault();
  });

  /** @param {boolean} on */
  function show(on) {
    button.ariaPressed = String(on);
    button.title = on ? 'Stop recording, and save the file' : tooltip;
  }

  async function change() {
    const on = button.ariaPressed !== 'true';
    const result = await connection.call('record', { on });
    show(on);
    if ('restarted' in result) {
      if (result.restarted) notify('The machine was started again, since a recording begins at power-on.');
      return;
    }
    if (result.full) notify('The recording reached its greatest size and ends early.', 'warning');
    download(`${fileStem(hello)}.lprec`, new Blob([result.recording], { type: 'application/octet-stream' }));
  }
  return button;
}

/**
 * The debugger is fetched when it is first opened, so that visitors never load it.
 * @param {ConstructorParameters<typeof import('../debugger/debugger.js').Debugger>[1]} context
 */
export function debuggerTool(context) {
  const place = byId('debugger');
  const button = toolButton('debugger', 'Debugger', () => change().catch(report));
  button.ariaPressed = 'false';
  /** @type {ReturnType<typeof load> | undefined} */
  let loaded;

  async function load() {
    const [{ Debugger }] = await Promise.all([import('../debugger/debugger.js'), loadStylesheet('css/debugger.css')]);
    return new Debugger(place, context);
  }

  async function change() {
    const open = button.ariaPressed !== 'true';
    button.ariaPressed = String(open);
    loaded ??= load();
    const panel = await loaded;
    place.hidden = !open;
    place.parentElement?.scrollTo(0, 0);
    panel.setOpen(open);
  }
  return button;
}

/** @param {import('../lib/link.js').ClockReading} clock */
export function showPace({ paused, speed, stopped }) {
  const reasons = { address: 'Stopped at a breakpoint', pen_hit: 'Stopped at a pen hit' };
  const why = Object.entries(reasons).find(([reason]) => reason === stopped?.reason)?.[1] ?? 'Paused';
  const slowed = speed < 1 ? `${Math.round(1 / speed).toLocaleString('en')} × slower` : '';
  setText(byId('status'), paused ? why : slowed);
}
