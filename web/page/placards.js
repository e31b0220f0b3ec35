// What each placard says. Every fact about the hardware is from the manual that it names.

/**
 * @param {{purpose: string, working: string, figures: [string, string][], original: string, reconstructed: string,
 *   ours: string, source: string}} parts
 * @returns {import('./placard.js').Section[]}
 */
const placard = ({ purpose, working, figures, original, reconstructed, ours, source }) => [
  { heading: 'What it was for', text: purpose },
  { heading: 'How it worked', text: working },
  { heading: 'In figures', rows: figures },
  {
    heading: 'What you see here',
    rows: [
      ['Original', original],
      ['Reconstructed', reconstructed],
      ['Ours', ours],
    ],
  },
  { heading: 'Source', text: `${source} Nothing here has been compared with a working machine.` },
];

/** By device. @type {Record<string, import('./placard.js').Section[]>} */
export const PLACARDS = {
  ibm2250: placard({
    purpose:
      'A graphics console for the System/360. IBM offered it for design work in science and engineering, where the ' +
      'user made and changed drawings on the screen itself, and for showing business figures as pictures.',
    working:
      'The beam drew each line from end to end, as a pen would. The picture was a small program in the memory of ' +
      'a separate control unit, the 2840, which ran it over and over. The light pen only reported that it had seen a ' +
      'flash; which line was being drawn at that instant told the program where it pointed. The 2840 could follow ' +
      'the pen by itself, and left the computer free.',
    figures: [
      ['Picture', '12 inches square, on a 21-inch tube'],
      ['Positions', '1,024 × 1,024'],
      ['Redrawn', 'Up to 40 times a second'],
      ['Memory', '32,768 bytes of core, shared'],
      ['Consoles', 'Up to four, as far as 2,000 feet away'],
    ],
    original: "The orders, commands and timing follow IBM's manual. The box is its own example program.",
    reconstructed:
      "The letters' shapes, the keyboard's layout and the phosphor. The sketch pad tracks the pen by the manual's method.",
    ours: 'The sketch pad, the duel, the tesseract and the test card. No System/360 is running.',
    source:
      'IBM System/360 Component Description: IBM 2250 Display Unit Model 3, IBM 2840 Display Control Model 2, ' +
      'form A27-2721.',
  }),
  cdc270: placard({
    purpose:
      'Drawing straight into a computer, the Control Data 3200. What the user drew on the screen was at once data that ' +
      'programs could work on. It came with a drafting program, to which customers added applications of their own.',
    working:
      'The picture was stored on a spinning magnetic drum, as a long run of small steps for the beam. Each turn of the ' +
      'drum drew it once, so the computer was needed only to change it. The drawing had a frame in the middle of the ' +
      'round tube, and the rim was left for "light buttons": words to be touched with the pen.',
    figures: [
      ['Picture', '20 inches across, on a 22-inch tube'],
      ['Positions', '4,095 × 4,095'],
      ['Redrawn', '30 times a second'],
      ['Drum', '120,000 bytes of 12 bits, in six bands'],
      ['Consoles', 'Up to three'],
    ],
    original: "The drum, the controller's instructions and the beam's bytes follow Control Data's manual.",
    reconstructed:
      "The drafting program, from the manual's description of it: no listing was at hand. The keyboard's layout.",
    ours: "The buttons' names, Undo, the sample drawing, the airliner and the lagging beam. No 3200 is running.",
    source:
      'Digigraphic System 270 System Information Manual, Control Data Corporation, September 1965, ' +
      'publication 60146600.',
  }),
  xds7580: placard({
    purpose:
      'A display for the Sigma computers of Xerox Data Systems. Its manual names logic design first, and then management ' +
      'information and numerical analysis: work in which you change something and want to see the effect at once.',
    working:
      "It had no picture memory of its own. Its controller read the drawing straight out of the computer's memory, " +
      'and the shapes of the letters too. The light gun threw a circle of light on the glass, and saw what was drawn ' +
      'inside it. To find the gun on a dark part of the screen, the display swept it with a raster.',
    figures: [
      ['Picture', '10 inches square and green, on a 21-inch tube'],
      ['Positions', '1,024 × 1,024'],
      ['Redrawn', 'Up to 60 times a second'],
      ['Characters', '64, in three sizes; about 17,600 a second'],
      ['Console', 'About 550 pounds'],
    ],
    original: "The instructions and timing follow Xerox's manual, and the character table is Xerox's own.",
    reconstructed: 'Where each stroke of a character lies, and the glow of the phosphor.',
    ours: 'The logic designer, the character editor and the kaleidoscope. A Sigma 5 runs the last, and the example from the manual.',
    source: 'Graphic Display Unit Reference Manual, Xerox Data Systems, November 1969, publication 90 15 66B.',
  }),
  ta22: placard({
    purpose:
      'A small screen for the desk of the TA 22 computer. The operator could see what was being typed as it went in, and ' +
      'errors appeared on its bottom line. Without it, they were printed.',
    working:
      'A card with a microprocessor of its own stood between the program and the screen. The program wrote a page in its ' +
      'own memory, and had the card fetch it. A message could be laid over the page and taken off again, and the card ' +
      'handled the typing and the cursor until a start key was pressed.',
    figures: [
      ['Picture', 'Yellow, 5 inches across the corners'],
      ['Text', '12 lines of 40 characters, each 4 mm high'],
      ['Redrawn', '50 times a second'],
      ['Processor', 'An Intel 8085, with three PROMs of 2 KB'],
    ],
    original: 'The nine commands, their errors, the memories and the system line follow the manual.',
    reconstructed: "The characters' dots, the keyboard's layout, and much that the manual leaves unsaid.",
    ours: 'The invoice and the four memories. No TA 22 is running.',
    source: 'Chapter 11, "Display", of the TA 22\'s manual, in an English translation. It gives no date.',
  }),
};
