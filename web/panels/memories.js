// The TA 22's three memories beside its screen, and the commands that move text between them.

import { clamp, element, setText } from '../lib/dom.js';
import { word } from '../lib/words.js';
import { plate, pushButton, row } from '../widgets/controls.js';

export const stylesheet = 'memories.css';

/** @typedef {import('../lib/link.js').MemoriesCommand} Command */
/** @typedef {import('../lib/link.js').Ta22Panel & {host: import('../lib/link.js').MemoriesPanel}} State */
/** @typedef {{line?: number, position?: number, length?: number}} Operands */

const MOST_OPERAND = 127;

/** @type {Partial<Record<Command, string>>} */
const EFFECTS = {
  next_page: 'The program has written in its own memory. The screen knows nothing of that until BBS.',
  bbs: 'The image memory was copied to the main memory. A message in the submemory stays on top.',
  bcz: 'One line of the image memory was copied to the main memory.',
  dis: 'The message went to the submemory. It hides the main memory, and does not harm it.',
  del: 'That part of the submemory is empty again, and the main memory shows through.',
  put: 'Type now, and end with START 1. Each key goes to the image memory and to the main memory.',
  close: "The card's memories are cleared. The image memory is the program's, and is kept.",
  open: 'The display is open, and blank until BBS.',
};

/** @type {Record<string, string>} */
const ERRORS = {
  GA: 'Error GA: the card has no such command.',
  GJ: "Error GJ: the address is outside the program's memory.",
  DC: 'Error DC: the communication area is wrong.',
  DM: 'Error DM: that is beyond the screen, or beyond the image memory.',
  DO: 'Error DO: the display is closed. Give OPEN first.',
};

/**
 * @param {string} title
 * @param {string} detail
 */
function memory(title, detail) {
  const text = element('pre');
  const caption = element('figcaption', {}, element('b', {}, word(title)), ' ', word(detail));
  let shown = '';
  return {
    element: element('figure', { class: 'memory' }, text, caption),
    /** Marks the places that have changed. @param {string[]} lines */
    set(lines) {
      const now = lines.join('\n');
      if (now === shown) return;
      const before = [...shown];
      const cell = (/** @type {string} */ character, /** @type {number} */ index) =>
        character === '\n' ? character : element(shown && character !== before[index] ? 'mark' : 'span', {}, character);
      text.replaceChildren(...[...now].map(cell));
      shown = now;
    },
  };
}

/**
 * @param {string} label
 * @param {number} value
 */
function operand(label, value) {
  const input = element('input', { type: 'number', min: 0, max: MOST_OPERAND, value, 'aria-label': word(label) });
  const read = () => clamp(Math.round(input.valueAsNumber) || 0, 0, MOST_OPERAND);
  /** A kiosk may have no keyboard. @type {(sign: string, by: number) => HTMLElement} */
  const step = (sign, by) => {
    const button = element('button', { type: 'button', 'aria-label': `${word(label)} ${sign}` }, sign);
    button.addEventListener('click', () => {
      input.valueAsNumber = clamp(read() + by, 0, MOST_OPERAND);
    });
    return button;
  };
  const stepper = element('div', { class: 'stepper' }, step('−', -1), input, step('+', 1));
  const engraving = element('span', { class: 'engraving', 'aria-hidden': 'true' }, word(label));
  return { element: element('div', { class: 'control' }, stepper, engraving), read };
}

/**
 * @param {import('./panel.js').Context} context
 * @returns {import('./panel.js').Panel}
 */
export function createPanel({ desk, layer, send }) {
  const image = memory('Image memory', 'in the program');
  const main = memory('Main memory', 'on the card');
  const sub = memory('Submemory', 'on the card, on top');
  const memories = element('div', { class: 'memories' }, image.element, main.element, sub.element);
  layer.closest('.stage')?.prepend(memories);
  new MutationObserver(() => {
    memories.hidden = desk.hidden;
  }).observe(desk, { attributeFilter: ['hidden'] });

  const [line, position, length] = [operand('Line', 6), operand('Position', 10), operand('Length', 22)];
  /** @type {Map<Command, ReturnType<typeof pushButton>>} */
  const lamps = new Map();
  /** @type {(label: string, command: Command, wrong?: Operands) => ReturnType<typeof pushButton>} */
  function button(label, command, wrong) {
    const give = () =>
      send('give', { command, line: line.read(), position: position.read(), length: length.read(), ...wrong });
    const made = pushButton({ label, colour: wrong ? 'red' : 'white', onPress: give });
    if (!wrong) lamps.set(command, made);
    return made;
  }
  const statement = element('code');
  const effect = element('span', {}, word('The program has given OPEN and BBS. Choose what it does next.'));
  const outcome = element('p', { class: 'outcome', role: 'status' }, statement, ' ', effect);
  desk.append(
    plate(
      'Commands',
      { class: 'commands' },
      row(
        button('New page', 'next_page'),
        button('BBS', 'bbs'),
        button('DIS', 'dis'),
        button('DEL', 'del'),
        button('PUT', 'put'),
      ),
      outcome,
      row(line, position, length),
      row(button('BCZ', 'bcz'), button('CLOSE', 'close'), button('OPEN', 'open')),
    ),
    plate(
      'Wrong commands',
      { class: 'commands' },
      row(
        button('DIS on line 13', 'dis', { line: 13 }),
        button('PUT on line 12', 'put', { line: 12 }),
        button('DIS from afar', 'too_far', {}),
        button('No such code', 'no_such_code', {}),
      ),
    ),
  );

  return {
    /** @param {State} state */
    update({ host, ...card }) {
      image.set(host.image);
      main.set(card.main);
      sub.set(card.sub);
      const { given } = host;
      for (const [command, lamp] of lamps) lamp.set(command === given?.command);
      if (!given) return;
      const hasEnded = given.command === 'put' && !card.busy;
      const said = hasEnded ? 'A start key has ended the PUT. The program can now read what was typed.' : undefined;
      setText(statement, given.statement);
      setText(effect, word((given.error ? ERRORS[given.error] : (said ?? EFFECTS[given.command])) ?? ''));
      outcome.classList.toggle('refused', given.error !== null);
    },
  };
}
