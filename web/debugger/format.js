// How the debugger writes addresses and times.

/** Bytes in a head band of the Digigraphic's drum. */
const BAND = 20_000;

/** @typedef {{example: string, write: (address: number) => string, read: (text: string) => number | undefined}} Notation */

/** @type {Notation} */
const HEXADECIMAL = {
  example: 'a hexadecimal address, such as 01A0',
  write: (address) => address.toString(16).toUpperCase().padStart(4, '0'),
  read(text) {
    const digits = text.match(/^(?:0x)?([0-9a-f]{1,8})$/i) ?? text.match(/^x'([0-9a-f]{1,8})'$/i);
    return digits ? Number.parseInt(digits[1], 16) : undefined;
  },
};

/** @type {Notation} */
const BAND_AND_BYTE = {
  example: 'a band and a byte, such as 0:1250',
  write: (address) => `${Math.floor(address / BAND)}:${address % BAND}`,
  read(text) {
    const [, band = '0', index] = text.match(/^(?:(\d):)?(\d{1,5})$/) ?? [];
    return Number(index) < BAND ? Number(band) * BAND + Number(index) : undefined;
  },
};

/** @param {string} device */
export function addressNotation(device) {
  return device === 'cdc270' ? BAND_AND_BYTE : HEXADECIMAL;
}

/**
 * A moment, to the microsecond.
 * @param {number} us
 */
export function moment(us) {
  return (us / 1e6).toFixed(6);
}

/** @param {number} us */
export function duration(us) {
  return us < 1000 ? `${us.toFixed(0)} µs` : `${(us / 1000).toFixed(1)} ms`;
}
