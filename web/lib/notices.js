// Messages that float over the page until they are dismissed or, if they are only news, for a few seconds.

import { byId, element, toolButton } from './dom.js';

const NEWS_MS = 6000;
const MOST_NOTICES = 3;

/** The reason that a call fails when there is no connection to carry it or its reply. */
export class Offline extends Error {
  constructor(message = 'The connection to the machine is lost.') {
    super(message);
  }
}

/** The reason that a call fails when the page has been told to ask its user first. */
export class Asked extends Error {}

/**
 * @param {string} text
 * @param {'news' | 'warning' | 'error'} [kind]
 * @param {{label: string, act: () => unknown}} [offer] A button in the notice.
 */
export function notify(text, kind = 'news', offer) {
  const list = byId('notices');
  const button = offer && element('button', { type: 'button', class: 'offer' }, offer.label);
  button?.addEventListener('click', () => offer?.act());
  /** @type {HTMLElement} */
  const notice = element(
    'div',
    { class: `notice ${kind}`, role: kind === 'error' ? 'alert' : 'status' },
    element('pre', {}, text),
    button,
    toolButton('close', 'Dismiss', () => notice.remove()),
  );
  // The same failure again, as from a panel that asks several times a second, is no news.
  for (const earlier of list.children) if (earlier.textContent === notice.textContent) earlier.remove();
  list.append(notice);
  if (list.childElementCount > MOST_NOTICES) list.firstElementChild?.remove();
  if (kind === 'news') setTimeout(() => notice.remove(), NEWS_MS);
  return notice;
}

/**
 * Shows what went wrong; made for a promise's `catch`.
 * @param {unknown} error
 */
export function report(error) {
  if (error instanceof Asked) return;
  const notice = notify(error instanceof Error ? error.message : String(error), 'error');
  notice.classList.toggle('offline', error instanceof Offline);
}

/** Takes away what was said of a lost connection, now that it is back. */
export function forgetOffline() {
  for (const notice of document.querySelectorAll('.notice.offline')) notice.remove();
}

/**
 * The same, but for the loss of the connection, which the page shows already.
 * @param {unknown} error
 */
export function reportUnlessOffline(error) {
  if (!(error instanceof Offline)) report(error);
}
