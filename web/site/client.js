// The page's side of the site, where the machines run in a worker.
//
// A visitor's tabs share one worker, so that each can be a console of the same machine. A browser that has no shared
// workers gives each tab its own, and frames use that of the page beneath them.

import { holder } from '../lib/frames.js';
import { missing } from '../lib/missing.js';
import { notify } from '../lib/notices.js';
import { hideProgress, showFailure, showProgress } from './loading.js';

/** @import { Answer, News, Request, Signal } from './protocol.js' */
/** @typedef {{port: MessagePort | Worker, shared: boolean}} Contact */

const USUAL_IDLE_SECONDS = 120;

/** The seconds after which the site starts again, if its address has `kiosk` or `kiosk=SECONDS`. */
function kioskIdle() {
  const asked = new URLSearchParams(location.search).get('kiosk');
  if (asked === null) return undefined;
  return /^[1-9]\d{0,5}$/.test(asked) ? asked : String(USUAL_IDLE_SECONDS);
}

/**
 * Starts the worker or finds it running, and waits for its first word.
 * @param {URL} url
 * @param {boolean} shared
 * @param {(news: News) => void} hear
 * @returns {Promise<Contact>}
 */
function call(url, shared, hear) {
  return new Promise((resolve, reject) => {
    // Where a browser knows this option, the machines outlive the gap between one page and the next.
    const options = /** @type {const} */ ({ type: 'module', extendedLifetime: true });
    const worker = shared ? new SharedWorker(url, options) : new Worker(url, options);
    const port = worker instanceof Worker ? worker : worker.port;
    worker.addEventListener('error', reject);
    port.onmessage = (/** @type {MessageEvent<News>} */ { data }) => {
      resolve({ port, shared });
      hear(data);
    };
  });
}

/**
 * @param {string} site The build's checksum and the size of its download.
 * @returns {() => Promise<Contact>} never settles if the site cannot run, which the page then says
 */
function workerOfThisPage(site) {
  const [build, bytes] = site.split(' ');
  const idle = kioskIdle();
  const url = new URL(`worker.js?${new URLSearchParams({ build, bytes, ...(idle && { idle }) })}`, import.meta.url);
  /** @type {Promise<Contact> | undefined} */
  let contact;

  /** @param {News} news */
  function hear(news) {
    if (news.news === 'loading') showProgress(news.what, news.part);
    else if (news.news === 'ready') hideProgress();
    else if (news.news === 'warning') notify(news.text, 'warning');
    else if (news.news === 'unable') showFailure(news.reason);
    else {
      contact = undefined;
      hideProgress();
      notify(`The machines stopped, and start again with the work that was kept: ${news.reason}`, 'error');
    }
  }

  async function start() {
    // check.js has said why.
    if (document.documentElement.hasAttribute('data-unable')) return new Promise(() => {});
    showProgress('the machines');
    // A kiosk shares nothing with other tabs.
    return call(url, !idle, hear)
      .catch(() => call(url, false, hear))
      .catch(() => {
        showFailure('Its worker did not load. Reload the page, or try a browser of 2024 or later.');
        return new Promise(() => {});
      });
  }

  addEventListener('pagehide', () => contact?.then(({ port }) => port.postMessage({ ask: 'leave' })));
  return () => {
    contact ??= start();
    return contact;
  };
}

/**
 * @param {string} site
 * @returns {import('../lib/backend.js').Backend}
 */
export function siteBackend(site) {
  /** @type {() => Promise<Contact>} */
  const reachWorker = (holder && Reflect.get(holder, 'lightpenWorker')) ?? workerOfThisPage(site);
  Object.assign(window, { lightpenWorker: reachWorker });
  reachWorker();
  let shared = false;
  /** The queries whose last line was closed before it had carried anything. */
  const refused = new Set();
  // A worker may have ended while this page was put away.
  addEventListener('pageshow', ({ persisted }) => persisted && location.reload());

  /**
   * @param {Request} request
   * @param {Transferable[]} [moved]
   */
  function post(request, moved = []) {
    const { port1, port2 } = new MessageChannel();
    reachWorker().then((contact) => {
      shared = contact.shared;
      contact.port.postMessage(request, [port2, ...moved]);
    });
    return port1;
  }

  /**
   * @param {Request} request
   * @param {Transferable[]} [moved]
   * @returns {Promise<any>}
   */
  function ask(request, moved) {
    const port = post(request, moved);
    return new Promise((resolve, reject) => {
      port.onmessage = (/** @type {MessageEvent<Answer>} */ { data }) => {
        port.close();
        if (data.error === undefined) resolve(data.result);
        else reject(new Error(data.error));
      };
    });
  }

  return {
    // Not every host has a folder's index.
    galleryPage: 'index.html',
    consolePage: 'console.html',
    overNetwork: false,
    reach: () => (shared ? 'new tab' : 'beside'),

    gallery: () => ask({ ask: 'gallery' }),

    async open(file, device) {
      const bytes = await file.arrayBuffer().catch(() => {
        throw new Error(`${file.name}: it is a folder or cannot be read`);
      });
      return ask({ ask: 'open', name: file.name, bytes, device }, [bytes]);
    },

    explain: async (query) => (refused.has(String(query)) ? { text: missing(query), final: false } : undefined),

    connect(query, listener) {
      const port = post({ ask: 'connect', query: Object.fromEntries(query) });
      let open = false;
      port.onmessage = (/** @type {MessageEvent<string | ArrayBuffer | Signal>} */ { data }) => {
        if (typeof data !== 'string' && 'signal' in data) {
          if (open) refused.delete(String(query));
          else refused.add(String(query));
          return listener.lost();
        }
        open = true;
        if (typeof data !== 'string') port.postMessage({ signal: 'taken' });
        listener.message(data);
      };
      function close() {
        open = false;
        port.onmessage = null;
        // A port does not tell its other end that it has closed.
        port.postMessage({ signal: 'closed' });
      }
      return {
        send(text) {
          if (open) port.postMessage(text);
          return open;
        },
        close,
      };
    },
  };
}
