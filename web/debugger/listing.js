// The listing. Only the rows in view exist, so that its length costs nothing.

import { clamp, element, setText } from '../lib/dom.js';

/** @typedef {import('../lib/link.js').ListingLine} Line */

/**
 * The stretches of memory that a line fills, as [address, length].
 * @param {Line | undefined} line
 * @returns {[number, number][]}
 */
export function spansOf(line) {
  return line?.address === undefined ? [] : [[line.address, line.length ?? 1], ...(line.repeats ?? [])];
}

/**
 * @param {Line | undefined} line
 * @returns {(address: number) => boolean}
 */
export function addressesOf(line) {
  const spans = spansOf(line);
  return (address) => spans.some(([start, length]) => address >= start && address < start + length);
}

/**
 * @typedef {object} Listeners
 * @property {(line: Line | undefined) => void} point The pointer is over this line, or over none.
 * @property {(line: Line) => void} choose
 * @property {(line: Line) => void} toggleBreakpoint
 */

export class Listing {
  #rows = element('div', { class: 'rows' });
  element = element('div', { class: 'listing', role: 'listbox', tabindex: 0, 'aria-label': 'Listing' }, this.#rows);
  #notation;
  #listeners;
  /** @type {Line[]} */
  #lines = [];
  /** @type {number[]} */
  #breakpoints = [];
  /** Line numbers, or 0 for none. */
  #chosen = 0;
  #current = 0;

  /**
   * @param {import('./format.js').Notation} notation
   * @param {Listeners} listeners
   */
  constructor(notation, listeners) {
    this.#notation = notation;
    this.#listeners = listeners;
    this.element.addEventListener('scroll', () => this.#draw());
    new ResizeObserver(() => this.#draw()).observe(this.element);
    this.element.addEventListener('pointermove', (event) => listeners.point(this.#lineUnder(event)));
    this.element.addEventListener('pointerleave', () => listeners.point(undefined));
    this.element.addEventListener('click', (event) => {
      const line = this.#lineUnder(event);
      if (!line) return;
      if (event.target instanceof Element && event.target.closest('.gutter')) listeners.toggleBreakpoint(line);
      else listeners.choose(line);
    });
    this.element.addEventListener('keydown', (event) => this.#onKey(event));
  }

  /** @param {Line[]} lines */
  setLines(lines) {
    this.#lines = lines;
    this.#rows.style.setProperty('--lines', String(lines.length));
    this.#rows.style.setProperty('--widest', String(lines.reduce((most, { text }) => Math.max(most, text.length), 0)));
    this.#draw();
  }

  /** @param {number[]} addresses */
  setBreakpoints(addresses) {
    this.#breakpoints = addresses;
    this.#draw();
  }

  /** @param {number} number */
  line(number) {
    return /** @type {Line | undefined} */ (this.#lines[number - 1]);
  }

  /** @param {number} address */
  lineAt(address) {
    return this.#lines.find((line) => line.address !== undefined && addressesOf(line)(address));
  }

  get chosen() {
    return this.line(this.#chosen);
  }

  /** @param {Line | undefined} line */
  choose(line) {
    this.#chosen = line?.number ?? 0;
    this.#reveal(this.#chosen);
  }

  /**
   * Marks the line that the display is working on.
   * @param {number | null} address
   * @param {boolean} reveal
   */
  setCurrent(address, reveal) {
    this.#current = address === null ? 0 : (this.lineAt(address)?.number ?? 0);
    this.#reveal(reveal ? this.#current : 0);
  }

  #rowHeight() {
    return this.#rows.getBoundingClientRect().height / this.#lines.length || 1;
  }

  /** @param {MouseEvent} event */
  #lineUnder({ clientY }) {
    return this.line(1 + Math.floor((clientY - this.#rows.getBoundingClientRect().top) / this.#rowHeight()));
  }

  /** @param {number} number */
  #reveal(number) {
    const { scrollTop, clientHeight } = this.element;
    const [top, bottom] = [number - 1, number].map((rows) => rows * this.#rowHeight());
    if (number > 0 && (top < scrollTop || bottom > scrollTop + clientHeight)) {
      this.element.scrollTop = top - clientHeight / 3;
    }
    this.#draw();
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    const page = Math.floor(this.element.clientHeight / this.#rowHeight());
    /** @type {Record<string, number>} */
    const moves = { ArrowUp: -1, ArrowDown: 1, PageUp: -page, PageDown: page, Home: -Infinity, End: Infinity };
    if (event.key in moves) {
      const line = this.line(clamp(this.#chosen + moves[event.key], 1, this.#lines.length));
      if (line) this.#listeners.choose(line);
    } else if (event.key === ' ' || event.key === 'Enter') {
      if (this.chosen) this.#listeners.toggleBreakpoint(this.chosen);
    } else {
      return;
    }
    event.preventDefault();
  }

  #draw() {
    const height = this.#rowHeight();
    const first = Math.floor(this.element.scrollTop / height);
    const shown = this.#lines.slice(first, first + Math.ceil(this.element.clientHeight / height) + 1);
    // Rows are reused: a click is lost if its row is replaced between the press and the release.
    while (this.#rows.childElementCount > shown.length) this.#rows.lastElementChild?.remove();
    while (this.#rows.childElementCount < shown.length) this.#rows.append(blankRow());
    this.#rows.style.setProperty('--first', String(first));
    for (const [index, line] of shown.entries()) this.#fill(this.#rows.children[index], line);
    const chosenIsShown = shown.some(({ number }) => number === this.#chosen);
    this.element.setAttribute('aria-activedescendant', chosenIsShown ? `line-${this.#chosen}` : '');
  }

  /**
   * @param {Element} row
   * @param {Line} line
   */
  #fill(row, line) {
    const [, number, address, text] = row.children;
    row.id = `line-${line.number}`;
    row.ariaSelected = String(line.number === this.#chosen);
    row.classList.toggle('current', line.number === this.#current);
    row.classList.toggle('placed', line.address !== undefined);
    row.classList.toggle('breakpoint', this.#breakpoints.some(addressesOf(line)));
    setText(number, String(line.number));
    setText(address, line.address === undefined ? '' : this.#notation.write(line.address));
    setText(text, line.text);
  }
}

function blankRow() {
  return element(
    'div',
    { class: 'row', role: 'option' },
    element('span', { class: 'gutter mark', title: 'Set or clear a breakpoint' }),
    element('span', { class: 'gutter number' }),
    element('span', { class: 'address' }),
    element('span', { class: 'text' }),
  );
}
