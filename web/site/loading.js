// The box that shows how far the machines have loaded, or why they cannot.

import { element, setText } from '../lib/dom.js';

const words = element('span');
const bar = element('progress', { 'aria-label': 'Loading' });
const box = element('div', { class: 'loading', role: 'status' }, words, bar);

/**
 * @param {string} what
 * @param {number} [part] from 0 to 1, if it is known
 */
export function showProgress(what, part) {
  setText(words, `Loading ${what}…`);
  if (part === undefined) bar.removeAttribute('value');
  else bar.value = part;
  if (!box.isConnected) document.body.append(box);
}

export function hideProgress() {
  box.remove();
}

/** @param {string} reason */
export function showFailure(reason) {
  box.remove();
  document.body.append(element('div', { class: 'loading failed', role: 'alert' }, `lightpen cannot start. ${reason}`));
}
