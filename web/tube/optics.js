// From a tube's constants and its knobs to pixels. crates/phosphor/src/optics.rs does the same for `lightpen render`.

import { FULL_SCALE } from './packet.js';

/** @typedef {import('../lib/link.js').Tube} Constants */

/**
 * @typedef {object} Knobs
 * @property {number} brightness A factor on all light.
 * @property {number} vector A factor on lines and points.
 * @property {number} character A factor on characters.
 * @property {number} focus From 0, sharp, to 1.
 * @property {number} gainX A factor on the picture's width.
 * @property {number} gainY
 * @property {number} positionX A shift, in device units.
 * @property {number} positionY
 */

/** @type {Readonly<Knobs>} */
export const NORMAL_KNOBS = {
  brightness: 1,
  vector: 1,
  character: 1,
  focus: 0,
  gainX: 1,
  gainY: 1,
  positionX: 0,
  positionY: 0,
};

/** How many times wider the spot is when it is fully out of focus. */
const WORST_FOCUS = 5;

/**
 * Pixels in a device unit, when the face is fitted into a box.
 * @param {Constants} constants
 * @param {{width: number, height: number}} box
 */
export const fit = ({ face }, box) => Math.min(box.width / face.width, box.height / face.height);

/**
 * @param {Constants} constants
 * @param {Knobs} knobs
 * @param {{width: number, height: number}} size In pixels.
 */
export function opticsOf(constants, knobs, size) {
  const { pixel_blur: blur, small_picture_boost: boostPower } = constants.viewing;
  const scale = fit(constants, size);
  const sharp = Math.hypot(constants.spot * scale, blur);
  const boost = (sharp / (constants.spot * scale)) ** boostPower;
  const usualFlux = constants.refresh_hz / constants.writing_speed / (Math.sqrt(2 * Math.PI) * constants.spot);
  const gain = (knobs.brightness * boost * constants.exposure * scale ** 2) / usualFlux;
  const step = (scale * constants.face.width) / FULL_SCALE;
  // The halo is worked out on a grid of cells, which itself blurs it by half a cell.
  const cell = 2 * Math.ceil((constants.halo[0].spread * scale) / 4);
  return {
    /** Pixels in a unit of a packet's coordinates, in x and y. */
    step: [step * knobs.gainX, step * knobs.gainY],
    /** The pixel at the origin of a packet's coordinates, from the lower left. */
    origin: [size.width / 2 + knobs.positionX * scale, size.height / 2 + knobs.positionY * scale],
    /** The spot's standard deviation in pixels. */
    spot: Math.hypot(constants.spot * scale * WORST_FOCUS ** knobs.focus, blur),
    /** Light times square pixels for each microsecond a second of beam, for vectors and for characters. */
    gain: [gain * knobs.vector, gain * knobs.character],
    cell,
    /** Each halo's standard deviation in cells. */
    spreads: constants.halo.map(({ spread }) => Math.sqrt(Math.max(((spread * scale) / cell) ** 2 - 0.25, 0.01))),
  };
}

/** @typedef {ReturnType<typeof opticsOf>} Optics */

/**
 * From light to a pixel's value between 0 and 1. It never clips, so brighter is always brighter.
 * @param {number} light
 */
export const tone = (light) => Math.sqrt(1 - 1 / (1 + light + light * light));
