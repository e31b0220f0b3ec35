// Decides what each frame shows, and when none is needed.
//
// A refresh lights the tube evenly for its whole period, as the eye sees it. Showing each stroke only in the monitor's
// frame that it fell in would beat against the monitor's rate.

/** @import { Constants } from './optics.js' */
/** @import { Packet } from './packet.js' */

/**
 * @typedef {object} Frame
 * @property {Uint32Array} strokes
 * @property {number} period
 * @property {boolean} changed Whether the strokes must be drawn again.
 * @property {number[]} kept How much of each of the afterglow's exponentials is left from the frame before.
 * @property {number[]} flicker The phasor of the strokes that are now at their brightest; its length is the depth.
 */

/** The least change in the afterglow that is worth a frame, on the screen's scale from 0 to 1. */
const VISIBLE_STEP = 0.005;
/** The afterglow has settled when it is this near its end. */
const SETTLED = 1e-4;

export class Scene {
  #decay;
  #viewing;
  /** @type {Uint32Array} */
  #strokes = new Uint32Array();
  #period = 1;
  /** @type {number | undefined} The emulated time of the last packet. */
  #time;
  #still = false;
  #changed = true;
  /** Whether the next frame forgets the afterglow and shows the picture as if it had always been there. */
  #afresh = true;
  /** Seconds by which the afterglow is behind. */
  #elapsed = 0;
  /** How far each exponential may still be from where the picture will take it. */
  #unsettled = [0, 0, 0];
  #flickering = false;
  #flickerPhase = 0;

  /** @param {Constants} constants */
  constructor({ decay, viewing }) {
    this.#decay = decay;
    this.#viewing = viewing;
  }

  /** Whether frames may be needed even if no packet comes. */
  get moving() {
    return this.#flickering || (this.#strokes.length === 0 && this.#residue(this.#unsettled) > 0);
  }

  /** @param {Packet} packet */
  feed({ form, period, time, strokes }) {
    const still = form === 'still';
    if (still || this.#still || this.#time === undefined || time < this.#time) this.#afresh = true;
    // By the machine's clock, each place that a moving thing passes gets the same afterglow, whatever the monitor does.
    else if (!this.moving) this.#elapsed += this.#strokes.length > 0 ? time - this.#time : period;
    if (form !== 'repeat') this.#strokes = strokes;
    this.#changed ||= form !== 'repeat' || (period !== this.#period && this.#strokes.length > 0);
    this.#period = period;
    this.#time = time;
    this.#still = still;
  }

  /**
   * Has the strokes drawn again, because the knobs have moved; or `afresh`, because the old light is gone.
   * @param {boolean} afresh
   */
  redraw(afresh) {
    this.#changed = true;
    this.#afresh ||= afresh;
  }

  /**
   * The next frame, or null if it would look like the last.
   * @param {object} moment
   * @param {number} moment.seconds Since this was last asked.
   * @param {boolean} moment.authentic
   * @param {number} moment.monitorPeriod Seconds from frame to frame.
   * @param {boolean} moment.force
   * @returns {Frame | null}
   */
  next({ seconds, authentic, monitorPeriod, force }) {
    if (this.moving) this.#elapsed += seconds;
    const wasFlickering = this.#flickering;
    const flicker = this.#flicker(authentic, monitorPeriod);
    const changed = this.#changed;
    const before = changed || wasFlickering ? [1, 1, 1] : this.#unsettled;
    let kept = this.#decay.map(({ seconds }) => Math.exp(-this.#elapsed / seconds));
    const left = () => before.map((part, term) => part * kept[term]);
    if (this.#afresh || !authentic || this.#residue(left()) < SETTLED) kept = [0, 0, 0];

    const [from, to] = [before, left()].map((parts) => Math.sqrt(this.#residue(parts)));
    const visible = from - to > VISIBLE_STEP || (from > 0 && to === 0);
    if (!(changed || visible || wasFlickering || this.#flickering || force)) return null;
    this.#unsettled = left();
    this.#elapsed = 0;
    this.#changed = false;
    this.#afresh = false;
    return { strokes: this.#strokes, period: this.#period, changed, kept, flicker };
  }

  /** @param {number[]} parts */
  #residue(parts) {
    return this.#decay.reduce((sum, { share }, term) => sum + share * parts[term], 0);
  }

  /**
   * @param {boolean} authentic
   * @param {number} monitorPeriod
   */
  #flicker(authentic, monitorPeriod) {
    const showable = authentic && monitorPeriod * this.#viewing.flicker_fps < 1;
    const [onset, deepest] = this.#viewing.flicker_hz;
    const depth = this.#viewing.deepest_flicker * Math.min((onset - 1 / this.#period) / (onset - deepest), 1);
    this.#flickering = showable && depth > 0 && !this.#still && this.#strokes.length > 0;
    if (!this.#flickering) return [0, 0];
    // A whole number of the monitor's frames to a cycle, so that the two cannot beat.
    this.#flickerPhase += (2 * Math.PI) / Math.max(Math.round(this.#period / monitorPeriod), 3);
    return [depth * Math.cos(this.#flickerPhase), depth * Math.sin(this.#flickerPhase)];
  }
}
