// A host program's words for the keys: legends on them, a plate of chords, and shortcuts for both.

import { element, setText } from '../lib/dom.js';
import { word } from '../lib/words.js';
import { plate } from '../widgets/controls.js';
import { onPress } from '../widgets/press.js';

/** @typedef {import('../lib/link.js').HostPanel} HostPanel */

/** @type {Record<string, string>} */
const KEY_SIGNS = {
  ' ': 'Space',
  ArrowLeft: '←',
  ArrowRight: '→',
  ArrowUp: '↑',
  ArrowDown: '↓',
  Escape: 'Esc',
  Delete: 'Del',
  PageUp: 'PgUp',
  PageDown: 'PgDn',
  Backspace: '⌫',
  Enter: '↵',
};

/** @param {string} shortcut */
function spell(shortcut) {
  const sign = KEY_SIGNS[shortcut] ?? shortcut.replace('Control+', 'Ctrl+').replace(' Enter', KEY_SIGNS.Enter);
  return sign.replace(/(^|\+).↵?$/, (last) => last.toUpperCase());
}

export class Legends {
  #keys;
  #chordPlace;
  /** @type {HostPanel} */
  #host = { legends: {} };
  #shownChords = '[]';

  /**
   * @param {import('./keys.js').Keys} keys
   * @param {HTMLElement} chordPlace
   */
  constructor(keys, chordPlace) {
    this.#keys = keys;
    this.#chordPlace = chordPlace;
  }

  /** @param {HostPanel} host */
  update(host) {
    const legends = host.legends ?? {};
    for (const key of Object.keys({ ...this.#host.legends, ...legends })) this.#write(key, legends[key]);
    this.#host = host;
    const chords = JSON.stringify(host.chords ?? []);
    if (chords !== this.#shownChords) this.#listChords(host.chords ?? []);
    this.#shownChords = chords;
  }

  /**
   * @param {string} name
   * @returns {import('./typing.js').Shortcut | undefined}
   */
  shortcut(name) {
    const chord = this.#host.chords?.find(({ shortcut }) => shortcut === name);
    if (chord) return { press: () => this.#keys.pressChord(chord.keys), repeat: chord.repeat === true };
    const [key, legend] = Object.entries(this.#host.legends ?? {}).find(([, { shortcut }]) => shortcut === name) ?? [];
    return key ? { press: () => this.#keys.press(key), repeat: legend?.repeat === true } : undefined;
  }

  /**
   * @param {string} key
   * @param {import('../lib/link.js').Legend | undefined} legend
   */
  #write(key, legend) {
    this.#keys.repeats.set(key, typeof legend?.repeat === 'number' ? legend.repeat : 0);
    const label = word(legend?.label ?? '');
    for (const button of this.#keys.buttons(key)) {
      const name = button.dataset.name ?? key;
      const shortcut = legend?.shortcut ? spell(legend.shortcut) : '';
      button.ariaLabel = legend ? `${label} (${name})` : name;
      button.title = legend ? `${label}${shortcut && `: press ${shortcut}`}` : '';
      button.classList.toggle('has-legend', legend !== undefined);
      button.classList.toggle('long-shortcut', shortcut.length > 3);
      for (const place of button.querySelectorAll('.legend')) setText(place, label);
      for (const place of button.querySelectorAll('.shortcut')) setText(place, shortcut);
    }
  }

  /** @param {NonNullable<HostPanel['chords']>} chords */
  #listChords(chords) {
    const buttons = chords.map(({ keys, label, shortcut }) => {
      const faces = keys.map((key) => this.#keys.buttons(key)[0]?.querySelector('.face')?.textContent || key);
      const button = element(
        'button',
        { type: 'button', class: 'chord', 'aria-label': word(label) },
        element('span', { class: 'chord-label' }, word(label)),
        shortcut && element('kbd', {}, spell(shortcut)),
        element('span', { class: 'chord-keys' }, faces.join('+')),
      );
      onPress(button, () => this.#keys.pressChord(keys));
      return button;
    });
    this.#chordPlace.replaceChildren();
    if (buttons.length > 0)
      this.#chordPlace.append(plate('Chords', {}, element('div', { class: 'chords' }, ...buttons)));
  }
}
