import { element } from './dom.js';

/**
 * Asks a question over the page. The first answer is the one that Enter gives.
 * @param {string} question
 * @param {[string, string][]} answers Each a value and its words. Cancel is added.
 * @param {{detail?: string, signal?: AbortSignal}} [options] `signal` withdraws the question.
 * @returns {Promise<string>} empty if the user cancels
 */
export function ask(question, answers, { detail, signal } = {}) {
  const buttons = [...answers, ['', 'Cancel']].map(([value, words]) => element('button', { value }, words));
  const dialog = element(
    'dialog',
    { 'aria-labelledby': 'question' },
    element('h2', { id: 'question' }, question),
    detail && element('p', {}, detail),
    element('form', { method: 'dialog' }, ...buttons),
  );
  document.body.append(dialog);
  dialog.showModal();
  signal?.addEventListener('abort', () => dialog.close(''));
  return new Promise((resolve) => {
    dialog.addEventListener('close', () => {
      dialog.remove();
      resolve(dialog.returnValue);
    });
  });
}
