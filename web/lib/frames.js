// Consoles in frames that cover this page. Two sit side by side for two people at one screen. The page beneath stays
// loaded, and so in the site its worker and machines live on.

import { element } from './dom.js';

/** @typedef {Window & {lightpenShowFrames?: typeof showFrames}} Holder */

/** The page that has this one in a frame, if it is one of ours. @returns {Holder | undefined} */
function findHolder() {
  try {
    const isOurs = ['lightpenShowFrames', 'lightpenKiosk', 'lightpenDemonstrates'].some((mark) => mark in parent);
    return parent !== window && isOurs ? /** @type {Holder} */ (parent) : undefined;
  } catch {
    // Another site has embedded this page.
    return undefined;
  }
}

export const holder = findHolder();

/** Whether this page is only a tube, for a frame in someone else's page. */
export const isEmbedded = /\/embed(\.html)?$/.test(location.pathname);

// Only `showFrames` adds to a page's own history, and a fresh page builds either side of that from its address.
addEventListener('popstate', () => location.reload());

/** Whether this page is one of two that are side by side. */
export const isPaired = (holder?.frames.length ?? 0) > 1;

/** Whether this page is the second of those, which leaves the keyboard to the first. */
export const isSecond = isPaired && holder?.frames[1] === window;

/**
 * @param {string[]} urls One console, or two of one machine.
 * @param {string} address What the address bar then shows.
 */
export function showFrames(urls, address) {
  if (holder?.lightpenShowFrames) return void holder.lightpenShowFrames(urls, address);
  const covered = 'lightpenShowFrames' in window;
  Object.assign(window, { lightpenShowFrames: showFrames });
  if (covered || new URL(address, location.href).href === location.href) history.replaceState(null, '', address);
  else history.pushState(null, '', address);
  if (!covered) {
    document.body.classList.add('covered');
    document.dispatchEvent(new Event('covered'));
  }
  const titles = urls.length > 1 ? ['The first console', 'The second console'] : ['The console'];
  const frames = urls.map((src, index) => element('iframe', { src, title: titles[index], allow: 'fullscreen' }));
  document.querySelector('.frames')?.remove();
  document.body.append(element('div', { class: 'frames' }, ...frames));
}
