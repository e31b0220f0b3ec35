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

/**
 * The document whose work was saved as the file with this mark, if any was.
 * @param {string} mark
 */
export function findOrigin(mark) {
  return transact('work', 'readonly', async (work) => {
    for (const key of (await resultOf(work.getAllKeys())).map(String)) {
      if (key.endsWith('/saves.json') && (await resultOf(work.get(key)))?.text?.includes(mark))
        return key.split('/')[1];
    }
    return undefined;
  }).catch(() => undefined);
}

export class Shelf {
  #prefix;
  #onChange;
  /** As last read or written, by file. @type {Map<string, Kept>} */
  #kept = new Map();
  /** @type {Map<string, {previous?: string, text: string}>} */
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
   * @param {string | undefined} previous The name for what the file holds now.
   * @param {string} text
   */
  put(file, previous, text) {
    this.#unwritten.set(file, { previous, text });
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
    while (this.#unwritten.size > 0) {
      const [[file, change]] = [...this.#unwritten].sort(([a], [b]) => (a < b ? -1 : 1));
      this.#unwritten.delete(file);
      const before = this.failure();
      try {
        this.#kept.set(file, await this.#write(file, change));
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
   * @param {{previous?: string, text: string}} change
   */
  #write(file, { previous, text }) {
    const revision = this.#kept.get(file)?.revision;
    return transact('work', 'readwrite', async (work) => {
      /** @type {Kept | undefined} */
      const stored = await resultOf(work.get(this.#prefix + file));
      if (stored && stored.revision !== revision) throw new Overtaken();
      const record = { version: VERSION, revision: (revision ?? 0) + 1, text };
      if (stored && previous) work.put(stored, this.#prefix + previous);
      work.put(record, this.#prefix + file);
      return record;
    });
  }
}
