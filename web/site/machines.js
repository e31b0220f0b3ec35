// The worker's machines: starts them, seats pages at them, and gives them the time.

import { keepFile, recallFile } from './database.js';
import { fetchCurated } from './load.js';
import { findOrigin, Shelf } from './shelf.js';
import { Viewer } from './viewer.js';

/** @import { Prepared, Site } from './core.js' */
/** @import { OpenedFile } from './database.js' */
/** @import { UploadAnswer } from '../lib/link.js' */

/** Steps that follow each other at once give way to the pages' messages after this long. */
const LONGEST_BURST_MS = 8;

export class Machines {
  #site;
  #onCrash;
  #timer = 0;
  #lastKey = 0;
  /** @type {Set<Viewer>} */
  #viewers = new Set();
  /** @type {Map<string, Promise<unknown>>} */
  #starting = new Map();

  /**
   * @param {Site} site
   * @param {(error: unknown) => void} onCrash
   */
  constructor(site, onCrash) {
    this.#site = site;
    this.#onCrash = onCrash;
  }

  gallery() {
    return JSON.parse(this.#site.gallery());
  }

  /** @param {OpenedFile} file */
  async open(file) {
    const prepared = await this.#prepare(file);
    // The name is in the page's address, which may outlive this worker. One document's work has one machine.
    const work = prepared.isReplay() ? undefined : prepared.workName();
    const own = work?.replace('/', '-') ?? crypto.getRandomValues(new Uint32Array(1))[0].toString(36);
    const machine = `file-${own}`;
    const started = await this.#once(machine, () => this.#start(machine, prepared));
    if (!started) prepared.free();
    const answer = started ?? { machine, warnings: [] };
    if ('devices' in answer) return answer;
    return keepFile(machine, file).then(
      () => answer,
      () => ({ ...answer, fleeting: true }),
    );
  }

  /**
   * @param {Record<string, string>} query
   * @param {MessagePort} port
   */
  async connect(query, port) {
    const { machine = 'main', console } = query;
    if (console !== undefined && !/^\d+$/.test(console)) throw new Error('No such console.');
    const place = JSON.stringify({ ...query, console: console && Number(console) });
    const lacking = this.#site.lacks(machine);
    if (lacking) this.#site.supply(lacking, new Uint8Array(await (await fetchCurated(`${lacking}.bin`)).arrayBuffer()));
    if (!this.#site.isPrivate(place)) await this.#ensure(machine, place);
    const key = ++this.#lastKey;
    const viewer = new Viewer(port, {
      message: (text) => this.#step(() => this.#site.receive(key, machine, text)),
      closed: () => this.#viewers.delete(viewer) && this.#step(() => this.#site.leave(key, machine)),
    });
    this.#site.join(key, place, viewer);
    this.#viewers.add(viewer);
    this.#wake();
  }

  /** After a crash, when the WebAssembly must not be called again. */
  abandon() {
    clearTimeout(this.#timer);
    const viewers = [...this.#viewers];
    this.#viewers.clear();
    for (const viewer of viewers) viewer.close();
  }

  /**
   * @param {string} machine
   * @param {string} place
   */
  #ensure(machine, place) {
    return this.#once(machine, async () => {
      const file = machine.startsWith('file-') ? await recallFile(machine) : undefined;
      return this.#start(machine, file ? await this.#prepare(file) : this.#site.prepareExhibit(place));
    });
  }

  /**
   * Calls `start` unless the machine is running, or is being started for another page.
   * @param {string} machine
   * @param {() => Promise<UploadAnswer>} start
   */
  async #once(machine, start) {
    const name = machine.toLowerCase();
    while (this.#starting.has(name)) await this.#starting.get(name)?.catch(() => {});
    if (this.#site.has(machine)) return undefined;
    const starting = start().finally(() => this.#starting.delete(name));
    this.#starting.set(name, starting);
    return starting;
  }

  /** @param {OpenedFile} file */
  async #prepare({ name, bytes, device }) {
    const prepared = this.#site.prepareFile(name, new Uint8Array(bytes), device);
    const mark = prepared.fileMark();
    const origin = mark && (await findOrigin(mark));
    if (origin) prepared.continueWork(origin);
    return prepared;
  }

  /**
   * @param {string} machine
   * @param {Prepared} prepared
   * @returns {Promise<UploadAnswer>}
   */
  async #start(machine, prepared) {
    const name = prepared.workName();
    const shelf = name === undefined ? undefined : await new Shelf(name, () => this.#wake()).load();
    return JSON.parse(this.#site.start(machine, prepared, shelf));
  }

  /** Gives the resting machines a step too. */
  #wake() {
    this.#step(() => this.#site.step(performance.now(), true));
  }

  /** @param {() => unknown} [first] */
  #step(first) {
    clearTimeout(this.#timer);
    try {
      first?.();
      const end = performance.now() + LONGEST_BURST_MS;
      let wait = this.#site.step(performance.now(), false);
      while (wait === 0 && performance.now() < end) wait = this.#site.step(performance.now(), false);
      if (wait !== undefined) this.#timer = setTimeout(() => this.#step(), Math.ceil(wait));
    } catch (error) {
      this.#onCrash(error);
    }
  }
}
