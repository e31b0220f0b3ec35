// Keeps a slow graphics processor from starving the page: first it rests between frames, then it asks for fewer pixels.

/** A frame that takes longer than this is followed by a rest as long as itself. */
const SLOW_MS = 40;
const LONGEST_REST_MS = 400;
/** So many slow frames in a row cost resolution. */
const PATIENCE = 6;
const SHRINK = 0.7;
/** After this long without a frame, a still picture is worth drawing at full resolution. */
export const QUIET_MS = 1500;

export class Governor {
  /** The part of the full resolution to draw at. */
  scale = 1;
  /** @type {number | undefined} */
  #began;
  #restUntil = 0;
  #slowFrames = 0;
  /** A running mean of the time that a frame takes, which is never less than the monitor's period. */
  #meanMs = 1000 / 60;

  /** Seconds from frame to frame. */
  get monitorPeriod() {
    return this.#meanMs / 1000;
  }

  /**
   * Whether a frame may be drawn. Ask in every animation frame until it may.
   * @param {number} now
   * @param {boolean} busy Whether the last frame is still being drawn.
   */
  allows(now, busy) {
    if (busy) return false;
    if (this.#began !== undefined) {
      const took = Math.min(now - this.#began, LONGEST_REST_MS);
      this.#began = undefined;
      this.#meanMs += (took - this.#meanMs) / 16;
      this.#slowFrames = took > SLOW_MS ? this.#slowFrames + 1 : 0;
      if (took > SLOW_MS) this.#restUntil = now + took;
      if (this.#slowFrames === PATIENCE) {
        this.#slowFrames = 0;
        this.scale *= SHRINK;
      }
    }
    return now >= this.#restUntil;
  }

  /** @param {number} now */
  begin(now) {
    this.#began = now;
  }

  /** Nothing has moved for a while. */
  relax() {
    this.scale = 1;
    this.#slowFrames = 0;
  }
}
