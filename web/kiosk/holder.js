// The page that holds a kiosk: it shows one frame at a time, forgets each visitor, and tours the exhibits.

import { backend, consoleUrl } from '../lib/backend.js';
import { Connection } from '../lib/connection.js';
import { element, loadStylesheet } from '../lib/dom.js';
import { shutWaysOut } from '../lib/kiosk.js';
import { keepLook } from '../lib/look.js';
import { word } from '../lib/words.js';

/** The machines count the idle time too, from the same input, and must have forgotten before they are shown again. */
const MARGIN_MS = 500;
/** The tour goes on after this long, whether or not an exhibit has finished. */
const LONGEST_STOP_MS = 90_000;
const RETRY_MS = 2000;
const LONGEST_BETWEEN_REMINDERS_MS = 5000;

/** Tells a machine that its visitor is still here, so that it does not forget their work. @param {string} machine */
function remind(machine) {
  const connection = new Connection(new URLSearchParams({ machine }));
  const close = () => connection.close();
  connection.on('hello', () => connection.call('about').then(close, close));
  connection.on('lost', close);
  connection.open();
}

/** @param {import('../lib/link.js').Gallery} gallery */
export async function runKiosk(gallery) {
  const { idle_seconds, tour, tour_after, texts } = gallery;
  const start = new URL(location.href);
  // A browser will not put a page in a frame of itself.
  start.searchParams.set('framed', '1');
  const frames = element('div', { class: 'frames' });
  const invitation = element(
    'button',
    { type: 'button', class: 'invitation', hidden: true },
    element('span', { dir: 'auto' }, word('Touch to try')),
  );
  let timer = 0;
  let hasVisitor = false;
  /** The exhibit that the tour has come to. */
  let stop = -1;
  /** Counts the pages that were asked for, so that only the last is shown. */
  let asked = 0;
  /** The machines that this visitor has used, and the one that they are at. @type {Set<string>} */
  const used = new Set();
  let current = '';
  let remindedAt = 0;
  const idleMs = 1000 * Number(idle_seconds);

  /** @type {(ms: number, action: () => void) => void} */
  function after(ms, action) {
    clearTimeout(timer);
    timer = setTimeout(action, ms);
  }

  /**
   * @param {string} url
   * @param {() => void} [onFinished] for a demonstration, which takes no input
   */
  async function show(url, onFinished) {
    const turn = ++asked;
    current = '';
    // A frame that is loaded while the server is away would be the browser's error page, and never come back.
    const now = await backend.gallery().catch(() => undefined);
    if (turn !== asked) return;
    if (!now) return void setTimeout(() => turn === asked && show(url, onFinished), RETRY_MS);
    if (JSON.stringify(now) !== JSON.stringify(gallery)) return location.reload();
    const frame = element('iframe', { src: url, title: texts.title ?? 'lightpen', inert: Boolean(onFinished) });
    if (onFinished) frame.addEventListener('finished', () => turn === asked && onFinished());
    else frame.addEventListener('load', () => frame.contentWindow?.focus());
    frames.querySelector('iframe')?.remove();
    frames.prepend(frame);
    invitation.hidden = !onFinished;
    if (onFinished) invitation.focus();
  }

  function forget() {
    hasVisitor = false;
    stop = -1;
    used.clear();
    keepLook(undefined);
    show(start.href);
    if (tour_after !== null) after(1000 * tour_after, goOn);
  }

  function goOn() {
    if (++stop === tour.length) return forget();
    show(`${consoleUrl(tour[stop])}&demonstration=1`, goOn);
    after(LONGEST_STOP_MS, goOn);
  }

  function touch() {
    // The tour was about to cover the page that has been touched.
    if (!hasVisitor && stop >= 0) asked++;
    hasVisitor = true;
    after(idleMs + MARGIN_MS, forget);
    if (performance.now() - remindedAt < Math.min(idleMs / 4, LONGEST_BETWEEN_REMINDERS_MS)) return;
    remindedAt = performance.now();
    for (const machine of used) if (machine !== current) remind(machine);
  }

  /** @param {string} machine */
  function stir(machine) {
    if (!hasVisitor) return;
    current = machine;
    used.add(machine);
    touch();
  }

  // The first touch is the earliest that a browser allows. A refusal changes nothing, and the next touch asks again.
  const fill = () => document.fullscreenElement ?? document.documentElement.requestFullscreen?.().catch(() => {});

  function accept() {
    if (hasVisitor) return;
    touch();
    show(consoleUrl(tour[stop] ?? tour[0]));
  }
  // A finger that drags makes no click, and a screen reader nothing else.
  for (const type of ['pointerdown', 'click', 'keydown']) invitation.addEventListener(type, accept);
  for (const type of ['pointerup', 'keydown']) addEventListener(type, fill);

  /** @type {import('../lib/kiosk.js').Kiosk} */
  const kiosk = { show, touch, stir, fill };
  Object.assign(window, { lightpenKiosk: kiosk });
  shutWaysOut();
  document.title = texts.title ?? 'lightpen';
  await loadStylesheet('css/visitors.css');
  document.body.classList.add('covered');
  frames.append(invitation);
  document.body.append(frames);
  forget();
}
