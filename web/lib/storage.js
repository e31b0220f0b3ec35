// The browser's stores. One that is set to block site data throws at any touch of them, and the page does without.

/** @typedef {'localStorage' | 'sessionStorage'} Store */

/**
 * @param {Store} store
 * @param {string} key
 */
export function recall(store, key) {
  try {
    return window[store].getItem(`lightpen.${key}`);
  } catch {
    return null;
  }
}

/**
 * @param {Store} store
 * @param {string} key
 * @param {string} value
 */
export function keep(store, key, value) {
  try {
    window[store].setItem(`lightpen.${key}`, value);
  } catch {}
}
