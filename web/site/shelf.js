// One machine's kept work. It is read before the machine starts and written in the background, so the machine never waits.
//
// Each record counts its revisions. If another machine on the same document has written meanwhile, this one does not write
// over it, and its user is told.

import { resultOf, transact, VERSION } from './database.js';

/** @typedef {{version: number, revision: number, text: string}} Kept */

class Overtaken extends Error {}

/** @param {unknown} error */
function causeOf(error) {
  if (error instanceof Overtaken) return 'another tab has kept other work on this drawing.';
  if (error instanceof DOMException && error.name === 'QuotaExceededError') return "this browser's storage is full.";
  return "this browser's storage is blocked.";
}

export class Shelf {
  #prefix;
  #onChange;
  /** As last read or written, by file. @type {Map<string, Kept>} */
  #kept = new Map();
  /** @type {Map<string, string>} */
  #unwritten = new Map();
  /** By file; under the empty name if nothing could be read. @type {Map<string, string>} */
  #failures = new Map();
  #writing = false;

  /**
   * @param {string} name What the work is kept under.
   * @param {() => void} onChange Called when `failure` has changed.
   */
  constructor(name, onChange) {
    this.#prefix = `${name}/`;
    this.#onChange = onChange;
  }

  async load() {
    const range = () => IDBKeyRange.bound(this.#prefix, `${this.#prefix}\uffff`);
    await transact('work', 'readonly', async (work) => {
      const [keys, records] = await Promise.all([resultOf(work.getAllKeys(range())), resultOf(work.getAll(range()))]);
      for (const [index, key] of keys.entries()) this.#kept.set(String(key).slice(this.#prefix.length), records[index]);
    }).catch((error) => this.#failures.set('', causeOf(error)));
    return this;
  }

  /** @param {string} file */
  get(file) {
    return this.#kept.has(file) ? String(this.#kept.get(file)?.text) : undefined;
  }

  /**
   * @param {string} file
   * @param {string} text
   */
  put(file, text) {
    this.#unwritten.set(file, text);
    if (!this.#writing) this.#writeAll();
  }

  /** Gives a damaged record a name of its own, and returns that. @param {string} file */
  setAside(file) {
    const [aside, record] = [`${file}.unread-${Date.now()}`, this.#kept.get(file)];
    this.#kept.delete(file);
    transact('work', 'readwrite', async (work) => {
      work.put(record, this.#prefix + aside);
      work.delete(this.#prefix + file);
    }).catch((error) => this.#failures.set(file, causeOf(error)));
    return aside;
  }

  /** Why work is not being kept, if it is not. @returns {string | undefined} */
  failure() {
    return [...this.#failures.values()][0];
  }

  async #writeAll() {
    this.#writing = true;
    for (const [file, text] of this.#unwritten) {
      this.#unwritten.delete(file);
      const before = this.failure();
      try {
        this.#kept.set(file, await this.#write(file, text));
        for (const mended of ['', file]) this.#failures.delete(mended);
      } catch (error) {
        this.#failures.set(file, causeOf(error));
      }
      if (this.failure() !== before) this.#onChange();
    }
    this.#writing = false;
  }

  /**
   * @param {string} file
   * @param {string} text
   */
  #write(file, text) {
    const revision = this.#kept.get(file)?.revision;
    return transact('work', 'readwrite', async (work) => {
      /** @type {Kept | undefined} */
      const stored = await resultOf(work.get(this.#prefix + file));
      if (stored && stored.revision !== revision) throw new Overtaken();
      const record = { version: VERSION, revision: (revision ?? 0) + 1, text };
      work.put(record, this.#prefix + file);
      return record;
    });
  }
}
