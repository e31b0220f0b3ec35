// The tube on a plain canvas, for browsers without WebGL2: true places and brightness, but no afterglow or flicker.

import { tone } from './optics.js';
import { energyOf, isCharacter, STROKE_WORDS } from './packet.js';

/** @import { Constants, Optics } from './optics.js' */
/** @import { Frame } from './scene.js' */

/** Strokes are sorted into so many shades, each a factor of two from the next, and each shade is drawn at once. */
const SHADES = 14;
/** The shade whose light is 1. */
const MIDDLE_SHADE = 8;
/** The width, in standard deviations, of a flat line with a Gaussian one's crest and energy. */
const FLAT_WIDTH = Math.sqrt(2 * Math.PI);

export class PlainTube {
  lingers = false;
  busy = false;
  #context;
  #constants;

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {Constants} constants
   */
  constructor(canvas, constants) {
    const context = canvas.getContext('2d', { alpha: false });
    if (!context) throw new Error('The browser cannot draw on a canvas.');
    this.#context = context;
    this.#constants = constants;
  }

  /**
   * @param {Frame} frame
   * @param {Optics} optics
   */
  draw({ strokes, period }, { step, origin, gain, spot }) {
    const context = this.#context;
    const { width, height } = context.canvas;
    const lineWidth = FLAT_WIDTH * spot;
    /** @type {Path2D[]} */
    const paths = [];
    for (let index = 0; index < strokes.length; index += STROKE_WORDS) {
      const from = strokes[index];
      const to = strokes[index + 1];
      const rest = strokes[index + 2];
      const x = origin[0] + step[0] * ((from << 16) >> 16);
      const y = height - origin[1] - step[1] * (from >> 16);
      const dx = step[0] * (((to << 16) >> 16) - ((from << 16) >> 16));
      const dy = step[1] * ((from >> 16) - (to >> 16));
      const length = Math.sqrt(dx * dx + dy * dy);
      const power = (energyOf(rest) * gain[isCharacter(rest) ? 1 : 0]) / period;
      const light = power / (lineWidth * (length || lineWidth));
      const shade = Math.min(Math.round(Math.log2(light)) + MIDDLE_SHADE, SHADES - 1);
      if (!(shade >= 0)) continue;
      paths[shade] ??= new Path2D();
      paths[shade].moveTo(x, y);
      // A line of no length would not be drawn.
      paths[shade].lineTo(x + (length ? dx : 0.01), y + dy);
    }

    context.globalCompositeOperation = 'source-over';
    context.fillStyle = this.#colour(0);
    context.fillRect(0, 0, width, height);
    Object.assign(context, { globalCompositeOperation: 'lighten', lineCap: 'round', lineWidth: lineWidth * 1.15 });
    paths.forEach((path, shade) => {
      context.strokeStyle = this.#colour(2 ** (shade - MIDDLE_SHADE));
      context.stroke(path);
    });
  }

  destroy() {}

  /** @param {number} light */
  #colour(light) {
    const { glass, flash, afterglow } = this.#constants;
    return `rgb(${glass.map((unlit, channel) => 255 * tone(unlit + light * (flash[channel] + afterglow[channel])))})`;
  }
}
