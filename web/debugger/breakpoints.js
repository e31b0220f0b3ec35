// Breakpoints. The machine keeps them, for everyone who is debugging it; this is a view of them.

import { element } from '../lib/dom.js';
import { notify } from '../lib/notices.js';
import { checkbox } from './choices.js';
import { addressesOf, spansOf } from './listing.js';

/**
 * @param {import('./format.js').Notation} notation
 * @param {(change: {addresses?: number[], pen_hit?: boolean}) => void} change
 */
export function breakpointView(notation, change) {
  /** @type {number[]} */
  let addresses = [];
  /** What was typed stays, to be corrected, until the machine has taken it. @type {number | undefined} */
  let asked;
  const penHit = checkbox('a pen hit', (on) => change({ pen_hit: on }));
  const entry = element('input', {
    type: 'text',
    size: 8,
    placeholder: 'address',
    'aria-label': 'Break at an address',
  });
  entry.title = `Type ${notation.example}, then Enter`;
  entry.addEventListener('keydown', ({ key }) => {
    if (key !== 'Enter') return;
    const address = notation.read(entry.value.trim());
    if (address === undefined) return notify(`A breakpoint needs ${notation.example}.`);
    asked = address;
    change({ addresses: [...addresses, address] });
  });
  const chips = element('span', { class: 'chips' });

  /** @param {number} address */
  function chip(address) {
    const text = notation.write(address);
    const button = element('button', { type: 'button', 'aria-label': `Clear the breakpoint at ${text}` }, `${text} ×`);
    button.addEventListener('click', () => change({ addresses: addresses.filter((other) => other !== address) }));
    return button;
  }

  return {
    element: element('div', { class: 'strip' }, element('span', {}, 'Break on'), penHit.element, entry, chips),
    /** @param {{addresses: number[], pen_hit: boolean}} set */
    update(set) {
      penHit.input.checked = set.pen_hit;
      if (String(set.addresses) !== String(addresses)) chips.replaceChildren(...set.addresses.map(chip));
      addresses = set.addresses;
      if (asked === undefined || !addresses.includes(asked)) return;
      if (notation.read(entry.value.trim()) === asked) entry.value = '';
      asked = undefined;
    },
    /** @param {import('./listing.js').Line} line */
    toggle(line) {
      const inLine = addressesOf(line);
      const [first] = spansOf(line);
      if (addresses.some(inLine)) change({ addresses: addresses.filter((address) => !inLine(address)) });
      else if (first) change({ addresses: [...addresses, first[0]] });
    },
  };
}
