// Running a file that is dropped on the page or chosen in it.

import { element, toolButton } from './dom.js';
import { consoleUrl } from './gallery-data.js';
import { notify, report } from './notices.js';
import { keep, recall } from './storage.js';

/** Warnings wait under this key while the browser goes to the new machine's page. */
const WARNINGS = 'warnings';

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
 * @param {import('./gallery-data.js').Gallery} gallery
 * @param {string} [current] the system that this page shows, if it shows one
 */
export async function runFile(file, { systems, most_file_bytes }, current) {
  if (file.size > most_file_bytes) {
    throw new Error(`${file.name}: the file is longer than the page's limit of ${most_file_bytes / 2 ** 20} MiB`);
  }
  let answer = await post(file, {});
  // Images, dumps and drawings do not say which system they are for.
  if (answer.devices) {
    const able = systems.filter(({ device }) => answer.devices.includes(device));
    const evident = able.find(({ device }) => device === current || able.length === 1);
    const device = evident?.device ?? (await askDevice(file.name, able));
    if (!device) return;
    answer = await post(file, { device });
  }
  keep('sessionStorage', WARNINGS, answer.warnings.join('\n'));
  location.assign(consoleUrl(answer.machine));
}

/**
 * @param {File} file
 * @param {{device?: string}} choice
 */
async function post(file, choice) {
  const query = new URLSearchParams({ name: file.name, ...choice });
  document.body.classList.add('opening');
  const response = await fetch(`api/open?${query}`, { method: 'POST', body: file })
    .catch(() => Promise.reject(new Error(`${file.name}: it is a folder or cannot be read, or the server is gone`)))
    .finally(() => document.body.classList.remove('opening'));
  if (!response.ok) throw new Error(await response.text());
  return response.json();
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
