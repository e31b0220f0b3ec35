// The machines of the server that this page came from.

import { missing } from './missing.js';
import { Offline } from './notices.js';

const NEW_TOKEN = 'The server was started again with a new token. Open the address that it printed; your work is kept.';
const LONGEST_CHECK_MS = 3000;

/** @param {Response} response */
async function jsonOf(response) {
  // A proxy answers so for a server that is not there.
  if ([502, 504].includes(response.status)) gone();
  if (!response.ok) throw new Error(response.status === 401 ? NEW_TOKEN : await response.text());
  return response.json();
}

/** @returns {never} */
function gone() {
  throw new Offline('The lightpen server does not answer. Start it again, or check the network.');
}

/** @type {import('./backend.js').Backend} */
export const serverBackend = {
  galleryPage: './',
  consolePage: 'console',
  overNetwork: true,
  reach: () => 'anywhere',

  gallery: () => fetch('api/gallery').then(jsonOf, gone),

  open(file, device) {
    const query = new URLSearchParams({ name: file.name, ...(device && { device }) });
    return fetch(`api/open?${query}`, { method: 'POST', body: file }).then(jsonOf, async () => {
      await this.gallery();
      throw new Error(`${file.name}: it is a folder or cannot be read`);
    });
  },

  async explain(query) {
    const signal = AbortSignal.timeout(LONGEST_CHECK_MS);
    const response = await fetch(`api/seat?${query}`, { signal }).catch(() => undefined);
    if (response?.status === 401) return { text: NEW_TOKEN, final: true };
    if (response?.status === 503 && query.has('private')) return { text: await response.text(), final: false };
    if (response?.status === 403) return { text: await response.text(), final: true };
    return response?.status === 404 ? { text: missing(query), final: false } : undefined;
  },

  connect(query, listener) {
    const url = new URL(`ws?${query}`, document.baseURI);
    url.protocol = url.protocol.replace('http', 'ws');
    const socket = new WebSocket(url);
    socket.binaryType = 'arraybuffer';
    socket.onmessage = ({ data }) => listener.message(data);
    socket.onclose = () => listener.lost();
    return {
      send(text) {
        if (socket.readyState !== WebSocket.OPEN) return false;
        socket.send(text);
        return true;
      },
      close() {
        socket.onclose = null;
        socket.onmessage = null;
        // Browsers log a socket that is closed while it opens as a failure.
        if (socket.readyState === WebSocket.CONNECTING) socket.onopen = () => socket.close();
        else socket.close();
      },
    };
  },
};
