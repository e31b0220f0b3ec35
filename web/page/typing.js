// The user's keyboard. It is read by the character typed and never by the key's place, so that any layout works.
// Dead keys and input methods compose only in an editable element: a hidden text area keeps the focus for them.

import { isEmbedded } from '../lib/frames.js';
import { notify } from '../lib/notices.js';

/** Pasted characters beyond this many are refused: the consoles queue about a paragraph. */
const LONGEST_PASTE = 1000;

/** What word processors put in place of the plain characters that these keyboards have. */
const PLAIN = new Map(Object.entries({ '‘': "'", '’': "'", '“': '"', '”': '"', '–': '-', '—': '-', '\t': ' ' }));

/** Letters that are no other letter with an accent, as they are written where they are lacking. */
const SPELLED = new Map(
  'ß:ss ẞ:SS æ:ae Æ:AE œ:oe Œ:OE ø:o Ø:O ł:l Ł:L đ:d Đ:D ð:d Ð:D þ:th Þ:TH ı:i'
    .split(' ')
    .map((pair) => [pair[0], pair.slice(2)]),
);

/** @typedef {{press: () => () => void, repeat: boolean}} Shortcut `press` returns what releases it. */

/**
 * @param {HTMLTextAreaElement} field
 * @param {import('./keys.js').Keys} keys
 * @param {Pick<import('./desk.js').Desk, 'typing' | 'shortcut'>} desk
 * @returns {{releaseAll: () => void}}
 */
export function attachTyping(field, keys, desk) {
  /** By `KeyboardEvent.code`, since a key's character can change between its going down and coming up. */
  const releases = /** @type {Map<string, () => void>} */ (new Map());

  /** @param {string} code */
  function release(code) {
    releases.get(code)?.();
    releases.delete(code);
  }

  function releaseAll() {
    for (const code of releases.keys()) release(code);
  }

  /**
   * @param {string} character
   * @returns {(string | undefined)[]}
   */
  function keysFor(character) {
    const { named, character: find } = desk.typing();
    if (character === '\n') return [named?.Enter];
    const unaccented = character.normalize('NFKD').replace(/\p{M}/gu, '');
    const own = find?.(character);
    return own ? [own] : [...(PLAIN.get(character) ?? SPELLED.get(unaccented) ?? unaccented)].map((it) => find?.(it));
  }

  /**
   * @param {string} text
   * @returns {string[]} the characters that the console has no key for
   */
  function type(text) {
    const missing = [];
    for (const character of text.normalize('NFC').replace(/\r\n?/g, '\n')) {
      const found = keysFor(character);
      if (found.every((key) => key !== undefined)) for (const key of found) keys.tap(key);
      else missing.push(character);
    }
    return missing;
  }

  /**
   * @param {string} name
   * @param {KeyboardEvent} event
   * @returns {boolean} whether the name means something here
   */
  function pressNamed(name, event) {
    const { named, held } = desk.typing();
    const shortcut = desk.shortcut(name);
    const heldKey = held?.[name];
    if (shortcut) {
      if (event.repeat && !shortcut.repeat) return true;
      release(event.code);
      releases.set(event.code, shortcut.press());
    } else if (heldKey) {
      keys.down(heldKey);
      releases.set(event.code, () => keys.up(heldKey));
    } else if (named?.[name]) {
      keys.tap(named[name]);
    } else {
      return false;
    }
    return true;
  }

  function takeComposed() {
    type(field.value);
    field.value = '';
  }

  /** After Esc, so that a panel which takes Tab is no trap; and for a reader who only passes an embedded tube. */
  let tabLeaves = isEmbedded;
  document.addEventListener('keydown', (event) => {
    if (event.defaultPrevented || event.isComposing || belongsToControl(event)) return;
    if (event.key === 'Tab' && tabLeaves) return;
    if (event.key !== 'Shift') tabLeaves = event.key === 'Escape';
    if (namesOf(event).some((name) => pressNamed(name, event))) return event.preventDefault();
    if (isCommand(event)) return;
    const printable = [...event.key].length === 1;
    // Alt alone makes characters on a Mac and opens menus elsewhere; the browser knows which, and tells the field.
    if (printable && (!event.altKey || isAltGraph(event))) {
      type(event.key);
      event.preventDefault();
    } else if (printable || event.key === 'Dead' || event.key === 'Process') {
      field.focus({ preventScroll: true });
    }
  });
  document.addEventListener('keyup', (event) => {
    // A Mac reports no other key's release while Command is down.
    if (event.key === 'Meta') releaseAll();
    else release(event.code);
  });
  field.addEventListener('input', (event) => {
    if (!(event instanceof InputEvent && event.isComposing)) takeComposed();
  });
  field.addEventListener('compositionend', takeComposed);
  document.addEventListener('paste', (event) => {
    if (isField(event.target) || !desk.typing().character) return;
    event.preventDefault();
    const text = event.clipboardData?.getData('text/plain') ?? '';
    if (text.length > LONGEST_PASTE) {
      return notify(`Nothing was typed: the keyboard takes ${LONGEST_PASTE} characters at a time, not ${text.length}.`);
    }
    const missing = new Set(type(text).filter((character) => character.trim()));
    if (missing.size > 0) notify(`Left out, since this keyboard has no such keys: ${[...missing].join(' ')}`);
  });
  return { releaseAll };
}

/** @param {KeyboardEvent} event Windows reports AltGr as Control with Alt. */
function isAltGraph(event) {
  return event.getModifierState('AltGraph') || (event.ctrlKey && event.altKey);
}

/** @param {KeyboardEvent} event */
export function isCommand(event) {
  return (event.ctrlKey || event.metaKey) && !isAltGraph(event);
}

/**
 * The small letter of a command such as Ctrl+S. On a layout with no Latin letters, that goes by the key's place.
 * @param {KeyboardEvent} event
 */
export function commandLetter({ key, code }) {
  const isForeign = /^\P{ASCII}$/u.test(key) && code.startsWith('Key');
  return (isForeign ? code.slice('Key'.length) : key).toLowerCase();
}

/** Whether typing there is for the element itself. @param {EventTarget | null} target */
export function isField(target) {
  return target instanceof Element && target.matches('input, textarea:not(#typing), select, dialog *');
}

/**
 * The names that a key press goes by, the most particular first.
 * @param {KeyboardEvent} event
 */
function namesOf(event) {
  if (event.altKey && !isAltGraph(event)) return [];
  const control = isCommand(event) ? 'Control+' : '';
  const small = control ? commandLetter(event) : event.key.toLowerCase();
  const spellings = event.key.length === 1 ? [event.key, small] : [event.key];
  const prefixes = event.shiftKey ? [`${control}Shift+`, control] : [control];
  if (event.shiftKey && event.key === 'Tab') return [`${control}Shift+Tab`];
  if (event.shiftKey && control && small === 'z') return ['Control+y'];
  return prefixes.flatMap((prefix) => spellings.map((spelling) => prefix + spelling));
}

/**
 * Whether the focused control needs this key for itself.
 * @param {KeyboardEvent} event
 */
function belongsToControl({ target, key }) {
  if (isField(target)) return true;
  const onControl = target instanceof Element && target.matches('button, a, summary, [tabindex]');
  return onControl && /^( |Enter|Tab|Arrow.*|Page.*|Home|End)$/.test(key);
}
