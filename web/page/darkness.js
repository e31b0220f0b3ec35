// The word on a tube that is dark: what is switched off, or where its list stopped and why.

import { element, setText } from '../lib/dom.js';
import { readPacket } from '../tube/packet.js';

/** A host stops a list for less than this to change it. */
const DARK_MS = 250;
/** A running list may blink, or pause between pictures. */
const LONG_DARK_MS = 3000;
/** A list may be started again before anyone has read why it stopped. */
const LINGER_MS = 3000;

export class Darkness {
  #line = element('p', { class: 'darkness', role: 'status' });
  /** How long it is known to have been dark. */
  #darkMs = 0;
  /** They run from the first empty packet. @type {number[] | undefined} */
  #dimming;
  #lingering = 0;
  /** @type {import('../panels/panel.js').WhyDark & {stopped?: string | null}} */
  #reasons = {};

  /** @param {HTMLElement} layer */
  constructor(layer) {
    layer.append(this.#line);
  }

  /** @param {ArrayBuffer} message */
  feed(message) {
    const { form, strokes } = readPacket(message);
    if (form === 'repeat') return;
    if (strokes.length > 0) {
      for (const timer of this.#dimming ?? []) clearTimeout(timer);
      this.#dimming = undefined;
      if (this.#darkMs > 0) this.#setDark(0);
    } else {
      this.#dimming ??= [DARK_MS, LONG_DARK_MS].map((ms) => setTimeout(() => this.#setDark(ms), ms));
    }
  }

  /** @param {import('../panels/panel.js').WhyDark & {stopped?: string | null}} reasons */
  explain(reasons) {
    this.#reasons = reasons;
    this.#show();
  }

  /** @param {number} ms */
  #setDark(ms) {
    this.#darkMs = ms;
    this.#show();
  }

  #show() {
    const { certain, stopped, otherwise } = this.#reasons;
    /** @type {(ms: number, text?: string | null) => string | undefined} */
    const after = (ms, text) => (this.#darkMs >= ms && text) || undefined;
    const text = certain ?? after(DARK_MS, stopped) ?? after(LONG_DARK_MS, otherwise);
    if (text === undefined && this.#line.classList.contains('stopped')) {
      this.#lingering ||= setTimeout(() => this.#write('', false), LINGER_MS);
    } else {
      this.#write(text ?? '', Boolean(text) && text === stopped);
    }
  }

  /**
   * @param {string} text
   * @param {boolean} stopped
   */
  #write(text, stopped) {
    clearTimeout(this.#lingering);
    this.#lingering = 0;
    setText(this.#line, text);
    this.#line.classList.toggle('stopped', stopped);
  }
}
