// The phosphor in WebGL2: six draw calls for a new picture, five for one that only glows on.

import { createTarget, createTexture, openContext, Program } from './gl.js';
import { STROKE_WORDS } from './packet.js';
import { HALO_PAIRS, ROW_STROKES, SHADERS } from './shaders.js';

/** @import { Target } from './gl.js' */
/** @import { Constants, Optics } from './optics.js' */
/** @import { Frame } from './scene.js' */

export class Phosphor {
  /** It can show afterglow and flicker. */
  lingers = true;
  #gl;
  #constants;
  #programs;
  /** @type {Record<'power' | 'layers' | 'cells' | 'blurred', Target> | undefined} */
  #targets;
  /** @type {WebGLTexture | null} */
  #strokes = null;
  #rows = 0;
  /** @type {WebGLSync | null} */
  #fence = null;

  /**
   * @param {HTMLCanvasElement} canvas
   * @param {Constants} constants
   */
  constructor(canvas, constants) {
    const gl = openContext(canvas);
    if (!gl) throw new Error('The browser has stopped offering WebGL. Reload the page.');
    this.#gl = gl;
    this.#constants = constants;
    this.#programs = Object.fromEntries(Object.entries(SHADERS).map(([name, text]) => [name, new Program(gl, text)]));
    gl.bindBuffer(gl.ELEMENT_ARRAY_BUFFER, gl.createBuffer());
  }

  /** Whether the last frame is still being drawn. */
  get busy() {
    const gl = this.#gl;
    return this.#fence !== null && gl.getSyncParameter(this.#fence, gl.SYNC_STATUS) === gl.UNSIGNALED;
  }

  /**
   * @param {Frame} frame
   * @param {Optics} optics
   */
  draw(frame, optics) {
    const gl = this.#gl;
    if (gl.isContextLost()) return;
    const { power, layers, cells, blurred } = this.#fitTargets(optics.cell);
    const { flash, afterglow, decay, halo, glass, saturation } = this.#constants;
    const shares = decay.map(({ share }) => share);

    gl.enable(gl.BLEND);
    if (frame.changed) this.#excite(power, frame, optics);
    gl.blendColor(frame.kept[0], frame.kept[1], frame.kept[2], 0);
    gl.blendFunc(gl.ONE, gl.CONSTANT_COLOR);
    if (frame.kept.every((part) => part === 0)) gl.disable(gl.BLEND);
    const uptake = frame.kept.map((part) => 1 - part);
    this.#pass('glow', layers, { power: power.texture, uptake, flicker: frame.flicker, saturation });
    gl.disable(gl.BLEND);

    const size = [layers.width, layers.height];
    this.#pass('gather', cells, { layers: layers.texture, size, shares, cell: optics.cell });
    const kernel = { ...haloKernel(optics.spreads), size: [cells.width, cells.height] };
    this.#pass('blur', blurred, { ...kernel, cells: cells.texture, direction: [1, 0] });
    this.#pass('blur', cells, { ...kernel, cells: blurred.texture, direction: [0, 1] });
    this.#pass(
      'show',
      { ...layers, framebuffer: null },
      {
        layers: layers.texture,
        cells: cells.texture,
        extent: [cells.width * optics.cell, cells.height * optics.cell],
        halo: halo.map(({ share }) => share),
        shares,
        flash,
        afterglow,
        glass,
      },
    );
    gl.deleteSync(this.#fence);
    this.#fence = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0);
    gl.flush();
  }

  destroy() {
    this.#dropTargets();
    this.#gl.deleteTexture(this.#strokes);
  }

  /**
   * @param {keyof typeof SHADERS} name
   * @param {Target} target
   * @param {Parameters<Program['use']>[1]} uniforms
   */
  #pass(name, target, uniforms) {
    this.#programs[name].use(target, uniforms);
    this.#gl.drawArrays(this.#gl.TRIANGLES, 0, 3);
  }

  /**
   * @param {Target} power
   * @param {Frame} frame
   * @param {Optics} optics
   */
  #excite(power, { strokes, period }, { step, origin, gain, spot }) {
    const gl = this.#gl;
    const count = strokes.length / STROKE_WORDS;
    this.#programs.excite.use(power, {
      strokes: this.#upload(strokes),
      size: [power.width, power.height],
      unit: step,
      origin,
      gain: gain.map((factor) => factor / period),
      spot,
    });
    gl.clear(gl.COLOR_BUFFER_BIT);
    gl.blendFunc(gl.ONE, gl.ONE);
    gl.drawElements(gl.TRIANGLES, count * 6, gl.UNSIGNED_INT, 0);
  }

  /** @param {Uint32Array} words */
  #upload(words) {
    const gl = this.#gl;
    const width = ROW_STROKES * STROKE_WORDS;
    const rows = Math.floor(words.length / width);
    if (!this.#strokes || rows >= this.#rows) {
      this.#rows = 2 ** Math.ceil(Math.log2(rows + 1));
      gl.deleteTexture(this.#strokes);
      this.#strokes = createTexture(gl, gl.R32UI, width, this.#rows, gl.NEAREST);
      gl.bufferData(gl.ELEMENT_ARRAY_BUFFER, quadCorners(this.#rows * ROW_STROKES), gl.STATIC_DRAW);
    }
    gl.bindTexture(gl.TEXTURE_2D, this.#strokes);
    const rest = words.length - rows * width;
    const { TEXTURE_2D, RED_INTEGER, UNSIGNED_INT } = gl;
    if (rows > 0) gl.texSubImage2D(TEXTURE_2D, 0, 0, 0, width, rows, RED_INTEGER, UNSIGNED_INT, words, 0);
    if (rest > 0) gl.texSubImage2D(TEXTURE_2D, 0, 0, rows, rest, 1, RED_INTEGER, UNSIGNED_INT, words, rows * width);
    return this.#strokes;
  }

  /** @param {number} cell */
  #fitTargets(cell) {
    const gl = this.#gl;
    const { width, height } = gl.canvas;
    if (this.#targets?.power.width === width && this.#targets.power.height === height) return this.#targets;
    this.#dropTargets();
    const coarse = () => createTarget(gl, Math.ceil(width / cell), Math.ceil(height / cell));
    const fine = () => createTarget(gl, width, height);
    this.#targets = { power: fine(), layers: fine(), cells: coarse(), blurred: coarse() };
    return this.#targets;
  }

  #dropTargets() {
    for (const { texture, framebuffer } of Object.values(this.#targets ?? {})) {
      this.#gl.deleteFramebuffer(framebuffer);
      this.#gl.deleteTexture(texture);
    }
  }
}

/**
 * The indices of two triangles for each of `count` quads.
 * @param {number} count
 */
function quadCorners(count) {
  const corners = [0, 1, 2, 2, 1, 3];
  return new Uint32Array(count * 6).map((_, index) => Math.floor(index / 6) * 4 + corners[index % 6]);
}

/**
 * Weights for both halos, where one filtered sample between two cells stands for the pair.
 * @param {number[]} spreads In cells.
 */
function haloKernel(spreads) {
  const [near, far] = spreads.map((spread) => {
    const bell = Array.from({ length: 2 * HALO_PAIRS + 1 }, (_, cell) => Math.exp(-0.5 * (cell / spread) ** 2));
    const total = 2 * bell.reduce((sum, weight) => sum + weight) - bell[0];
    return bell.map((weight) => weight / total);
  });
  const taps = [];
  for (let cell = 1; cell < 2 * HALO_PAIRS; cell += 2) {
    const [first, second] = [near[cell] + far[cell], near[cell + 1] + far[cell + 1]];
    taps.push(near[cell] + near[cell + 1], far[cell] + far[cell + 1], cell + second / (first + second || 1));
  }
  return { middle: [near[0], far[0]], taps };
}
