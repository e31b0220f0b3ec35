// A page's part in a kiosk. The window's own page only holds a frame, so that the full screen outlasts every link, and
// forgetting a visitor is making a new frame.

import { holder } from './frames.js';

/**
 * @typedef {object} Kiosk What the holder offers the page in its frame.
 * @property {(url: string) => void} show
 * @property {() => void} touch A visitor is here.
 * @property {(machine: string) => void} stir This machine was sent something, and so counts its idle time from now.
 * @property {() => void} fill Asks for the full screen.
 */

/** The keys that still work with Control, for mending what is typed in a field. */
const EDITING = /^([ayz]|Arrow.*|Backspace|Delete)$/i;
/** Reload, find, the full screen, the browser's tools and its history. */
const BROWSERS_OWN = /^(F\d+|Browser.*|ContextMenu)$/;

/** @type {Kiosk | undefined} */
export const kiosk = holder && Reflect.get(holder, 'lightpenKiosk');

/**
 * Makes this page the holder of a kiosk, if the machines are a kiosk's and nothing holds it.
 * @param {import('./link.js').Gallery | undefined} gallery
 */
export async function holdKiosk(gallery) {
  if (!gallery?.kiosk || holder) return false;
  await (await import('../kiosk/holder.js')).runKiosk(gallery);
  return true;
}

/** Shuts the ways out of this page, and the ways to leave something behind: the clipboard, the zoom and the history. */
export function shutWaysOut() {
  document.documentElement.classList.add('kiosk');
  for (const type of ['contextmenu', 'auxclick', 'dragstart', 'dragover', 'drop', 'copy', 'cut', 'gesturestart']) {
    document.addEventListener(type, (event) => event.preventDefault());
  }
  // Whatever is on the clipboard is the staff's.
  addEventListener(
    'paste',
    (event) => {
      event.preventDefault();
      event.stopPropagation();
    },
    { capture: true },
  );
  addEventListener('wheel', (event) => event.ctrlKey && event.preventDefault(), { passive: false });
  addEventListener('keydown', (event) => {
    const { key, ctrlKey, metaKey, altKey } = event;
    const isCommand = ((ctrlKey && !altKey) || metaKey) && !EDITING.test(key);
    const isHistory = altKey && /^(Arrow.*|Home)$/.test(key);
    if (isCommand || isHistory || BROWSERS_OWN.test(key)) event.preventDefault();
  });
}

/**
 * Tells the kiosk that holds this page of its visitor, and has it follow the page's links.
 * @param {() => void} [onTouch]
 */
export function joinKiosk(onTouch) {
  if (!kiosk) return;
  shutWaysOut();
  const touch = () => {
    kiosk.touch();
    onTouch?.();
  };
  for (const type of ['pointerdown', 'pointermove', 'pointerup', 'keydown', 'wheel']) {
    addEventListener(type, touch, { capture: true, passive: true });
  }
  addEventListener('pointerup', kiosk.fill);
  addEventListener('click', (event) => {
    const link = event.target instanceof Element && event.target.closest('a[href]');
    if (!(link instanceof HTMLAnchorElement)) return;
    event.preventDefault();
    kiosk.show(link.href);
  });
}
