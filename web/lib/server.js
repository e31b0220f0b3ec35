// The machines of the server that this page came from.

/** @param {Response} response */
async function jsonOf(response) {
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

/** @type {import('./backend.js').Backend} */
export const serverBackend = {
  galleryPage: './',
  consolePage: 'console',
  outlivesPages: true,
  reach: () => 'anywhere',

  gallery: () => fetch('api/gallery').then(jsonOf),

  open(file, device) {
    const query = new URLSearchParams({ name: file.name, ...(device && { device }) });
    return fetch(`api/open?${query}`, { method: 'POST', body: file }).then(jsonOf, () => {
      throw new Error(`${file.name}: it is a folder or cannot be read, or the server is gone`);
    });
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
