// The site's worker, shared by a visitor's tabs or else one tab's own. It stands where the server would.

import { loadSite } from './load.js';
import { Machines } from './machines.js';

/** @import { News, Request } from './protocol.js' */
/** @typedef {Pick<MessagePort, 'postMessage' | 'onmessage'>} Page */

/** @type {Set<Page>} */
const pages = new Set();
/** What a page that comes now is told first. @type {News} */
let state = { news: 'loading', what: 'the machines', part: 0 };

/** @param {News} news */
function tell(news) {
  if (news.news !== 'warning') state = news;
  for (const page of pages) page.postMessage(news);
}

/** Once a page has been told. So a reload does try again, even if another tab is open. */
function endIfUnable() {
  if (state.news === 'unable' && pages.size > 0) close();
}

/** @param {unknown} error */
const messageOf = (error) => (error instanceof Error ? error.message : String(error));

const query = new URLSearchParams(location.search);
/** It never settles if the machines cannot be loaded, which the pages then say. @type {Promise<Machines>} */
const loaded = new Promise((resolve) => {
  loadSite(query.get('build') ?? '', Number(query.get('bytes')), tell, Number(query.get('idle')) || undefined).then(
    (site) => {
      resolve(new Machines(site, crash));
      tell({ news: 'ready' });
    },
    (error) => {
      tell({ news: 'unable', reason: `The machines did not load: ${messageOf(error)}. Reload to try again.` });
      endIfUnable();
    },
  );
});

/**
 * A panic, or a lack of memory, leaves the WebAssembly in no state to go on. The pages start another worker.
 * @param {unknown} error
 */
async function crash(error) {
  (await loaded).abandon();
  tell({ news: 'crashed', reason: messageOf(error) });
  close();
}

/**
 * @param {Exclude<Request, {ask: 'leave'}>} request
 * @param {MessagePort} port
 */
async function answer(request, port) {
  const machines = await loaded;
  try {
    if (request.ask === 'connect') return await machines.connect(request.query, port);
    const { ask, ...file } = request;
    port.postMessage({ result: 'bytes' in file ? await machines.open(file) : machines.gallery() });
  } catch (error) {
    port.postMessage(request.ask === 'connect' ? { signal: 'closed' } : { error: messageOf(error) });
    if (error instanceof WebAssembly.RuntimeError || error instanceof RangeError) await crash(error);
  }
}

/** @param {Page} page */
function attend(page) {
  pages.add(page);
  page.onmessage = (/** @type {MessageEvent<Request>} */ { data, ports }) => {
    if (data.ask === 'leave') pages.delete(page);
    else answer(data, ports[0]);
  };
  page.postMessage(state);
  endIfUnable();
}

if ('onconnect' in self) addEventListener('connect', (event) => attend(/** @type {MessageEvent} */ (event).ports[0]));
else attend(/** @type {Page} */ (/** @type {unknown} */ (self)));
