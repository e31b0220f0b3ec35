// The word over the tube when it is not simply running for this person, and the line that says who else is there.

import { byId, setText } from '../lib/dom.js';
import { word } from '../lib/words.js';

/** @import { ClockReading, Company } from '../lib/link.js' */

/** What a page that has been told nothing may take for granted. @type {Company} */
const ALONE = {
  here: 0,
  elsewhere: 0,
  pen_taken: false,
  recording: false,
  others_debug: false,
  in_the_past: false,
  aside: null,
};

/**
 * Tells `listener` of the company now, and whenever it changes.
 * @param {import('../lib/connection.js').Connection} connection
 * @param {(company: Company) => void} listener
 */
export function followCompany(connection, listener) {
  connection.on('hello', () => listener(ALONE));
  connection.on('company', listener);
  listener(ALONE);
}

/**
 * @param {ClockReading | undefined} clock
 * @param {Company} company
 * @param {boolean} forVisitors
 */
function statusOf(clock, { pen_taken, others_debug, in_the_past }, forVisitors) {
  if (others_debug && in_the_past) return 'Someone else has gone back in time. Nothing is lost.';
  if (clock?.paused) {
    const reasons = { address: 'Stopped at a breakpoint', pen_hit: 'Stopped at a pen hit' };
    const why = Object.entries(reasons).find(([reason]) => reason === clock.stopped?.reason)?.[1];
    return why ?? (others_debug ? 'Paused by someone else' : 'Paused');
  }
  if (clock && clock.speed < 1) return `${Math.round(1 / clock.speed).toLocaleString('en')} × slower`;
  if (in_the_past) return forVisitors ? '' : 'Playing the past again';
  return pen_taken ? word('Someone else has the pen') : '';
}

/** @param {Company} company */
function othersOf({ here, elsewhere }) {
  const people = (/** @type {number} */ count) => (count === 1 ? '1 other person is' : `${count} other people are`);
  const away = elsewhere === 1 ? 'another console' : 'other consoles';
  if (here === 0) return elsewhere === 0 ? '' : `${people(elsewhere)} at ${away}.`;
  return `${people(here)} at this console${elsewhere === 0 ? '' : `, and ${elsewhere} at ${away}`}.`;
}

/** @param {import('../lib/connection.js').Connection} connection */
export function showStatus(connection) {
  /** @type {ClockReading | undefined} */
  let clock;
  let company = ALONE;
  let forVisitors = false;
  const show = () => setText(byId('status'), statusOf(clock, company, forVisitors));
  connection.on('hello', ({ kiosk }) => {
    forVisitors = kiosk;
    clock = undefined;
  });
  connection.on('clock', (reading) => {
    clock = reading;
    show();
  });
  followCompany(connection, (now) => {
    company = now;
    setText(byId('company'), othersOf(now));
    show();
  });
  connection.on('lost', (refusal) => {
    setText(byId('company'), '');
    const why = refusal?.text ?? 'The connection is lost.';
    setText(byId('status'), refusal?.final ? why : `${why} Trying again…`);
  });
}
