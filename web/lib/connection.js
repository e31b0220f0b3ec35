// The connection to one console: tube packets one way, the link (JSON-RPC 2.0) both ways. It returns by itself when lost.

import { backend } from './backend.js';
import { Asked, forgetOffline, Offline } from './notices.js';

/** @import { ClockReading, Company, Done, Event, Hello, Methods, Panel, Problem } from './link.js' */

const FIRST_RETRY_MS = 250;
const LAST_RETRY_MS = 3000;
/** Silence is counted in ticks, since a page that was frozen would otherwise take its own sleep for it. */
const TICK_MS = 2000;
const MOST_SILENT_TICKS = 4;
/** Nothing else arrives while one of these methods' replies does, and that can be slow. */
const LONG_REPLIES = ['draft_save', 'draft_list', 'save_work', 'record'];
const MOST_SILENT_TICKS_FOR_THOSE = 60;
const WOULD_DISCARD = -32001;

/** @typedef {keyof Methods} Method */
/**
 * Every method also takes `console`.
 * @template {Method} M
 * @typedef {Methods[M]['params'] & {console?: number}} Params
 */
/** @typedef {<M extends Method>(method: M, params?: Params<M>) => Promise<Methods[M]['result']>} Call */
/** @typedef {<M extends Method>(method: M, params?: Params<M>) => void} Send */

/**
 * What can be listened for: the machine's notifications, a `packet` for the tube, each message `sent`, and `lost`.
 * @typedef {{hello: Hello, panel: Panel, clock: ClockReading, event: Event, problem: Problem, idle: Done,
 *   company: Company, ask: Done, sent: undefined, packet: ArrayBuffer, lost: import('./backend.js').Refusal | undefined}} Notifications
 */

export class Connection {
  #query;
  /** @type {import('./backend.js').Line | undefined} */
  #line;
  /** @type {Map<string, Set<(params: any) => void>>} */
  #listeners = new Map();
  /** @type {Map<number, {method: Method, resolve: (result: any) => void, reject: (error: Error) => void}>} */
  #calls = new Map();
  #nextId = 1;
  #retryMs = FIRST_RETRY_MS;
  #retry = 0;
  #watch = 0;
  #silentTicks = 0;
  #greeted = false;
  /** Ends what `open` began, short of the line itself. */
  #opened = new AbortController();

  /** @param {URLSearchParams} query `machine`, `console` and perhaps `preview`, `private` or `demonstration` */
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
    this.close();
    this.#line = backend.connect(this.#query, { message: (data) => this.#receive(data), lost: () => this.#lose() });
    if (backend.overNetwork) this.#watch = setInterval(() => this.#countSilence(), TICK_MS);
    // A browser may put a page away with its socket open, and the machine would think that its user was still there.
    this.#when('pagehide', () => {
      this.close();
      this.#when('pageshow', () => this.open());
    });
  }

  /**
   * @param {string} type
   * @param {() => void} listener
   */
  #when(type, listener) {
    addEventListener(type, listener, { signal: this.#opened.signal });
  }

  #countSilence() {
    const awaitsMuch = [...this.#calls.values()].some(({ method }) => LONG_REPLIES.includes(method));
    if (++this.#silentTicks > (awaitsMuch ? MOST_SILENT_TICKS_FOR_THOSE : MOST_SILENT_TICKS)) this.#lose();
  }

  async #lose() {
    const greeted = this.#greeted;
    this.close();
    const { signal } = this.#opened;
    const refusal = greeted ? undefined : await backend.explain(this.#query);
    if (signal.aborted) return;
    // Another tab may be given the new token, and then this one has it too.
    if (refusal?.final) this.#when('focus', () => this.open());
    else this.#retry = setTimeout(() => this.open(), this.#retryMs);
    this.#retryMs = Math.min(2 * this.#retryMs, LAST_RETRY_MS);
    this.#emit('lost', refusal);
  }

  close() {
    clearTimeout(this.#retry);
    clearInterval(this.#watch);
    this.#opened.abort();
    this.#opened = new AbortController();
    this.#silentTicks = 0;
    this.#greeted = false;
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
      if (this.#write({ id, method, params })) this.#calls.set(id, { method, resolve, reject });
      else reject(new Offline());
    });
  }

  /** @param {object} message */
  #write(message) {
    this.#emit('sent', undefined);
    return this.#line?.send(JSON.stringify({ jsonrpc: '2.0', ...message })) ?? false;
  }

  /** @param {string | ArrayBuffer} data */
  #receive(data) {
    this.#silentTicks = 0;
    if (typeof data !== 'string') return this.#emit('packet', data);
    const { id, method, params, result, error } = JSON.parse(data);
    if (method === 'hello') {
      this.#retryMs = FIRST_RETRY_MS;
      this.#greeted = true;
      forgetOffline();
    }
    if (method) return this.#emit(method, params);
    const call = this.#calls.get(id);
    this.#calls.delete(id);
    if (error) call?.reject(new (error.code === WOULD_DISCARD ? Asked : Error)(error.message));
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
