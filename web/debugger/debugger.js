// The debugger panel. It keeps no state of the machine's: while it is open it asks again a few times a second, by the
// same link methods that a script has.

import { element, setText } from '../lib/dom.js';
import { reportUnlessOffline } from '../lib/notices.js';
import { breakpointView } from './breakpoints.js';
import { checkbox, choice } from './choices.js';
import { addressNotation } from './format.js';
import { addressesOf, Listing } from './listing.js';
import { Overlay } from './overlay.js';
import { budgetView, costView, logView, registerView } from './readouts.js';
import { transport } from './transport.js';

const POLL_MS = 300;
const INVITATION = 'Click a stroke to see what drew it. Point at a line to light its strokes.';

/** @typedef {import('./listing.js').Line} Line */

export class Debugger {
  #call;
  #notation;
  #overlay;
  #listing;
  #breakpoints;
  #transport = transport((method, params) => this.#act(method, params));
  #registers = registerView();
  #log = logView();
  #budget = budgetView();
  #costs = costView((number) => this.#showSourceLine(number).catch(reportUnlessOffline));
  #pointer = choice('The pointer', { inspect: 'Inspect', pen: 'Pen' }, () => this.#arrange());
  #text = choice('Listing of', { source: 'Source', memory: 'Live memory' }, () => this.#changeText());
  #tab = choice('Readout', { registers: 'Registers', log: 'Log', costs: 'Costs' }, () => this.#arrange());
  #explanation = element('pre', { class: 'explanation inviting', role: 'status' }, INVITATION);
  #open = false;
  #timer = 0;
  /** The refresh that is under way, for the next one to wait on. @type {Promise<unknown>} */
  #refreshing = Promise.resolve();
  /** @type {string | undefined} */
  #version;
  #wasLive = false;
  /** The time that the listing last scrolled for. */
  #followed = -1;

  /**
   * @param {HTMLElement} place
   * @param {Pick<import('../panels/panel.js').Context, 'hello' | 'tube' | 'layer' | 'call'>} context
   */
  constructor(place, { hello, tube, layer, call }) {
    this.#call = call;
    this.#notation = addressNotation(hello.device);
    this.#overlay = new Overlay(tube);
    this.#breakpoints = breakpointView(this.#notation, (change) => {
      if (change.pen_hit) this.#pointer.set('pen');
      this.#act('breakpoints', change).then(() => this.#arrange());
    });
    this.#listing = new Listing(this.#notation, {
      point: (line) => this.#point(line),
      choose: (line) => this.#choose(line, line.address).catch(reportUnlessOffline),
      toggleBreakpoint: (line) => this.#breakpoints.toggle(line),
    });
    const blanked = checkbox('Blanked moves', (on) => {
      this.#overlay.showsBlanked = on;
      this.#refresh();
    });
    /** @param {{element: HTMLElement}[]} parts */
    const strip = (...parts) => element('div', { class: 'strip spread' }, ...parts.map((part) => part.element));
    place.append(
      this.#transport.element,
      this.#breakpoints.element,
      strip(this.#text, blanked, this.#pointer),
      this.#listing.element,
      this.#explanation,
      this.#budget.element,
      strip(this.#tab),
      element('div', { class: 'readout' }, this.#registers.element, this.#log.element, this.#costs.element),
    );
    const glass = this.#overlay.element;
    layer.append(glass);
    glass.addEventListener('click', (event) => this.#pick(event).catch(reportUnlessOffline));
    glass.addEventListener('pointermove', (event) => this.#pointAtStroke(this.#overlay.addressAt(event)));
    glass.addEventListener('pointerleave', () => this.#point(undefined));
  }

  /** @param {boolean} open */
  setOpen(open) {
    this.#open = open;
    this.#arrange();
    if (open) return;
    // A machine left stopped, with nothing on the page to start it, would look broken.
    Promise.all([
      this.#call('breakpoints', { addresses: [], pen_hit: false }),
      this.#call('speed', { factor: 1 }),
      this.#call('resume'),
    ]).catch(reportUnlessOffline);
  }

  #arrange() {
    this.#overlay.element.hidden = !this.#open;
    this.#overlay.element.classList.toggle('inspecting', this.#pointer.value === 'inspect');
    this.#registers.element.hidden = this.#tab.value !== 'registers';
    this.#log.element.hidden = this.#tab.value !== 'log';
    this.#costs.element.hidden = this.#tab.value !== 'costs';
    this.#refresh();
  }

  /**
   * @template {import('../lib/connection.js').Method} M
   * @param {M} method
   * @param {import('../lib/connection.js').Params<M>} [params]
   */
  async #act(method, params) {
    await this.#call(method, params).catch(reportUnlessOffline);
    if (method === 'step' || method === 'seek') this.#log.clear();
    await this.#refresh();
  }

  /** Reads everything that is on show, after any reading that is under way, and again in a while. */
  #refresh() {
    this.#refreshing = this.#refreshing.then(async () => {
      clearTimeout(this.#timer);
      if (!this.#open) return;
      if (!document.hidden) await this.#read().catch(reportUnlessOffline);
      this.#timer = setTimeout(() => this.#refresh(), POLL_MS);
    });
    return this.#refreshing;
  }

  async #read() {
    const call = this.#call;
    const [clock, breakpoints, { registers, address, instruction }, profile] = await Promise.all([
      call('clock'),
      call('breakpoints'),
      call('registers'),
      call('profile'),
      this.#readListing(),
      this.#overlay.inUse && this.#readStrokes(),
      this.#tab.value === 'log' && this.#log.refresh(call),
    ]);
    this.#transport.update(clock);
    this.#breakpoints.update(breakpoints);
    this.#listing.setBreakpoints(breakpoints.addresses);
    this.#registers.update(registers);
    this.#budget.update(profile);
    this.#costs.update(profile);
    // At full speed the display is everywhere in its list at once.
    const watchable = clock.paused || clock.speed < 1;
    this.#transport.setProcessor(typeof instruction === 'number');
    const working = this.#transport.followsProcessor() ? (instruction ?? null) : address;
    const stoppedAt = clock.stopped && 'address' in clock.stopped ? clock.stopped.address : working;
    const isNewStop = clock.stopped && clock.now_us !== this.#followed;
    if (isNewStop && stoppedAt !== null && !this.#listing.lineAt(stoppedAt)) {
      // The host put it there, so only the live listing has it.
      this.#text.set('memory');
      await this.#readListing();
    }
    this.#listing.setCurrent(watchable ? stoppedAt : null, clock.now_us !== this.#followed);
    this.#followed = clock.now_us;
    this.#overlay.draw();
  }

  async #readListing() {
    const { live, version, lines } = await this.#call('listing', {
      live: this.#text.value === 'memory',
      unless: this.#version,
    });
    if (live) this.#text.set('memory');
    this.#version = version;
    if (!lines) return;
    this.#listing.setLines(lines);
    // Line numbers of another text mean nothing. Live memory changes all the time, and keeps its place.
    if (!live || !this.#wasLive) await this.#choose(undefined, undefined);
    this.#wasLive = live;
  }

  async #readStrokes() {
    this.#overlay.strokes = (await this.#call('picture')).strokes;
  }

  #changeText() {
    this.#choose(undefined, undefined);
    this.#refresh();
  }

  /** @param {Line | undefined} line */
  #point(line) {
    const wasInUse = this.#overlay.inUse;
    this.#overlay.pointed = line && addressesOf(line);
    if (wasInUse) this.#overlay.draw();
    else if (line) this.#refresh();
  }

  /** @param {number | undefined} address */
  #pointAtStroke(address) {
    this.#overlay.pointed = address === undefined ? undefined : (other) => other === address;
    this.#overlay.draw();
  }

  /** @param {MouseEvent} click */
  async #pick(click) {
    // What was lit under the pointer is what is meant, even if the picture has moved since.
    if (!this.#overlay.pointed) await this.#readStrokes();
    const address = this.#overlay.addressAt(click);
    if (address !== undefined && !this.#listing.lineAt(address)) {
      // The host put it there, so only the live listing has it.
      this.#text.set('memory');
      await this.#refresh();
    }
    await this.#choose(address === undefined ? undefined : this.#listing.lineAt(address), address);
  }

  /** @param {number} number */
  async #showSourceLine(number) {
    this.#text.set('source');
    await this.#refresh();
    await this.#choose(this.#listing.line(number), this.#listing.line(number)?.address);
  }

  /**
   * @param {Line | undefined} line
   * @param {number | undefined} address
   */
  async #choose(line, address) {
    this.#listing.choose(line);
    this.#overlay.chosen = line && addressesOf(line);
    this.#overlay.draw();
    this.#explanation.classList.toggle('inviting', address === undefined);
    if (address === undefined) return setText(this.#explanation, INVITATION);
    const { source, order } = await this.#call('explain', { address });
    /** @param {{text: string}} found */
    const squeeze = ({ text }) => text.trim().replace(/\s+/g, ' ');
    const inMemory = `At ${this.#notation.write(address)}: ${order ? squeeze(order) : 'nothing that the listing shows'}`;
    const inSource = source ? `Line ${source.number}: ${squeeze(source)}` : 'No line of the source put it there.';
    setText(this.#explanation, `${inMemory}\n${inSource}`);
  }
}
