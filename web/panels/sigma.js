// The Sigma 5 that is the 7580's host: its typewriter, its line printer and its control panel.

import { element, setText } from '../lib/dom.js';
import { notify, reportUnlessOffline } from '../lib/notices.js';
import { plate, pushButton, row, toggle } from '../widgets/controls.js';
import { libraryGuide } from './sigma-library.js';

export const stylesheet = 'sigma.css';

/** The paper is fetched whole, so no more often than this. */
const READING_MS = 80;

/** @typedef {import('./panel.js').Context} Context */
/** @typedef {import('../lib/link.js').SigmaPanel} State */

/**
 * @param {Context} context
 * @returns {import('./panel.js').Panel}
 */
export function createPanel(context) {
  const { hello, send } = context;
  const guide = libraryGuide(context);
  const paper = paperView(context, false, guide.update);
  const printout = paperView(context, true);
  const unread = element('p', { class: 'sigma-note', role: 'status' });
  const halted = element('p', { class: 'sigma-note halted', role: 'alert' });
  const typewriter = plate('Typewriter', { class: 'sigma' }, paper, keys(context, paper.copy), unread, guide);
  const printer = plate('Line printer', { class: 'sigma' }, printout, printout.copy);

  /** @type {Set<number>} */
  let sense = new Set();
  const switches = [1, 2, 3, 4].map((number) =>
    toggle({
      label: `Sense ${number}`,
      onChange(on) {
        if (on) sense.add(number);
        else sense.delete(number);
        send('sigma_panel', { sense: [...sense] });
      },
    }),
  );
  const buttons = [
    pushButton({ label: 'Interrupt', onPress: () => send('sigma_panel', { interrupt: true }) }),
    pushButton({ label: 'Run', onPress: () => send('sigma_panel', { run: true }) }),
    ...(hello.kiosk ? [] : [pushButton({ label: 'Load', onPress: () => send('restart') })]),
  ];
  context.desk.append(
    typewriter,
    printer,
    plate('Sigma 5', { class: 'sigma-panel' }, row(...switches, ...buttons), halted),
  );

  return {
    whyDark({ host, power, stopped }) {
      const isUnstarted = /word 00000: it waits/.test(stopped);
      return {
        certain: power ? undefined : 'The display is switched off.',
        stopped: host.halted ?? (isUnstarted ? undefined : stopped),
        ...(isUnstarted ? { otherwise: 'The Sigma has not started the display.' } : {}),
      };
    },
    /** @param {{host: State}} state */
    update({ host }) {
      typewriter.hidden = host.typed === null;
      printer.hidden = host.printed === 0;
      paper.update(host.typed ?? 0);
      printout.update(host.printed);
      setText(unread, host.unread ? `The program has yet to read ${host.unread} of your keys.` : '');
      setText(halted, host.halted ?? '');
      sense = new Set(host.sense);
      for (const [index, { set }] of switches.entries()) set(sense.has(index + 1));
    },
  };
}

/**
 * Paper that follows what is printed, unless its reader has scrolled back.
 * @param {Context} context
 * @param {boolean} printer
 * @param {(text: string) => void} [onText]
 */
function paperView({ call, hello }, printer, onText) {
  const text = document.createTextNode('');
  const label = printer ? "The line printer's paper" : "The typewriter's paper";
  const sheet = element('pre', { class: 'paper', role: 'log', tabindex: 0, 'aria-label': label }, text);
  const copy = element('button', { type: 'button', hidden: hello.kiosk }, 'Copy');
  copy.addEventListener('click', async () => {
    getSelection()?.selectAllChildren(sheet);
    try {
      await navigator.clipboard.writeText(text.data);
      notify('The paper is on the clipboard.');
    } catch {
      notify('The paper is selected: press Ctrl+C to copy it.');
    }
  });
  let [shown, wanted, isReading] = [0, 0, false];

  /** @param {string} now */
  function show(now) {
    const follows = sheet.scrollHeight - sheet.scrollTop - sheet.clientHeight < 20;
    // Adding to the end leaves a selection as it is.
    if (now.startsWith(text.data)) text.appendData(now.slice(text.length));
    else text.data = now;
    onText?.(now);
    if (follows) sheet.scrollTop = sheet.scrollHeight;
  }

  async function read() {
    isReading = true;
    while (shown !== wanted) {
      const count = wanted;
      show((await call('sigma_paper', { printer })).text);
      shown = count;
      await new Promise((resolve) => setTimeout(resolve, READING_MS));
    }
  }

  return {
    element: sheet,
    copy,
    /** @param {number} count How many characters have been put on it. */
    update(count) {
      wanted = count;
      if (isReading) return;
      read()
        .catch(reportUnlessOffline)
        .finally(() => {
          isReading = false;
        });
    },
  };
}

/**
 * A line is sent whole, so that it can be corrected first: the real keys could take nothing back.
 * @param {Context} context
 * @param {HTMLElement} copy
 */
function keys({ call }, copy) {
  const field = element('input', {
    'aria-label': 'Type on the typewriter',
    placeholder: 'Type here',
    autocapitalize: 'characters',
    autocomplete: 'off',
    spellcheck: 'false',
  });
  const bare = element('button', { type: 'button', title: 'Send the line with no Return' }, 'Send');
  const form = element('form', { class: 'sigma-line' }, field, element('button', {}, 'Return'), bare, copy);
  /** @param {string} ending */
  function type(ending) {
    const line = field.value;
    field.value = '';
    field.focus({ preventScroll: true });
    call('sigma_type', { text: line + ending }).catch((error) => {
      field.value = line + field.value;
      reportUnlessOffline(error);
    });
  }
  bare.addEventListener('click', () => type(''));
  form.addEventListener('submit', (event) => {
    event.preventDefault();
    type('\n');
  });
  return form;
}
