// Which of the tube's two looks the user has chosen. It is kept in the browser, for every console.

/** @typedef {'authentic' | 'steady'} Look */

const KEY = 'lightpen.look';

/** @returns {Look} */
export function chosenLook() {
  const kept = localStorage.getItem(KEY);
  if (kept === 'authentic' || kept === 'steady') return kept;
  return matchMedia('(prefers-reduced-motion: reduce)').matches ? 'steady' : 'authentic';
}

/** @param {Look} look */
export function keepLook(look) {
  localStorage.setItem(KEY, look);
}
