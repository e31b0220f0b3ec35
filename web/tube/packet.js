// A machine's binary messages, as crates/phosphor/src/packet.rs writes them.

const VERSION = 1;
const HEADER_BYTES = 16;
const FORMS = /** @type {const} */ (['picture', 'repeat', 'still']);

/** A stroke is three words: its start, its end, and its energy, phase and kind. */
export const STROKE_WORDS = 3;
/** The coordinate of a point that is one face's width from the centre. */
export const FULL_SCALE = 32767;

/**
 * @typedef {object} Packet
 * @property {typeof FORMS[number]} form
 * @property {number} period Seconds from one refresh to the next.
 * @property {number} time Emulated seconds.
 * @property {Uint32Array} strokes A view of the message, not a copy.
 */

/**
 * @param {ArrayBuffer} message
 * @returns {Packet}
 */
export function readPacket(message) {
  const header = new DataView(message, 0, HEADER_BYTES);
  if (header.getUint8(0) !== VERSION)
    throw new Error('This page and its machine are of different versions. Reload it.');
  return {
    form: FORMS[header.getUint8(1)],
    period: header.getFloat32(4, true),
    time: header.getFloat64(8, true),
    strokes: new Uint32Array(message, HEADER_BYTES),
  };
}

/**
 * The microseconds of normal beam current in a stroke's third word, whose low half is a 16-bit float.
 * @param {number} word
 */
export function energyOf(word) {
  const exponent = (word >> 10) & 0x1f;
  const fraction = (word & 0x3ff) / 0x400;
  return exponent === 0 ? fraction * 2 ** -14 : (1 + fraction) * 2 ** (exponent - 15);
}

/** @param {number} word A stroke's third word. */
export const isCharacter = (word) => (word & 0x10000) !== 0;
