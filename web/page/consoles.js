// The ways from one console of a machine to its others.

import { backend, consoleUrl } from '../lib/backend.js';
import { element } from '../lib/dom.js';
import { holder, isPaired, showFrames } from '../lib/frames.js';
import { word } from '../lib/words.js';

/**
 * @param {string} machine
 * @param {number | string} first
 * @param {number | string} second
 */
export function showSideBySide(machine, first, second) {
  const urls = [consoleUrl(machine, first), consoleUrl(machine, second)];
  showFrames(urls, `${urls[0]}&${new URLSearchParams({ beside: String(second) })}`);
}

/** @param {import('../lib/link.js').Hello} hello */
export function consoleLinks({ machine, console: own, consoles, kiosk }) {
  const reach = holder ? 'anywhere' : backend.reach();
  const tooltips = { anywhere: undefined, 'new tab': 'Opens in a new tab', beside: 'Opens beside this one' };
  const links = consoles.map((number) => {
    const current = number === own;
    const link = element('a', { 'aria-current': current && 'page', 'aria-label': `Console ${number}` }, String(number));
    if (current && reach !== 'anywhere') return link;
    link.href = consoleUrl(machine, number);
    link.title = tooltips[reach] ?? '';
    if (reach === 'new tab') link.target = '_blank';
    link.addEventListener('click', (event) => {
      if (reach !== 'beside') return;
      event.preventDefault();
      showSideBySide(machine, own, number);
    });
    return link;
  });

  const title = 'Two consoles in this window: one person has the keyboard, and the other the pointer';
  const pair = element('button', { type: 'button', 'aria-pressed': String(isPaired), title }, 'Side by side');
  pair.addEventListener('click', () => {
    const alone = consoleUrl(machine, own);
    if (isPaired) showFrames([alone], alone);
    else showSideBySide(machine, own, consoles[(consoles.indexOf(own) + 1) % consoles.length]);
  });
  const caption = element(
    'span',
    { class: 'engraving', title: !kiosk && 'Open another, for a second person' },
    word('Console'),
  );
  return [caption, ...links, ...(kiosk ? [] : [pair])];
}
