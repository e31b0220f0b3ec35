// Which of the tube's two looks the user has chosen. It is kept in the browser, for every console.

import { keep, recall } from './storage.js';

/** @typedef {'authentic' | 'steady'} Look */

/** @returns {Look} */
export function chosenLook() {
  const kept = recall('localStorage', 'look');
  if (kept === 'authentic' || kept === 'steady') return kept;
  return matchMedia('(prefers-reduced-motion: reduce)').matches ? 'steady' : 'authentic';
}

/** @param {Look | undefined} look */
export function keepLook(look) {
  keep('localStorage', 'look', look ?? '');
}
