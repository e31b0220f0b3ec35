// One page's connection, as its machine sees it.

/** A page that takes nothing for this long has crashed, and must not keep its machine awake. */
const MOST_STALL_MS = 120_000;

export class Viewer {
  #port;
  #onClose;
  /** When the packet that the page has not taken was sent. @type {number | undefined} */
  #shownAt;

  /**
   * @param {MessagePort} port
   * @param {{message: (text: string) => void, closed: () => void}} listener
   */
  constructor(port, { message, closed }) {
    this.#port = port;
    this.#onClose = closed;
    port.onmessage = (/** @type {MessageEvent<string | import('./protocol.js').Signal>} */ { data }) => {
      if (typeof data === 'string') message(data);
      else if (data.signal === 'taken') this.#shownAt = undefined;
      else this.close();
    };
  }

  /** @param {string} text */
  send(text) {
    this.#port.postMessage(text);
  }

  /** @param {Uint8Array} packet A view of the WebAssembly's memory. */
  show(packet) {
    const { buffer } = packet.slice();
    this.#shownAt = performance.now();
    this.#port.postMessage(buffer, [buffer]);
  }

  isBusy() {
    if (this.#shownAt === undefined) return false;
    // Afterwards, since the machine is in the middle of a step.
    if (performance.now() - this.#shownAt > MOST_STALL_MS) queueMicrotask(() => this.close());
    return true;
  }

  close() {
    if (!this.#port.onmessage) return;
    this.#port.onmessage = null;
    this.#port.postMessage({ signal: 'closed' });
    this.#port.close();
    this.#onClose();
  }
}
