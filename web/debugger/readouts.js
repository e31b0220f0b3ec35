// What the debugger only reads: the registers, the log, and where a refresh's time goes.

import { element, setText } from '../lib/dom.js';
import { duration, moment } from './format.js';

/** @import { LineCost, PartCost, Profile, Register } from '../lib/link.js' */

const MOST_LOG_ROWS = 300;

/**
 * Gives `parent` one child for each item, reusing those it has so that focus and clicks survive an update.
 * @template Item
 * @param {HTMLElement} parent
 * @param {Item[]} items
 * @param {() => HTMLElement} make
 * @param {(child: HTMLElement, item: Item) => void} fill
 */
function fillWith(parent, items, make, fill) {
  while (parent.childElementCount > items.length) parent.lastElementChild?.remove();
  while (parent.childElementCount < items.length) parent.append(make());
  for (const [index, item] of items.entries()) fill(/** @type {HTMLElement} */ (parent.children[index]), item);
}

export function registerView() {
  const list = element('dl', { class: 'registers' });
  const make = () => element('div', {}, element('dt'), element('dd'));
  return {
    element: list,
    /** @param {Register[]} registers */
    update(registers) {
      fillWith(list, registers, make, ({ children: [term, definition] }, { name, value }) => {
        definition.classList.toggle('changed', term.textContent === name && definition.textContent !== value);
        setText(term, name);
        setText(definition, value);
      });
    },
  };
}

export function logView() {
  const list = element('ol', { class: 'log', tabindex: 0, 'aria-label': 'Host commands and interrupts' });
  let since = 0;
  function clear() {
    since = 0;
    list.replaceChildren();
  }
  return {
    element: list,
    clear,
    /** @param {import('../lib/connection.js').Call} call */
    async refresh(call) {
      const { entries, next } = await call('log', { since });
      // Time has gone back, past entries that are shown.
      if (next < since) return clear();
      since = next;
      const following = list.scrollTop + list.clientHeight >= list.scrollHeight - 4;
      for (const { t_us, console: number, text } of entries.slice(-MOST_LOG_ROWS)) {
        const where = element('span', { title: 'Console' }, String(number ?? ''));
        list.append(element('li', {}, element('time', {}, moment(t_us)), where, element('span', {}, text)));
      }
      while (list.childElementCount > MOST_LOG_ROWS) list.firstElementChild?.remove();
      if (following) list.scrollTop = list.scrollHeight;
    },
  };
}

/** The refresh's time against its budget, as a bar and a sentence. */
export function budgetView() {
  const bar = element('span', { class: 'budget-bar' });
  const words = element('span');
  const view = element('div', { class: 'budget' }, words, bar);
  return {
    element: view,
    /** @param {Profile} profile */
    update({ period_us, busy_us, budget_us }) {
      const over = period_us !== null && period_us > budget_us * 1.02;
      const whole = Math.max(busy_us, budget_us);
      bar.style.setProperty('--busy', String(busy_us / whole));
      bar.style.setProperty('--budget', String(budget_us / whole));
      view.classList.toggle('over', over);
      const rate = period_us === null ? 'no refresh of late' : `${(1e6 / period_us).toFixed(1)} refreshes a second`;
      const why = over && busy_us > budget_us ? ', so it flickers' : '';
      setText(words, `Drawing takes ${duration(busy_us)} of ${duration(budget_us)}: ${rate}${why}`);
    },
  };
}

/** @param {(line: number) => void} show goes to a line of the source */
export function costView(show) {
  const [parts, lines] = [element('div'), element('div')];
  function make() {
    const button = element('button', { type: 'button', class: 'cost' }, element('span'), element('span'));
    button.addEventListener('click', () => show(Number(button.value)));
    return button;
  }
  /**
   * @param {HTMLElement} list
   * @param {(LineCost | PartCost)[]} costs
   * @param {number} total
   */
  function fill(list, costs, total) {
    fillWith(list, costs, make, (button, cost) => {
      const { line, us } = cost;
      const words = 'label' in cost ? cost.label : cost.text?.trim().replace(/\s+/g, ' ');
      const name = line === null ? '(not in the source)' : words || '(the start)';
      Object.assign(button, { value: line ?? '', disabled: line === null });
      button.style.setProperty('--share', String(us / total));
      setText(button.children[0], name);
      setText(button.children[1], duration(us));
    });
  }
  /** @param {string} text */
  const heading = (text) => element('h3', { class: 'engraving' }, text);
  return {
    element: element('div', { class: 'costs' }, heading('From label to label'), heading('Single lines'), parts, lines),
    /** @param {Profile} profile */
    update(profile) {
      fill(parts, profile.parts, profile.busy_us);
      fill(lines, profile.lines, profile.busy_us);
    },
  };
}
