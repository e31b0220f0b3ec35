// Who runs the machines: a server, or in the site a worker of this browser's. No other module knows which.

import { siteBackend } from '../site/client.js';
import { serverBackend } from './server.js';

/** @import { Gallery, UploadAnswer } from './link.js' */

/**
 * @typedef {object} Listener
 * @property {(data: string | ArrayBuffer) => void} message A link message, or a packet for the tube.
 * @property {() => void} lost The line is closed, and not by this end.
 */

/**
 * @typedef {object} Line One connection to a console.
 * @property {(text: string) => boolean} send False if the line is not open.
 * @property {() => void} close
 */

/** @typedef {{text: string, final: boolean}} Refusal One that is `final` is not worth trying again unprompted. */

/**
 * @typedef {object} Backend
 * @property {() => Promise<Gallery>} gallery
 * @property {(file: File, device?: string) => Promise<UploadAnswer & {fleeting?: boolean}>} open Makes a machine of the
 *   file. A `fleeting` one would end if the browser left this page.
 * @property {(query: URLSearchParams, listener: Listener) => Line} connect
 * @property {(query: URLSearchParams) => Promise<Refusal | undefined>} explain Why a line is refused, if that is known.
 * @property {boolean} overNetwork Whether a line can die unnoticed. It then carries something every few seconds.
 * @property {() => 'anywhere' | 'new tab' | 'beside'} reach Where another console of a running machine can be opened.
 * @property {string} galleryPage
 * @property {string} consolePage
 */

/** `scripts/site` writes this into the site's pages. */
const site = document.querySelector('meta[name=lightpen-site]')?.getAttribute('content');

/** @type {Backend} */
export const backend = site ? siteBackend(site) : serverBackend;

/**
 * @param {string} machine
 * @param {number | string} [number] the console; the machine's first unless said
 */
export function consoleUrl(machine, number) {
  const query = new URLSearchParams({ machine });
  if (number !== undefined) query.set('console', String(number));
  return `${backend.consolePage}?${query}`;
}
