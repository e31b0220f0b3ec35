// What to type, once the paper shows that the tape is Xerox's diagnostic library.

import { element } from '../lib/dom.js';

const LIBRARY = /SIGMA +5-7 DIAGNOSTIC LIBRARY/;
const DIAGNOSTIC = '7580 GRAPHIC DISPLAY DIAGNOSTIC';
const PATTERNS = 15;
const NUDGE_MS = 1000;
/** It tells the diagnostic where the display's interrupts are, and makes it forget the last test. */
const INIT = 'INIT,60\n';

const PROGRAMS = {
  'GRAPH DISPL': "the display's patterns and tests",
  '5 AUTO': 'a test of the processor, which runs for ever and prints any errors',
  '5 SUFFIX': 'its second part',
};

const TESTS = {
  DKE: "Click the tube, and type on the display's keyboard.",
  DFS: 'Set function switches, then press STORE to see their bits.',
  CURS: 'Press the cursor keys.',
  ELGH: 'Shoot lines, points and letters away.',
  DLGH: 'Hold the trigger: the raster finds the gun, and leaves dots.',
  NRAS: 'Shoot the text or the dark, once: it says which it hit.',
};

/** @param {import('./panel.js').Context} context */
export function libraryGuide({ send }) {
  let atPrompt = false;
  /** What to type when the prompt comes. */
  let waiting = '';

  let nudging = 0;

  /** @param {string} text */
  function type(text) {
    atPrompt = false;
    send('sigma_type', { text });
  }

  /** @param {string} text */
  function direct(text) {
    if (atPrompt) return type(INIT + text);
    waiting = INIT + text;
    send('sigma_panel', { interrupt: true });
    // In the middle of a line it takes no notice of INTERRUPT, and a slash ends any line.
    clearTimeout(nudging);
    nudging = setTimeout(() => waiting && type('/'), NUDGE_MS);
  }

  /** @type {(label: string, press: () => void) => HTMLElement} */
  function button(label, press) {
    const made = element('button', { type: 'button' }, label);
    // A double click would type it twice.
    made.addEventListener('click', (event) => event.detail < 2 && press());
    return made;
  }

  /** @type {(table: Record<string, string>, press: (name: string) => void) => HTMLElement} */
  const list = (table, press) =>
    element(
      'dl',
      {},
      ...Object.entries(table).flatMap(([name, what]) => [
        element(
          'dt',
          {},
          button(name, () => press(name)),
        ),
        element('dd', {}, what),
      ]),
    );

  /** @param {string} text */
  const typed = (text) => element('kbd', {}, text);
  const patterns = Array.from({ length: PATTERNS }, (_, index) =>
    button(`${index + 1}`, () => direct(`FPD,${index + 1}\n`)),
  );
  const choosing = element(
    'div',
    {},
    element('p', {}, "This is Xerox's diagnostic library. Type a program's name and Return, or press one:"),
    list(PROGRAMS, (name) => type(`${name}\n`)),
  );
  const testing = element(
    'div',
    {},
    element('p', {}, 'Type ', typed(INIT.trim()), ' first. Then ', typed('FPD,1'), ' shows a pattern. Or press one:'),
    element('p', { class: 'patterns' }, ...patterns),
    element(
      'p',
      {},
      ...['For a test, type ', typed('CLR'), ' and Return, then send ', typed('DKE RETN/'), ' with no Return. '],
      'INTERRUPT ends a test, and / a line that went wrong. Or press one:',
    ),
    list(TESTS, (name) => direct(`CLR\n${name} RETN/`)),
  );
  const elsewhere = element('p', {}, 'LOAD goes back to the library.');
  const guide = element('div', { class: 'sigma-guide', hidden: true }, choosing, testing, elsewhere);
  let [isLibrary, isDiagnostic, length] = [false, false, 0];

  return {
    element: guide,
    /** @param {string} paper */
    update(paper) {
      // The titles roll off the end of a long paper, and only a short one has begun again.
      if (paper.length < length / 2) [isLibrary, isDiagnostic] = [false, false];
      length = paper.length;
      isLibrary ||= LIBRARY.test(paper);
      isDiagnostic ||= paper.includes(DIAGNOSTIC);
      guide.hidden = !isLibrary;
      testing.hidden = !isDiagnostic;
      choosing.hidden = isDiagnostic || !/\n-[^\n]*$/.test(paper.slice(-80));
      elsewhere.hidden = !choosing.hidden || isDiagnostic || /\n-.*\n$/.test(paper.slice(-80));
      atPrompt = paper.endsWith('$');
      if (!isDiagnostic) waiting = '';
      if (!atPrompt || !waiting) return;
      type(waiting);
      waiting = '';
    },
  };
}
