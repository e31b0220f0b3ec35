// The word on a tube that is dark: what is switched off, or where its list stopped and why.

import { element, setText } from '../lib/dom.js';
import { readPacket } from '../tube/packet.js';

/** A host stops a list for less than this to change it. */
const DARK_MS = 250;
/** A list may be started again before anyone has read why it stopped. */
const LINGER_MS = 3000;

export class Darkness {
  #line = element('p', { class: 'darkness', role: 'status' });
  #isDark = false;
  /** Runs from the first empty packet. @type {number | undefined} */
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
      clearTimeout(this.#dimming);
      this.#dimming = undefined;
      if (this.#isDark) this.#setDark(false);
    } else {
      this.#dimming ??= setTimeout(() => this.#setDark(true), DARK_MS);
    }
  }

  /** @param {import('../panels/panel.js').WhyDark & {stopped?: string | null}} reasons */
  explain(reasons) {
    this.#reasons = reasons;
    this.#show();
  }

  /** @param {boolean} isDark */
  #setDark(isDark) {
    this.#isDark = isDark;
    this.#show();
  }

  #show() {
    const { certain, stopped, otherwise } = this.#reasons;
    const text = certain ?? (this.#isDark ? (stopped ?? otherwise) : undefined);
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
