// What the debugger draws over the tube, and finding the stroke under the pointer.

import { clamp, element } from '../lib/dom.js';

/** @typedef {import('../lib/link.js').PictureStroke} Stroke */
/** @typedef {(address: number) => boolean} Addresses */

/** How near a click must be to a stroke, in CSS pixels. */
const REACH = 14;

const BLANKED = { colour: '#ff7a6b99', width: 1, dash: [3, 4] };
const POINTED = { colour: '#ffffff', width: 2.5, dash: [] };
const CHOSEN = { colour: '#ffb84d', width: 2.5, dash: [] };

export class Overlay {
  element = element('canvas', { class: 'debug-overlay' });
  #tube;
  /** The last refresh. @type {Stroke[]} */
  strokes = [];
  showsBlanked = false;
  /** @type {Addresses | undefined} */
  pointed;
  /** @type {Addresses | undefined} */
  chosen;

  /** @param {import('../panels/panel.js').Context['tube']} tube */
  constructor(tube) {
    this.#tube = tube;
    new ResizeObserver(() => this.draw()).observe(this.element);
  }

  /** Whether there is anything to draw, and so a reason to fetch the strokes. */
  get inUse() {
    return (
      this.showsBlanked || this.pointed !== undefined || this.chosen !== undefined || this.element.matches(':hover')
    );
  }

  /**
   * The address of the nearest visible stroke, if one is within reach.
   * @param {{clientX: number, clientY: number}} pointer
   */
  addressAt({ clientX, clientY }) {
    const [x, y] = this.#tube.toDevice(clientX, clientY);
    let nearest = this.#tube.toDevice(clientX + REACH, clientY)[0] - x;
    /** @type {number | undefined} */
    let found;
    for (const stroke of this.strokes) {
      const [, , , , address, lit] = stroke;
      const distance = lit || this.showsBlanked ? distanceTo(stroke, x, y) : Infinity;
      if (distance < nearest) [nearest, found] = [distance, address];
    }
    return found;
  }

  draw() {
    const box = this.element.getBoundingClientRect();
    this.element.width = Math.round(box.width * devicePixelRatio);
    this.element.height = Math.round(box.height * devicePixelRatio);
    const context = this.element.getContext('2d');
    if (!context || box.width === 0) return;
    const [left, bottom] = this.#tube.toClient(0, 0);
    const scale = this.#tube.toClient(1, 0)[0] - left;
    context.scale(devicePixelRatio, devicePixelRatio);
    context.translate(left - box.left, bottom - box.top);
    context.lineCap = 'round';

    /**
     * @param {{colour: string, width: number, dash: number[]}} style
     * @param {boolean} wantedLit
     * @param {Addresses} wanted
     */
    const trace = ({ colour, width, dash }, wantedLit, wanted) => {
      context.beginPath();
      for (const [x0, y0, x1, y1, address, lit] of this.strokes) {
        if (lit !== wantedLit || !wanted(address)) continue;
        context.moveTo(x0 * scale, -y0 * scale);
        // A path of no length is not drawn at all, and a point has none.
        context.lineTo(x1 * scale + 0.01, -y1 * scale);
      }
      Object.assign(context, { strokeStyle: colour, lineWidth: width });
      context.setLineDash(dash);
      context.stroke();
    };

    if (this.showsBlanked) trace(BLANKED, false, () => true);
    for (const [style, wanted] of /** @type {const} */ ([
      [POINTED, this.pointed],
      [CHOSEN, this.chosen],
    ])) {
      if (!wanted) continue;
      trace({ ...BLANKED, colour: style.colour }, false, wanted);
      // A short stroke in a full picture is found by its halo.
      trace({ ...style, colour: `${style.colour}33`, width: 11 }, true, wanted);
      trace(style, true, wanted);
    }
  }
}

/**
 * @param {Stroke} stroke
 * @param {number} x
 * @param {number} y
 */
function distanceTo([x0, y0, x1, y1], x, y) {
  const [dx, dy] = [x1 - x0, y1 - y0];
  const along = clamp(((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy) || 0, 0, 1);
  return Math.hypot(x0 + along * dx - x, y0 + along * dy - y);
}
