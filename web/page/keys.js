// The console's keys as this page holds them. Pointer, typing and shortcuts all come through here, so that one call
// releases everything and the drawn keys move whoever presses them.

const FLASH_MS = 120;

/**
 * How a drawn key works. `tap`: one tap for each press. `hold`: down while pressed. `latch`: down at one press and up at
 * the next, for a key that has to be held together with another, which one pointer cannot do.
 * @typedef {'tap' | 'hold' | 'latch'} Mode
 */

export class Keys {
  #send;
  /** @type {Set<string>} */
  #held = new Set();
  /** @type {Map<string, {mode: Mode, buttons: HTMLElement[]}>} */
  #drawn = new Map();
  /** Milliseconds between taps, for the keys that repeat while they are held. @type {Map<string, number>} */
  repeats = new Map();
  /** The timers of those that are held. @type {Set<number>} */
  #repeating = new Set();

  /** @param {(key: string, action: 'tap' | 'down' | 'up') => void} send */
  constructor(send) {
    this.#send = send;
  }

  /**
   * Makes `button` move with `key`.
   * @param {string} key
   * @param {HTMLElement} button
   * @param {Mode} mode
   */
  attach(key, button, mode) {
    this.#drawn.set(key, { mode, buttons: [...this.buttons(key), button] });
  }

  /**
   * @param {string} key
   * @returns {HTMLElement[]}
   */
  buttons(key) {
    return this.#drawn.get(key)?.buttons ?? [];
  }

  /** @param {string} key */
  tap(key) {
    this.#send(key, 'tap');
    this.#show(key, true);
    setTimeout(() => this.#show(key, this.#held.has(key)), FLASH_MS);
  }

  /** @param {string} key */
  down(key) {
    if (this.#held.has(key)) return;
    this.#held.add(key);
    this.#send(key, 'down');
    this.#show(key, true);
  }

  /** @param {string} key */
  up(key) {
    if (!this.#held.delete(key)) return;
    this.#send(key, 'up');
    this.#show(key, false);
  }

  /**
   * Does what a finger on the drawn key does.
   * @param {string} key
   * @returns {() => void} what lifting the finger does
   */
  press(key) {
    const period = this.repeats.get(key);
    if (period) return this.#repeat(key, period);
    const mode = this.#drawn.get(key)?.mode ?? 'hold';
    if (mode === 'tap') this.tap(key);
    else if (mode === 'latch' && this.#held.has(key)) this.up(key);
    else this.down(key);
    return () => mode === 'hold' && this.up(key);
  }

  /**
   * Holds several keys together.
   * @param {string[]} chord
   * @returns {() => void} what releases them
   */
  pressChord(chord) {
    for (const key of chord) this.down(key);
    return () => {
      for (const key of chord.toReversed()) this.up(key);
    };
  }

  releaseAll() {
    for (const key of [...this.#held].reverse()) this.up(key);
    for (const timer of this.#repeating) clearInterval(timer);
    this.#repeating.clear();
  }

  /**
   * A computer's own auto-repeat starts late, and serves only the last key pressed.
   * @param {string} key
   * @param {number} period
   */
  #repeat(key, period) {
    const timer = setInterval(() => this.tap(key), period);
    this.#repeating.add(timer);
    this.tap(key);
    return () => {
      clearInterval(timer);
      this.#repeating.delete(timer);
    };
  }

  /**
   * @param {string} key
   * @param {boolean} down
   */
  #show(key, down) {
    for (const button of this.buttons(key)) {
      button.classList.toggle('down', down);
      if (this.#drawn.get(key)?.mode === 'latch') button.ariaPressed = String(down);
    }
  }
}
