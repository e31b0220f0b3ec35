// A cathode-ray tube on a canvas. docs/rendering.md explains the model.

import { hasWebGL } from './gl.js';
import { Governor, QUIET_MS } from './governor.js';
import { fit, NORMAL_KNOBS, opticsOf } from './optics.js';
import { readPacket } from './packet.js';
import { Phosphor } from './phosphor.js';
import { PlainTube } from './plain.js';
import { Scene } from './scene.js';

/** @import { Constants, Knobs } from './optics.js' */

/** The canvas's longer side is at most the first, and is never cut below the second to gain speed. */
const MOST_PIXELS = 2560;
const FEWEST_PIXELS = 720;
/** How long the browser has to give a lost WebGL context back. */
const RESTORE_MS = 1500;

/**
 * Shows packets on `canvas`, which must get its size from CSS. The tube's face is fitted into that box.
 * @param {HTMLCanvasElement} canvas
 * @param {Constants} constants
 */
export const createTube = (canvas, constants) => new Tube(canvas, constants);

class Tube {
  #canvas;
  /** What is drawn on: that canvas, or a plain one over it while its WebGL context is lost. */
  #face;
  #fallbackTimer = 0;
  #constants;
  #scene;
  /** @type {Phosphor | PlainTube} */
  #painter;
  #governor = new Governor();
  #knobs = { ...NORMAL_KNOBS };
  #authentic = true;
  #inSight = true;
  /** The canvas's box in the screen's own pixels; empty while it is hidden. */
  #box = { width: 0, height: 0 };
  #observer;
  #listeners = new AbortController();
  #request = 0;
  #quietTimer = 0;
  #lastAsked = 0;

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {Constants} constants
   */
  constructor(canvas, constants) {
    this.#canvas = canvas;
    this.#face = canvas;
    this.#constants = constants;
    this.#scene = new Scene(constants);
    this.#painter = hasWebGL() ? new Phosphor(canvas, constants) : new PlainTube(canvas, constants);

    const { signal } = this.#listeners;
    const lose = (/** @type {Event} */ event) => {
      // Without this the browser would never give the context back.
      event.preventDefault();
      this.#fallbackTimer = setTimeout(() => this.#fallBack(), RESTORE_MS);
    };
    const restore = () => this.#paintOn(canvas, new Phosphor(canvas, constants));
    canvas.addEventListener('webglcontextlost', lose, { signal });
    canvas.addEventListener('webglcontextrestored', restore, { signal });

    this.#observer = new ResizeObserver(([entry]) => this.#measure(entry));
    try {
      this.#observer.observe(canvas, { box: 'device-pixel-content-box' });
    } catch {
      // Safari knows only the box in CSS pixels.
      this.#observer.observe(canvas);
    }
  }

  /** @param {ArrayBuffer} message A binary message from the machine. */
  feed(message) {
    this.#scene.feed(readPacket(message));
    this.#wake();
  }

  /** @param {'authentic' | 'steady'} look */
  setLook(look) {
    this.#authentic = look === 'authentic';
    this.#redraw(true);
  }

  /** @param {boolean} inSight Out of sight it draws nothing, not even flicker. */
  setInSight(inSight) {
    this.#inSight = inSight;
    this.#wake();
  }

  /** @param {Partial<Knobs>} knobs Those left out stay as they are. */
  setKnobs(knobs) {
    Object.assign(this.#knobs, knobs);
    this.#redraw(false);
  }

  /**
   * The device coordinates at which the beam is under this point of the window.
   * @param {number} clientX
   * @param {number} clientY
   * @returns {[number, number]}
   */
  toDevice(clientX, clientY) {
    const [x, y] = this.#axes();
    return [(clientX - x.offset) / x.scale, (clientY - y.offset) / y.scale];
  }

  /**
   * @param {number} deviceX
   * @param {number} deviceY
   * @returns {[number, number]}
   */
  toClient(deviceX, deviceY) {
    const [x, y] = this.#axes();
    return [x.offset + deviceX * x.scale, y.offset + deviceY * y.scale];
  }

  /**
   * What the tube shows, at full resolution, as a PNG.
   * @returns {Promise<Blob>}
   */
  picture() {
    this.#governor.relax();
    // WebGL keeps a frame only until the browser has shown it.
    this.#draw(performance.now(), true);
    this.#wake();
    const { width, height } = this.#face;
    const copy = new OffscreenCanvas(width, height);
    const context = /** @type {OffscreenCanvasRenderingContext2D} */ (copy.getContext('2d', { alpha: false }));
    context.roundRect(0, 0, width, height, this.#constants.face.corner * fit(this.#constants, this.#face));
    context.clip();
    context.drawImage(this.#face, 0, 0);
    return copy.convertToBlob();
  }

  destroy() {
    this.#listeners.abort();
    this.#observer.disconnect();
    cancelAnimationFrame(this.#request);
    clearTimeout(this.#quietTimer);
    clearTimeout(this.#fallbackTimer);
    this.#painter.destroy();
  }

  /** A canvas that has had WebGL can never be a plain one. It stays, unseen, for the pen. */
  #fallBack() {
    const plain = document.createElement('canvas');
    plain.className = 'stand-in';
    this.#canvas.after(plain);
    this.#paintOn(plain, new PlainTube(plain, this.#constants));
  }

  /**
   * @param {HTMLCanvasElement} face
   * @param {Phosphor | PlainTube} painter
   */
  #paintOn(face, painter) {
    clearTimeout(this.#fallbackTimer);
    if (this.#face !== this.#canvas) this.#face.remove();
    this.#face = face;
    this.#painter = painter;
    this.#redraw(true);
  }

  /** Each axis as a map from device to window coordinates. */
  #axes() {
    const box = this.#canvas.getBoundingClientRect();
    const { left, bottom, width, height } = this.#constants.face;
    const { gainX, gainY, positionX, positionY } = this.#knobs;
    const scale = fit(this.#constants, box);
    return [
      { scale: scale * gainX, offset: box.x + box.width / 2 + scale * (positionX - gainX * (left + width / 2)) },
      { scale: -scale * gainY, offset: box.y + box.height / 2 - scale * (positionY - gainY * (bottom + height / 2)) },
    ];
  }

  /** @param {ResizeObserverEntry} entry */
  #measure({ contentRect, devicePixelContentBoxSize }) {
    const [width, height] = [contentRect.width * devicePixelRatio, contentRect.height * devicePixelRatio];
    const exact = devicePixelContentBoxSize?.[0];
    // An emulated pixel density is missing from the exact size.
    const trusted = exact && Math.abs(exact.inlineSize - width) < 2;
    this.#box = trusted ? { width: exact.inlineSize, height: exact.blockSize } : { width, height };
    this.#wake();
  }

  /** @param {boolean} afresh */
  #redraw(afresh) {
    this.#scene.redraw(afresh);
    this.#wake();
  }

  #wake() {
    if (this.#request || !this.#inSight || this.#listeners.signal.aborted) return;
    this.#request = requestAnimationFrame((now) => {
      this.#request = 0;
      if (this.#box.width < 1 || this.#box.height < 1) return;
      if (!this.#governor.allows(now, this.#painter.busy)) return this.#wake();
      const drew = this.#draw(now, false);
      if (drew) this.#governor.begin(now);
      if (drew || this.#scene.moving) this.#wake();
    });
  }

  /**
   * @param {number} now
   * @param {boolean} force
   */
  #draw(now, force) {
    this.#fitCanvas();
    const frame = this.#scene.next({
      seconds: Math.max(now - this.#lastAsked, 0) / 1000,
      authentic: this.#authentic && this.#painter.lingers,
      monitorPeriod: this.#governor.monitorPeriod,
      force,
    });
    this.#lastAsked = now;
    if (!frame) return false;
    this.#painter.draw(frame, opticsOf(this.#constants, this.#knobs, this.#face));
    clearTimeout(this.#quietTimer);
    if (this.#governor.scale < 1) {
      this.#quietTimer = setTimeout(() => {
        this.#governor.relax();
        this.#wake();
      }, QUIET_MS);
    }
    return true;
  }

  #fitCanvas() {
    const longer = Math.max(this.#box.width, this.#box.height, 1);
    const wanted = Math.max(Math.min(longer, MOST_PIXELS) * this.#governor.scale, FEWEST_PIXELS);
    const scale = Math.min(wanted / longer, 1);
    const [width, height] = [this.#box.width, this.#box.height].map((side) => Math.max(Math.round(side * scale), 1));
    if (width === this.#face.width && height === this.#face.height) return;
    Object.assign(this.#face, { width, height });
    this.#scene.redraw(true);
  }
}
