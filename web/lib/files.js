// Running a file that is dropped on the page or chosen in it.

import { backend, consoleUrl } from './backend.js';
import { ask } from './dialog.js';
import { element, toolButton } from './dom.js';
import { holder, showFrames } from './frames.js';
import { notify, report } from './notices.js';
import { keep, recall } from './storage.js';

/** Warnings wait under this key while the browser goes to the new machine's page. */
const WARNINGS = 'warnings';

/**
 * Takes files dropped anywhere on the page.
 * @param {(file: File) => Promise<unknown>} run
 * @returns {HTMLElement} a button that does the same through the file chooser
 */
export function acceptFiles(run) {
  /** @param {FileList | null | undefined} files */
  function take(files) {
    if (files && files.length > 1) notify('Nothing was opened: drop one file at a time.', 'warning');
    else if (files?.[0]) run(files[0]).catch(report);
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
  return toolButton(
    'open',
    'Open',
    () => chooser.click(),
    'Run a source file, image, dump, tape, recording, drawing or saved work',
  );
}

/**
 * Has a machine made of the file, and goes to its console.
 * @param {File} file
 * @param {import('./link.js').Gallery} gallery
 * @param {string} [current] the system that this page shows, if it shows one
 */
export async function runFile(file, { systems, most_file_bytes }, current) {
  if (file.size > most_file_bytes) {
    throw new Error(`${file.name}: the file is longer than the page's limit of ${most_file_bytes / 2 ** 20} MiB`);
  }
  let answer = await open(file);
  // Images, dumps and drawings do not say which system they are for.
  while ('devices' in answer) {
    const { devices } = answer;
    const able = systems.filter(({ device }) => devices.includes(device));
    const evident = able.find(({ device }) => device === current || able.length === 1);
    const device = evident?.device ?? (await askDevice(file.name, able));
    if (!device) return;
    answer = await open(file, device);
  }
  const url = consoleUrl(answer.machine);
  if (answer.fleeting) {
    notify([...answer.warnings, `This browser cannot keep ${file.name}, so a reload closes it.`].join('\n'), 'warning');
    return showFrames([url], url);
  }
  keep('sessionStorage', WARNINGS, answer.warnings.join('\n'));
  (holder ?? window).location.assign(url);
}

/**
 * @param {File} file
 * @param {string} [device]
 */
function open(file, device) {
  document.body.classList.add('opening');
  return backend.open(file, device).finally(() => document.body.classList.remove('opening'));
}

/** Shows what there was to say about the file that led to this page. */
export function showFileWarnings() {
  const warnings = recall('sessionStorage', WARNINGS);
  keep('sessionStorage', WARNINGS, '');
  if (warnings) notify(warnings, 'warning');
}

/**
 * @param {string} fileName
 * @param {import('./link.js').GallerySystem[]} systems
 * @returns {Promise<string>} empty if the user cancels
 */
function askDevice(fileName, systems) {
  return ask(
    `Which system should run ${fileName}?`,
    systems.map(({ device, name }) => [device, name]),
  );
}
