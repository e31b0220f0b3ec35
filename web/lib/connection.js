// The connection to one console: tube packets one way, the link (JSON-RPC 2.0) both ways. It returns by itself when lost.

import { backend } from './backend.js';
import { Offline } from './notices.js';

/** @import { ClockReading, Done, Event, Hello, Methods, Panel, Problem } from './link.js' */

const FIRST_RETRY_MS = 250;
const LAST_RETRY_MS = 3000;

/** @typedef {keyof Methods} Method */
/**
 * Every method also takes `console`.
 * @template {Method} M
 * @typedef {Methods[M]['params'] & {console?: number}} Params
 */
/** @typedef {<M extends Method>(method: M, params?: Params<M>) => Promise<Methods[M]['result']>} Call */
/** @typedef {<M extends Method>(method: M, params?: Params<M>) => void} Send */

/**
 * What can be listened for: the machine's notifications, a `packet` for the tube, and `lost`.
 * @typedef {{hello: Hello, panel: Panel, clock: ClockReading, event: Event, problem: Problem, idle: Done,
 *   packet: ArrayBuffer, lost: undefined}} Notifications
 */

export class Connection {
  #query;
  /** @type {import('./backend.js').Line | undefined} */
  #line;
  /** @type {Map<string, Set<(params: any) => void>>} */
  #listeners = new Map();
  /** @type {Map<number, {resolve: (result: any) => void, reject: (error: Error) => void}>} */
  #calls = new Map();
  #nextId = 1;
  #retryMs = FIRST_RETRY_MS;
  #retry = 0;

  /** @param {URLSearchParams} query `machine`, `console` and perhaps `preview` */
  constructor(query) {
    this.#query = query;
  }

  /**
   * @template {keyof Notifications} Name
   * @param {Name} name
   * @param {(params: Notifications[Name]) => void} listener
   */
  on(name, listener) {
    this.#listeners.set(name, (this.#listeners.get(name) ?? new Set()).add(listener));
  }

  /** Connects, and keeps connecting until `close`. */
  open() {
    if (this.#line) return;
    clearTimeout(this.#retry);
    this.#line = backend.connect(this.#query, {
      message: (data) => this.#receive(data),
      lost: () => {
        this.close();
        this.#retry = setTimeout(() => this.open(), this.#retryMs);
        this.#retryMs = Math.min(2 * this.#retryMs, LAST_RETRY_MS);
        this.#emit('lost', undefined);
      },
    });
  }

  close() {
    clearTimeout(this.#retry);
    this.#line?.close();
    this.#line = undefined;
    for (const { reject } of this.#calls.values()) reject(new Offline());
    this.#calls.clear();
  }

  /**
   * Sends a message that needs no reply. Input is dropped while there is no connection: it would be stale on return.
   * @template {Method} M
   * @param {M} method
   * @param {Params<M>} [params]
   */
  send(method, params) {
    this.#write({ method, params });
  }

  /**
   * @template {Method} M
   * @param {M} method
   * @param {Params<M>} [params]
   * @returns {Promise<Methods[M]['result']>} or an error with the link's message
   */
  call(method, params) {
    return new Promise((resolve, reject) => {
      const id = this.#nextId++;
      if (this.#write({ id, method, params })) this.#calls.set(id, { resolve, reject });
      else reject(new Offline());
    });
  }

  /** @param {object} message */
  #write(message) {
    return this.#line?.send(JSON.stringify({ jsonrpc: '2.0', ...message })) ?? false;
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
