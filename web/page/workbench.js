// The bar's buttons for the recorder and the debugger.

import { byId, download, loadStylesheet, toolButton } from '../lib/dom.js';
import { notify, report } from '../lib/notices.js';
import { followCompany } from './status.js';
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
  followCompany(connection, ({ recording }) => show(recording));
  document.addEventListener('covered', () => show(false));
  // Only this tab can end the recording and save it.
  addEventListener('beforeunload', (event) => {
    if (button.ariaPressed === 'true') event.preventDefault();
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
      if (result.restarted)
        notify('The machine was started again with its work, since a recording begins at power-on.');
      return;
    }
    if (result.full)
      notify('The recording ends early: it grew too large, or the machine was started again.', 'warning');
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
