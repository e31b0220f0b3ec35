// The choice among a deck's order programs.

import { element } from '../lib/dom.js';

/** @typedef {import('../lib/link.js').Programs} Programs */

/** @param {import('../lib/connection.js').Send} send */
export function programChooser(send) {
  const menu = element('select');
  menu.addEventListener('change', () => send('choose_program', { program: menu.selectedIndex + 1 }));
  const caption = element('span', { class: 'engraving' }, 'Order program');
  const chooser = element('label', { class: 'programs', hidden: true }, caption, menu);
  let shown = '';
  return {
    element: chooser,
    /** @param {Programs | null | undefined} programs */
    update(programs) {
      chooser.hidden = !programs;
      // Lamps change more often than this, and must not close the menu.
      if (!programs || shown === JSON.stringify(programs)) return;
      shown = JSON.stringify(programs);
      menu.replaceChildren(...programs.names.map((name, index) => element('option', {}, `${index + 1}: ${name}`)));
      menu.selectedIndex = programs.chosen - 1;
    },
  };
}
