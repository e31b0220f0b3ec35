// The pointer as the light pen. The page says only where the pen is; what it sees is for the device to find out.

import { clamp } from '../lib/dom.js';

/** A fast mouse reports every millisecond, far more often than any of these displays looks. */
const SHORTEST_GLIDE_MS = 8;
/** A longer gap between samples is a rest, not a slow movement. */
const LONGEST_GLIDE_MS = 50;

/** @typedef {{x: number, y: number, switch: boolean, glide_us: number} | {glide_us: number}} Sample */

export class Pen {
  #canvas;
  #aperture;
  #tube;
  #radius;
  #send;
  /** The pointer that is the pen; a second finger is ignored. @type {number | undefined} */
  #pointer;
  #switch = false;
  #sampledAt = 0;
  #enabled = true;

  /**
   * @param {HTMLElement} canvas
   * @param {HTMLElement} aperture the ring that shows the field of view, in a box that covers the canvas
   * @param {import('../panels/panel.js').Context['tube']} tube
   * @param {number} radius of the field of view, in device units
   * @param {(sample: Sample) => void} send
   */
  constructor(canvas, aperture, tube, radius, send) {
    this.#canvas = canvas;
    this.#aperture = aperture;
    this.#tube = tube;
    this.#radius = radius;
    this.#send = send;
    for (const type of /** @type {const} */ (['pointerdown', 'pointermove', 'pointerup'])) {
      canvas.addEventListener(type, (event) => this.#follow(event));
    }
    for (const type of /** @type {const} */ (['pointerleave', 'pointercancel'])) {
      canvas.addEventListener(type, (event) => event.pointerId === this.#pointer && this.putDown());
    }
    // A finger that rests on the tube is holding the switch, not asking for a menu.
    canvas.addEventListener('contextmenu', (event) => this.#switch && event.preventDefault());
  }

  /** @param {boolean} enabled */
  setEnabled(enabled) {
    if (!enabled) this.putDown();
    this.#enabled = enabled;
    this.#canvas.classList.toggle('has-pen', enabled);
  }

  /** Opens the switch and takes the pen away from the tube. */
  putDown() {
    if (this.#pointer === undefined) return;
    this.#send({ glide_us: 0 });
    this.#pointer = undefined;
    this.#switch = false;
    this.#aperture.hidden = true;
  }

  /**
   * Sends a demonstration's sample, and has the drawn pen go there in the same time.
   * @param {Sample} sample
   */
  demonstrate(sample) {
    this.#send(sample);
    if (!('x' in sample)) {
      this.#aperture.hidden = true;
      return;
    }
    const [clientX, clientY] = this.#tube.toClient(sample.x, sample.y);
    this.#switch = sample.switch;
    this.#aperture.style.transition = `translate ${sample.glide_us / 1000}ms linear`;
    this.#showAperture({ clientX, clientY, pointerType: 'mouse' });
  }

  /** @param {PointerEvent} event */
  #follow(event) {
    if (!this.#enabled || (this.#switch && event.pointerId !== this.#pointer)) return;
    if (event.type === 'pointerdown') this.#canvas.setPointerCapture(event.pointerId);
    const closed = (event.buttons & 1) === 1;
    const arriving = event.pointerId !== this.#pointer;
    if (!arriving && event.type === 'pointermove') this.#glide(event);
    if (arriving || closed !== this.#switch) {
      this.#pointer = event.pointerId;
      this.#switch = closed;
      this.#sample(event, 0);
    }
    this.#showAperture(event);
  }

  /**
   * Sends the path that the hand took since the last frame, at the pace it took it.
   * @param {PointerEvent} event
   */
  #glide(event) {
    const earlier = event.getCoalescedEvents?.().slice(0, -1) ?? [];
    for (const step of [...earlier, event]) {
      const elapsed = step.timeStamp - this.#sampledAt;
      if (step === event || elapsed >= SHORTEST_GLIDE_MS) this.#sample(step, clamp(elapsed, 1, LONGEST_GLIDE_MS));
    }
  }

  /**
   * @param {PointerEvent} event
   * @param {number} glideMs
   */
  #sample({ clientX, clientY, timeStamp }, glideMs) {
    const [x, y] = this.#tube.toDevice(clientX, clientY);
    this.#send({ x, y, switch: this.#switch, glide_us: Math.round(glideMs * 1000) });
    this.#sampledAt = timeStamp;
  }

  /** @param {Pick<PointerEvent, 'clientX' | 'clientY' | 'pointerType'>} event */
  #showAperture({ clientX, clientY, pointerType }) {
    const box = this.#canvas.getBoundingClientRect();
    const radius = this.#tube.toClient(this.#radius, 0)[0] - this.#tube.toClient(0, 0)[0];
    this.#aperture.style.translate = `${clientX - box.left}px ${clientY - box.top}px`;
    this.#aperture.style.setProperty('--radius', `${radius}px`);
    this.#aperture.classList.toggle('closed', this.#switch);
    this.#aperture.classList.toggle('finger', pointerType !== 'mouse');
    this.#aperture.hidden = false;
  }
}
