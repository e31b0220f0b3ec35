// The first page: each system with a live picture, what it was, and its exhibits.

import { backend, consoleUrl } from './lib/backend.js';
import { Connection } from './lib/connection.js';
import { byId, element, setText } from './lib/dom.js';
import { acceptFiles, runFile } from './lib/files.js';
import { holdKiosk, joinKiosk } from './lib/kiosk.js';
import { report } from './lib/notices.js';
import { mountTube } from './lib/screen.js';
import { followSight } from './lib/sight.js';
import { useTexts, word } from './lib/words.js';

/** A pointer that only crosses an exhibit's name should not start its machine. */
const LINGER_MS = 250;
/** The page's own introduction counts the systems. */
const FEWER = 'Early interactive displays, running again.';

/** A small live tube that is also the way in to what it shows. */
function preview() {
  const canvas = element('canvas');
  const housing = element('div', { class: 'housing' }, element('div', { class: 'glass' }, canvas));
  const link = element('a', { class: 'preview', tabindex: -1, 'aria-hidden': 'true' }, housing);
  /** @type {ReturnType<typeof mountTube> | undefined} */
  let tube;
  /** @type {Connection | undefined} */
  let connection;
  let shown = '';
  let inSight = false;

  // A picture that is out of sight is no viewer, and lets its machine rest.
  const connectIfInSight = () => (inSight ? connection?.open() : connection?.close());
  followSight(link, (now) => {
    inSight = now;
    connectIfInSight();
  });

  /** @param {string} machine */
  function show(machine) {
    if (machine === shown) return;
    shown = machine;
    link.href = consoleUrl(machine);
    connection?.close();
    connection = new Connection(new URLSearchParams({ machine, preview: '1' }));
    connection.on('hello', (hello) => {
      tube ??= mountTube(housing, canvas, hello.tube);
      // A preview gets too few refreshes to flicker as the real tube does.
      tube.setLook('steady');
    });
    connection.on('packet', (packet) => {
      tube?.feed(packet);
      link.classList.add('live');
    });
    connectIfInSight();
  }
  return { link, show };
}

/** @param {import('./lib/link.js').GallerySystem} system */
function systemCard({ device, name, year, about, exhibits }) {
  const picture = preview();
  let lingering = 0;
  const entries = exhibits.map((exhibit) => {
    const entry = element('a', { href: consoleUrl(exhibit.name), title: exhibit.hint }, exhibit.title);
    for (const type of ['pointerenter', 'focus']) {
      entry.addEventListener(type, () => {
        clearTimeout(lingering);
        lingering = setTimeout(() => picture.show(exhibit.name), LINGER_MS);
      });
    }
    entry.addEventListener('pointerleave', () => clearTimeout(lingering));
    return element('li', {}, entry);
  });
  if (exhibits[0]) picture.show(exhibits[0].name);
  return element(
    'section',
    { class: 'system', 'data-device': device, 'aria-label': name },
    picture.link,
    element('h2', {}, name, ' ', element('span', { class: 'year' }, String(year ?? ''))),
    element('p', { dir: 'auto' }, about),
    element('ul', {}, ...entries),
  );
}

async function start() {
  const gallery = await backend.gallery();
  const { kiosk, main, systems, texts } = gallery;
  useTexts(texts);
  if (await holdKiosk(gallery)) return;
  if (texts.title) {
    document.title = texts.title;
    setText(byId('name'), texts.title);
  }
  const shown = systems.filter(({ exhibits }) => exhibits.length > 0);
  const introduction = texts.introduction ?? (shown.length < systems.length ? FEWER : null);
  if (introduction !== null) setText(byId('introduction'), introduction);
  byId('systems').style.setProperty('--systems', String(shown.length));
  byId('systems').append(...shown.map(systemCard));
  if (main) {
    const attributes = { class: 'own', href: consoleUrl('main'), 'data-device': main.device };
    byId('own').append(element('a', attributes, element('span', {}, word('Running now')), main.title));
  }
  if (kiosk) return joinKiosk();
  byId('files').append(acceptFiles((file) => runFile(file, gallery)));
  byId('files').hidden = false;
}

start().catch(report);
