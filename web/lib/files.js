// Running a file that is dropped on the page or chosen in it.

import { element, toolButton } from './dom.js';
import { consoleUrl } from './gallery-data.js';
import { notify, report } from './notices.js';
import { keep, recall } from './storage.js';

/** Warnings wait under this key while the browser goes to the new machine's page. */
const WARNINGS = 'warnings';

/** Raw images and drawings do not say which system they are for. */
const NEEDS_DEVICE = /\.(bin|svg|dxf)$/i;
const DRAWING = /\.(svg|dxf)$/i;

/**
 * Takes files dropped anywhere on the page.
 * @param {(file: File) => Promise<unknown>} open
 * @returns {HTMLElement} a button that does the same through the file chooser
 */
export function acceptFiles(open) {
  /** @param {FileList | null | undefined} files */
  function take(files) {
    if (files && files.length > 1) notify('Nothing was opened: drop one file at a time.', 'warning');
    else if (files?.[0]) open(files[0]).catch(report);
  }
  document.addEventListener('dragover', (event) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    document.body.classList.add('dropping');
  });
  document.addEventListener('dragleave', (event) => {
    if (!event.relatedTarget) document.body.classList.remove('dropping');
  });
  document.addEventListener('drop', (event) => {
    event.preventDefault();
    document.body.classList.remove('dropping');
    take(event.dataTransfer?.files);
  });
  const chooser = element('input', { type: 'file', hidden: true });
  chooser.addEventListener('change', () => {
    take(chooser.files);
    chooser.value = '';
  });
  document.body.append(chooser);
  return toolButton('open', 'Open', () => chooser.click(), 'Run a source file, image, dump, recording or drawing');
}

/**
 * Has the server make a machine of the file, and goes to its console.
 * @param {File} file
 * @param {import('./gallery-data.js').System[]} systems
 * @param {string} [current] the system that this page shows, if it shows one
 */
export async function runFile(file, systems, current) {
  const query = new URLSearchParams({ name: file.name });
  if (NEEDS_DEVICE.test(file.name)) {
    const able = systems.filter(({ device }) => device !== 'ta22' || !DRAWING.test(file.name));
    const device = able.find((system) => system.device === current)?.device ?? (await askDevice(file.name, able));
    if (!device) return;
    query.set('device', device);
  }
  const response = await fetch(`api/open?${query}`, { method: 'POST', body: file });
  if (!response.ok) throw new Error(await response.text());
  const { machine, warnings } = await response.json();
  keep('sessionStorage', WARNINGS, warnings.join('\n'));
  location.assign(consoleUrl(machine));
}

/** Shows what the server had to say about the file that led to this page. */
export function showFileWarnings() {
  const warnings = recall('sessionStorage', WARNINGS);
  keep('sessionStorage', WARNINGS, '');
  if (warnings) notify(warnings, 'warning');
}

/**
 * @param {string} fileName
 * @param {import('./gallery-data.js').System[]} systems
 * @returns {Promise<string>} empty if the user cancels
 */
function askDevice(fileName, systems) {
  const choices = systems.map(({ device, name }) => element('button', { value: device }, name));
  const dialog = element(
    'dialog',
    { 'aria-labelledby': 'question' },
    element('h2', { id: 'question' }, `Which system should run ${fileName}?`),
    element('form', { method: 'dialog' }, ...choices, element('button', { value: '' }, 'Cancel')),
  );
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.addEventListener('close', () => {
      dialog.remove();
      resolve(dialog.returnValue);
    });
  });
}
