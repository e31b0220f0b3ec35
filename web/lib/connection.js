// The WebSocket to one console: tube packets one way, the link (JSON-RPC 2.0) both ways. It returns by itself when lost.

const FIRST_RETRY_MS = 250;
const LAST_RETRY_MS = 3000;

/** @typedef {Record<string, unknown>} Params */

/** The reason that a call fails when there is no connection to carry it or its reply. */
export class Offline extends Error {
  constructor() {
    super('The connection to the machine is lost.');
  }
}

export class Connection {
  #url;
  /** @type {WebSocket | undefined} */
  #socket;
  /** @type {Map<string, Set<(params: any) => void>>} */
  #listeners = new Map();
  /** @type {Map<number, {resolve: (result: any) => void, reject: (error: Error) => void}>} */
  #calls = new Map();
  #nextId = 1;
  #retryMs = FIRST_RETRY_MS;
  #retry = 0;

  /** @param {URLSearchParams} query `machine`, `console` and perhaps `preview` */
  constructor(query) {
    this.#url = new URL(`ws?${query}`, document.baseURI);
    this.#url.protocol = this.#url.protocol.replace('http', 'ws');
  }

  /**
   * Listens for a notification of the server, for `packet` (an ArrayBuffer for the tube) or for `lost`.
   * @param {string} name
   * @param {(params: any) => void} listener
   */
  on(name, listener) {
    this.#listeners.set(name, (this.#listeners.get(name) ?? new Set()).add(listener));
  }

  /** Connects, and keeps connecting until `close`. */
  open() {
    if (this.#socket) return;
    clearTimeout(this.#retry);
    const socket = new WebSocket(this.#url);
    socket.binaryType = 'arraybuffer';
    socket.onmessage = ({ data }) => this.#receive(data);
    socket.onclose = () => {
      this.close();
      this.#retry = setTimeout(() => this.open(), this.#retryMs);
      this.#retryMs = Math.min(2 * this.#retryMs, LAST_RETRY_MS);
      this.#emit('lost', undefined);
    };
    this.#socket = socket;
  }

  close() {
    clearTimeout(this.#retry);
    const socket = this.#socket;
    this.#socket = undefined;
    if (socket) {
      socket.onclose = null;
      socket.onmessage = null;
      // Browsers log a socket that is closed while it opens as a failure.
      if (socket.readyState === WebSocket.CONNECTING) socket.onopen = () => socket.close();
      else socket.close();
    }
    for (const { reject } of this.#calls.values()) reject(new Offline());
    this.#calls.clear();
  }

  /**
   * Sends a message that needs no reply. Input is dropped while there is no connection: it would be stale on return.
   * @param {string} method
   * @param {Params} [params]
   */
  send(method, params = {}) {
    this.#write({ method, params });
  }

  /**
   * @param {string} method
   * @param {Params} [params]
   * @returns {Promise<any>} the result, or an error with the link's message
   */
  call(method, params = {}) {
    return new Promise((resolve, reject) => {
      const id = this.#nextId++;
      if (this.#write({ id, method, params })) this.#calls.set(id, { resolve, reject });
      else reject(new Offline());
    });
  }

  /** @param {object} message */
  #write(message) {
    if (this.#socket?.readyState !== WebSocket.OPEN) return false;
    this.#socket.send(JSON.stringify({ jsonrpc: '2.0', ...message }));
    return true;
  }

  /** @param {string | ArrayBuffer} data */
  #receive(data) {
    if (typeof data !== 'string') return this.#emit('packet', data);
    const { id, method, params, result, error } = JSON.parse(data);
    if (method === 'hello') this.#retryMs = FIRST_RETRY_MS;
    if (method) return this.#emit(method, params);
    const call = this.#calls.get(id);
    this.#calls.delete(id);
    if (error) call?.reject(new Error(error.message));
    else call?.resolve(result);
  }

  /**
   * @param {string} name
   * @param {unknown} params
   */
  #emit(name, params) {
    for (const listener of this.#listeners.get(name) ?? []) listener(params);
  }
}
