// The SVG and DXF readers, which are fetched when a machine first needs them. That is in the middle of a message, or of a
// recording that is playing, so the fetch is one that the worker waits for.

/** @import { ReadersModule } from './core.js' */
/** @import { News } from './protocol.js' */

export class Readers {
  #module;
  #url;
  #unpack;
  #tell;
  #loaded = false;

  /**
   * @param {ReadersModule} module
   * @param {URL} url
   * @param {(packed: Uint8Array) => Uint8Array} unpack
   * @param {(news: News) => void} tell
   */
  constructor(module, url, unpack, tell) {
    this.#module = module;
    this.#url = url;
    this.#unpack = unpack;
    this.#tell = tell;
  }

  /** Throws the cause of a failure as a string, which is what the caller in Rust can read. */
  load() {
    if (this.#loaded) return;
    this.#tell({ news: 'loading', what: 'the drawing readers' });
    try {
      const request = new XMLHttpRequest();
      request.open('GET', this.#url, false);
      request.responseType = 'arraybuffer';
      request.send();
      if (request.status !== 200) throw new Error(`status ${request.status}`);
      this.#module.initSync({ module: this.#unpack(new Uint8Array(request.response)) });
      this.#loaded = true;
    } catch {
      // A recording has nobody to be refused, and would only play wrongly.
      this.#tell({ news: 'warning', text: 'SVG and DXF files need a download, which failed. Check the network.' });
      throw 'the drawing readers did not load; try again';
    } finally {
      this.#tell({ news: 'ready' });
    }
  }

  /**
   * @param {string} name
   * @param {Uint8Array} bytes
   */
  read(name, bytes) {
    // They are a view of the machines' memory, which may move while the readers are unpacked.
    const file = bytes.slice();
    this.load();
    return this.#module.read(name, file);
  }

  /** @param {string} drawing */
  write(drawing) {
    this.load();
    return this.#module.write(drawing);
  }
}
