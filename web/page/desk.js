// The panels beside the tube: the system's own, and a host program's while it asks for one.

import { byId, element } from '../lib/dom.js';
import { report } from '../lib/notices.js';
import { loadPanel } from '../panels/panel.js';
import { Darkness } from './darkness.js';
import { Legends } from './legends.js';

/** @typedef {import('../panels/panel.js').Context} Context */
/** @typedef {import('../panels/panel.js').Panel} Panel */

export class Desk {
  #shared;
  #pen;
  #legends;
  #darkness;
  /** @type {Panel | undefined} */
  #device;
  /** Host programs' panels by name, kept once loaded. @type {Map<string, {desk: HTMLElement, panel?: Panel}>} */
  #hosts = new Map();
  /** @type {((file: File) => boolean)[]} */
  #fileHandlers = [];
  /** @type {import('../lib/link.js').Panel | undefined} */
  #state;

  /**
   * @param {Omit<Context, 'desk' | 'onFile'>} shared
   * @param {import('./pen.js').Pen} pen
   */
  constructor(shared, pen) {
    this.#shared = shared;
    this.#pen = pen;
    this.#legends = new Legends(shared.keys, byId('chords'));
    this.#darkness = new Darkness(shared.layer);
    this.#load(shared.hello.device, byId('device-desk'), (panel) => {
      this.#device = panel;
      document.body.dataset.pointer = panel.pointer ?? 'pen';
      this.#pen.setEnabled(panel.pointer !== 'none');
    });
  }

  /** @param {import('../lib/link.js').Panel} state */
  update(state) {
    this.#state = state;
    const wanted = state.host?.panel;
    if (wanted && !this.#hosts.has(wanted)) this.#addHost(wanted);
    for (const [name, { desk }] of this.#hosts) desk.hidden = name !== wanted;
    if (!this.#device) return;
    this.#legends.update(state.host ?? { legends: {} });
    for (const panel of this.#panels()) panel.update?.(state);
    const reasons = (this.#host()?.whyDark ?? this.#device.whyDark)?.(state);
    this.#darkness.explain({
      stopped: state.stopped,
      otherwise: 'The display list runs, and draws nothing.',
      ...reasons,
    });
    document.body.dataset.panels = wanted && !this.#host() ? 'loading' : 'ready';
  }

  /** @param {ArrayBuffer} packet */
  feed(packet) {
    this.#darkness.feed(packet);
  }

  /** @param {unknown} event */
  event(event) {
    for (const panel of this.#panels()) panel.event?.(event);
  }

  /** @returns {import('../panels/panel.js').Typing} */
  typing() {
    return { ...this.#host()?.typing, ...this.#device?.typing };
  }

  /** @param {string} name */
  shortcut(name) {
    return this.#legends.shortcut(name);
  }

  /**
   * @param {File} file
   * @returns {boolean} whether a panel took it
   */
  offerFile(file) {
    return this.#fileHandlers.some((handler) => handler(file));
  }

  #host() {
    return this.#hosts.get(this.#state?.host?.panel ?? '')?.panel;
  }

  #panels() {
    return [this.#device, this.#host()].filter((panel) => panel !== undefined);
  }

  /** @param {string} name */
  #addHost(name) {
    const desk = element('div');
    byId('host-desk').append(desk);
    this.#hosts.set(name, { desk });
    this.#load(name, desk, (panel) => this.#hosts.set(name, { desk, panel }));
  }

  /**
   * @param {string} name
   * @param {HTMLElement} desk
   * @param {(panel: Panel) => void} adopt
   */
  #load(name, desk, adopt) {
    loadPanel(name, { ...this.#shared, desk, onFile: (handler) => this.#fileHandlers.push(handler) })
      .then((panel) => {
        adopt(panel);
        if (this.#state) this.update(this.#state);
      })
      .catch(report);
  }
}
