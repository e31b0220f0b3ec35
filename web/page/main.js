// The console page: connects to the machine that its URL names, and builds itself from its greeting.

import { backend, consoleUrl } from '../lib/backend.js';
import { Connection } from '../lib/connection.js';
import { byId, element, setText, toolButton } from '../lib/dom.js';
import { acceptFiles, runFile, showFileWarnings } from '../lib/files.js';
import { holder, isEmbedded, isPaired, isSecond } from '../lib/frames.js';
import { holdKiosk, joinKiosk, kiosk } from '../lib/kiosk.js';
import { reportUnlessOffline } from '../lib/notices.js';
import { mountTube } from '../lib/screen.js';
import { followSight } from '../lib/sight.js';
import { keep, recall } from '../lib/storage.js';
import { useTexts, word } from '../lib/words.js';
import { consoleLinks, showSideBySide } from './consoles.js';
import { demonstrate, showMeTool } from './demonstration.js';
import { Desk } from './desk.js';
import { Keys } from './keys.js';
import { Pen } from './pen.js';
import { placardTool } from './placard.js';
import { programChooser } from './programs.js';
import { showStatus } from './status.js';
import { fullScreenTool, keyboardTool, lookTool, pictureTool } from './tools.js';
import { attachTyping } from './typing.js';
import { askBeforeDiscarding, offerWorkBack, saveTool } from './work.js';
import { debuggerTool, recordTool } from './workbench.js';

/** @import { Hello } from '../lib/link.js' */

/** How often a kiosk's machine is told that its visitor is still there, if it is sent nothing else. */
const REMINDER_MS = 250;

const query = new URLSearchParams(location.search);
// The machine knows this tab again by it, after a reload or a lost connection.
const viewer = recall('sessionStorage', 'viewer') ?? crypto.getRandomValues(new Uint32Array(2)).join('-');
keep('sessionStorage', 'viewer', viewer);
query.set('viewer', viewer);
if (isEmbedded) query.set('private', '1');
const isDemonstration = query.has('demonstration');
const connection = new Connection(query);
const field = /** @type {HTMLTextAreaElement} */ (byId('typing'));
const canvas = /** @type {HTMLCanvasElement} */ (byId('tube'));

/**
 * For scripts that drive the page: `(await import('./page/main.js')).session`.
 * @type {{connection: Connection, tube?: ReturnType<typeof mountTube>, panel?: unknown}}
 */
export const session = { connection };

const home = /** @type {HTMLAnchorElement} */ (document.querySelector('a.wordmark'));
home.href = backend.galleryPage;
if (holder) home.target = '_parent';
document.body.classList.toggle('paired', isPaired);
document.body.classList.toggle('embedded', isEmbedded);

const gallery = await backend.gallery().catch(() => undefined);
if (gallery) useTexts(gallery.texts);
const collection = gallery?.texts.title ?? 'lightpen';
setText(byId('name'), collection);
/** @param {Hello} hello */
const systemOf = ({ device }) => gallery?.systems.find((system) => system.device === device);
const touchOnly = matchMedia('(hover: none)');
/** The greeting that the page was built from. @type {Hello | undefined} */
let built;
let inSight = true;

/** @param {Hello} hello */
function build(hello) {
  document.body.dataset.device = hello.device;
  const tube = mountTube(byId('housing'), canvas, hello.tube, document.body);
  session.tube = tube;
  const keys = new Keys((key, action) => send('key', { console: hello.console, key, action }));
  const pen = new Pen(canvas, byId('aperture'), tube, hello.tube.pen_radius, (sample) =>
    connection.send('pen', { console: hello.console, ...sample }),
  );
  const context = { hello, tube, keys, layer: byId('layer'), send, call: connection.call.bind(connection) };
  const desk = new Desk(context, pen);
  const programs = programChooser(send);
  byId('hint').before(programs.element);
  const typing = attachTyping(field, keys, desk);

  function releaseEverything() {
    typing.releaseAll();
    keys.releaseAll();
    pen.putDown();
  }
  addEventListener('blur', releaseEverything);
  document.addEventListener('visibilitychange', releaseEverything);
  connection.on('lost', releaseEverything);
  connection.on('packet', (packet) => {
    tube.feed(packet);
    desk.feed(packet);
  });
  connection.on('panel', (state) => {
    session.panel = state;
    desk.update(state);
    programs.update(state.programs);
  });
  connection.on('event', (event) => desk.event(event));

  if (isEmbedded) return offerTyping();
  const [tools, system] = [byId('tools'), systemOf(hello)];
  tools.append(lookTool(tube));
  if (isDemonstration) return demonstrate(connection, { hello, keys, pen });
  // A curator's own exhibit is demonstrated as it is, and a file's machine by the exhibit that has its program.
  const shown = gallery?.tour.find((name) => name === hello.machine.toLowerCase()) ?? hello.demonstrated;
  byId('help').append(
    ...(hello.demonstrated && shown ? [showMeTool(shown)] : []),
    ...(system ? [placardTool(system)] : []),
    keyboardTool(field),
  );
  if (hello.kiosk) return stayInKiosk(hello);
  const open = acceptFiles(
    async (file) => desk.offerFile(file) || runFile(file, await backend.gallery(), hello.device),
  );
  tools.append(pictureTool(tube, hello), recordTool(connection, hello), saveTool(connection, hello), open);
  tools.append(debuggerTool(context), fullScreenTool());
  offerWorkBack(connection);
  askBeforeDiscarding(connection);
  showFileWarnings();
}

/**
 * The machine counts the idle time too, and would not hear of a visitor who only reads, or turns the page's knobs.
 * @param {Hello} hello
 */
function stayInKiosk(hello) {
  let sentAt = 0;
  connection.on('sent', () => {
    sentAt = performance.now();
    kiosk?.stir(hello.machine);
  });
  joinKiosk(() => performance.now() - sentAt > REMINDER_MS && connection.send('about'));
}

/** An embedded tube has no drawn keys. Where it has no pen either, a touch calls up the device's keyboard. */
function offerTyping() {
  byId('housing').addEventListener('click', () => {
    if (document.body.dataset.pointer === 'none') field.inputMode = 'text';
    if (getSelection()?.isCollapsed) field.focus({ preventScroll: true });
  });
}

/**
 * Sends a message whose refusal the user should see.
 * @type {import('../lib/connection.js').Send}
 */
function send(method, params) {
  connection.call(method, params).catch(reportUnlessOffline);
}

/** @param {Hello} hello */
function describe(hello) {
  const { machine, device, title, hint, touch_hint, console: number, consoles } = hello;
  const system = systemOf(hello);
  const systemName = system?.name ?? device;
  document.title = `${title} · ${systemName} · ${collection}`;
  setText(byId('title'), title);
  setText(byId('hint'), (touchOnly.matches && touch_hint) || hint);
  canvas.ariaLabel = `The tube of the ${systemName}`;
  const several = consoles.length > 1;
  byId('nameplate').replaceChildren(
    element('span', {}, systemName),
    element('span', {}, several ? `${word('Console')} ${number}` : String(system?.year ?? '')),
  );
  byId('consoles').hidden = !several;
  byId('consoles').replaceChildren(...consoleLinks(hello));
  const exhibits = system?.exhibits ?? [];
  byId('exhibits').replaceChildren(
    ...exhibits.map(({ name, title }) =>
      element('a', { href: consoleUrl(name), target: home.target, 'aria-current': name === machine && 'page' }, title),
    ),
  );
}

/** @param {Hello} hello What the page is built from, and cannot change without being built again. */
const furniture = ({ device, consoles, kiosk }) => String([device, consoles, kiosk]);

connection.on('hello', (hello) => {
  // The server was started again, with something else under this name.
  if (built && furniture(built) !== furniture(hello)) {
    connection.close();
    return location.reload();
  }
  if (!built) build(hello);
  built = hello;
  if (!inSight) connection.send('watch', { on: false });
  describe(hello);
  byId('problem').hidden = true;
  document.body.dataset.state = 'live';
});

connection.on('lost', () => {
  if (built) document.body.dataset.state = 'lost';
});

showStatus(connection);
touchOnly.addEventListener('change', () => built && describe(built));

connection.on('problem', ({ text, subject }) => {
  byId('problem').hidden = !text;
  byId('problem').dataset.subject = subject;
  setText(byId('problem-text'), text ?? '');
});
byId('problem').append(
  toolButton('close', 'Dismiss', () => {
    byId('problem').hidden = true;
  }),
);

// A machine rests while none of its tubes can be seen.
followSight(canvas, (now) => {
  if (now !== inSight) connection.send('watch', { on: now });
  inSight = now;
});
document.addEventListener('covered', () => connection.close());

// Controls worked by a pointer leave the focus where typing needs it, so that Space and Enter stay the console's.
document.addEventListener('mousedown', (event) => {
  if (!(event.target instanceof Element) || !event.target.closest('button, [role=slider], canvas')) return;
  if (event.target.closest('dialog')) return;
  event.preventDefault();
  // Side by side, one person presses drawn keys while the other types.
  if (!isPaired || !event.target.closest('.holdable')) field.focus({ preventScroll: true });
});

const [machine, first, second] = [query.get('machine') ?? 'main', query.get('console'), query.get('beside')];
if (!isEmbedded && (await holdKiosk(gallery))) {
  // The console is in the kiosk's frame.
} else if (first !== null && second !== null && !kiosk) {
  showSideBySide(machine, first, second);
} else {
  if (!isSecond && !isEmbedded && !isDemonstration) field.focus({ preventScroll: true });
  connection.open();
}
