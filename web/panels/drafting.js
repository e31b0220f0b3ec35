// What the drafting program's operator has beside the tube: the drawing's files, and a typewriter for the light
// registers. The wheel and the arrow keys move the view.

import { ask } from '../lib/dialog.js';
import { download, element, setText } from '../lib/dom.js';
import { isEmbedded } from '../lib/frames.js';
import { Asked, notify, Offline, reportUnlessOffline } from '../lib/notices.js';
import { word } from '../lib/words.js';
import { commandLetter, isCommand, isField } from '../page/typing.js';
import { plate, pushButton, row } from '../widgets/controls.js';

export const stylesheet = 'drafting.css';

const DRAWING_FILE = /\.(json|svg|dxf)$/i;
/** Even in hex, a file of this size fits in a link message. */
const MOST_FILE_MB = 15;
/** @type {[string, string][]} */
const UNITS = Object.entries({ in: 'Inches', ft: 'Feet', mm: 'Millimetres', cm: 'Centimetres', m: 'Metres' });
/** The wheel's travel, in pixels, for one step of the zoom index. */
const WHEEL_STEP = 50;
/** In the tube's units. @type {Record<string, [number, number]>} */
const ARROWS = { ArrowLeft: [-280, 0], ArrowRight: [280, 0], ArrowUp: [0, 280], ArrowDown: [0, -280] };
/** The view's shortcuts, which an empty line has no use for and so passes on. @type {Record<string, string>} */
const BUTTONS = { Home: 'FIT', PageUp: 'ZOOM +', PageDown: 'ZOOM -' };

/** @typedef {import('../lib/link.js').DraftingPanel} State */

/** @import { Call, Method, Params } from '../lib/connection.js' */

/**
 * A file as `draft_open` takes it. The machine works out any encoding but UTF-8.
 * @param {File} file
 */
async function contents(file) {
  if (file.size > MOST_FILE_MB << 20) {
    throw new Error(`${file.name}: the page opens up to ${MOST_FILE_MB} MB. Use "lightpen draft" for a larger file.`);
  }
  const bytes = new Uint8Array(await file.arrayBuffer());
  const text = new TextDecoder().decode(bytes);
  if (!text.includes('\0') && !text.includes('\ufffd')) return { text };
  return { data: Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('') };
}

/**
 * @param {string} name
 * @param {string[]} warnings
 */
function warn(name, warnings) {
  if (warnings.length > 0) notify([name, ...warnings].join('\n  '), 'warning');
}

/**
 * @param {string} label
 * @param {string} tooltip
 * @param {() => Promise<unknown> | void} action
 */
function button(label, tooltip, action) {
  const made = pushButton({ label, onPress: () => action()?.catch(reportUnlessOffline) }).element;
  made.title = tooltip;
  return made;
}

/** @param {Call} call */
function files(call) {
  /**
   * @param {File} file
   * @param {string} [unit] Of a DXF file that names none.
   */
  async function open(file, unit) {
    const { warnings } = await call('draft_open', { name: file.name, unit, ...(await contents(file)) });
    const lacksUnit = (/** @type {string} */ warning) => warning.includes('--unit');
    warn(
      file.name,
      warnings.filter((warning) => !lacksUnit(warning)),
    );
    if (!warnings.some(lacksUnit)) return;
    async function choose() {
      const chosen = await ask(`What is the unit of ${file.name}?`, UNITS);
      if (chosen) await open(file, chosen).then(() => notice.remove(), reportUnlessOffline);
    }
    const offer = { label: 'Choose its unit', act: choose };
    const notice = notify(`${file.name} names no unit, and is taken to be in millimetres.`, 'warning', offer);
  }
  /** @param {'json' | 'svg' | 'dxf'} format */
  async function save(format) {
    // Leaving the field sends a name that is still being typed.
    name.blur();
    const file = await call('draft_save', { format });
    download(file.name, new Blob([file.text], { type: 'application/octet-stream' }));
    warn(file.name, file.warnings);
  }
  const chooser = element('input', { type: 'file', accept: '.json,.svg,.dxf', hidden: true });
  chooser.addEventListener('change', () => {
    if (chooser.files?.[0]) open(chooser.files[0]).catch(reportUnlessOffline);
    chooser.value = '';
  });
  const name = element('input', { 'aria-label': 'The name of the drawing', maxlength: 255, spellcheck: 'false' });
  name.addEventListener('change', () => call('draft_name', { name: name.value }).catch(reportUnlessOffline));
  name.addEventListener('keyup', ({ key }) => key === 'Enter' && name.blur());
  const buttons = row(
    button('Open', 'Open a drawing: JSON, SVG or DXF', () => chooser.click()),
    button('Save', 'Save everything, as JSON (Ctrl+S)', () => save('json')),
    button('SVG', 'Export as SVG', () => save('svg')),
    button('DXF', 'Export as DXF', () => save('dxf')),
    button('Revert', 'Go back to the drawing as it was opened', () => call('draft_press', { button: 'REVERT' })),
  );
  return {
    element: plate('Drawing', { class: 'drafting' }, element('div', {}, name, buttons), chooser),
    name,
    open,
    save,
  };
}

/** @param {Call} call */
function typewriter(call) {
  const line = element('input', {
    'aria-label': 'Typewriter',
    maxlength: 255,
    spellcheck: 'false',
    autocomplete: 'off',
  });
  const prompt = element('p', { role: 'status' });
  let hasRegister = false;
  /** Counts what has been sent, so that a reply can be known to be the latest. */
  let sent = 0;
  let isChecking = false;
  let lastPrompt = '';
  /** It stands until the operator does something more, since the prompt for an earlier line may come after it. */
  let refusal = '';

  function showPrompt() {
    setText(prompt, refusal || lastPrompt);
    prompt.classList.toggle('refused', refusal !== '');
  }

  /** @param {string} text */
  function setRefusal(text) {
    refusal = text;
    showPrompt();
  }

  addEventListener('pointerdown', ({ target }) => target !== line && setRefusal(''), { capture: true });
  addEventListener('keydown', ({ target }) => target !== line && setRefusal(''), { capture: true });

  /**
   * @template {Method} M
   * @param {M} method
   * @param {Params<M>} params
   */
  async function send(method, params) {
    sent++;
    await call(method, params).then(
      // A quick typist is into the next line before they have read why the last was refused.
      () => 'enter' in params || setRefusal(''),
      (error) => error instanceof Offline || error instanceof Asked || setRefusal(error.message.toUpperCase()),
    );
  }

  /** Makes the line what the program holds. A `panel` notification may be older than the typing, but a reply is not. */
  async function follow() {
    if (isChecking) return;
    isChecking = true;
    for (let asked = -1; asked !== sent; ) {
      asked = sent;
      const panel = await call('panel', {}).catch(() => undefined);
      const held = /** @type {State | undefined} */ (panel?.host)?.line;
      if (held !== undefined && asked === sent && held !== line.value) line.value = held;
    }
    isChecking = false;
  }

  const fill = () => send('draft_type', { text: line.value, enter: false }).then(follow);
  /** @param {string} button */
  const press = (button) => send('draft_press', { button }).then(follow);

  line.addEventListener('input', fill);
  line.addEventListener('keydown', ({ key, isComposing }) => {
    if (isComposing) return;
    if (key === 'Enter') {
      // Rubbed out first, since a line that is refused changes nothing and would stay.
      const text = line.value;
      line.value = '';
      fill();
      send('draft_type', { text });
    } else if (key === 'Escape') {
      line.value = '';
      press('REJECT');
    }
  });

  /** @param {State} state */
  function set(state) {
    if (state.line !== line.value) follow();
    hasRegister = state.register !== null;
    line.placeholder = state.register?.name ?? '40,25    @30,0    50<45    12.5    circle';
    line.disabled = !state.signed_on;
    lastPrompt = state.prompt;
    showPrompt();
  }

  return {
    element: plate('Typewriter', { class: 'drafting typewriter' }, prompt, line),
    line,
    set,
    press,
    /** Whether this key goes to the line, wherever the focus is. @param {string} key */
    takes: (key) =>
      [...key].length === 1 ||
      ['Dead', 'Process'].includes(key) ||
      (key === 'Backspace' && (hasRegister || line.value !== '')),
  };
}

/**
 * @param {import('./panel.js').Context} context
 * @returns {import('./panel.js').Panel}
 */
export function createPanel({ hello, desk, layer, tube, call, send, onFile }) {
  const [drawing, keys] = [files(call), typewriter(call)];
  desk.append(...(hello.kiosk ? [] : [drawing.element]), keys.element);

  const signOn = pushButton({ label: 'ACCEPT', onPress: () => send('draft_press', { button: 'ACCEPT' }) });
  const words = element('p', {}, word('Nobody is signed on at this console. Its ACCEPT key signs you on.'));
  const welcome = element('div', { class: 'darkness sign-on', hidden: true }, words, signOn.element);
  layer.append(welcome);

  let signedOn = false;
  const isActive = () => signedOn && !desk.hidden;
  /** A view that would be off the grid is simply not gone to. @param {Params<'draft_view'>} params */
  const look = (params) => call('draft_view', params).catch(() => {});

  onFile((file) => {
    if (desk.hidden || !DRAWING_FILE.test(file.name)) return false;
    drawing.open(file).catch(reportUnlessOffline);
    return true;
  });

  let travel = 0;
  layer.parentElement?.addEventListener('wheel', (event) => {
    // A reader who only scrolls past the tube has not asked to zoom.
    if (!isActive() || (isEmbedded && !document.hasFocus())) return;
    event.preventDefault();
    travel -= event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? event.deltaY : Math.sign(event.deltaY) * 2 * WHEEL_STEP;
    const steps = Math.trunc(travel / WHEEL_STEP);
    travel -= steps * WHEEL_STEP;
    if (steps !== 0) look({ zoom_by: steps, about: tube.toDevice(event.clientX, event.clientY) });
  });

  /** @param {KeyboardEvent} event */
  function takeCommand(event) {
    const letter = commandLetter(event);
    const isInOtherField = event.target !== keys.line && isField(event.target);
    if (letter === 's' && !hello.kiosk) drawing.save('json').catch(reportUnlessOffline);
    else if (isInOtherField || (letter !== 'z' && letter !== 'y')) return;
    else keys.press(letter === 'z' && !event.shiftKey ? 'UNDO' : 'REDO');
    event.preventDefault();
  }

  /** @param {KeyboardEvent} event */
  function takeKey(event) {
    const { key, target, altKey } = event;
    if (!isActive() || !(target instanceof Element)) return;
    const isOnPage = target.matches('body, #typing');
    const isOnEmptyLine = target === keys.line && keys.line.value === '';
    if (isCommand(event)) {
      takeCommand(event);
    } else if ((isOnPage || isOnEmptyLine) && ARROWS[key] && !altKey) {
      event.preventDefault();
      look({ pan_by: ARROWS[key] });
    } else if (isOnEmptyLine && BUTTONS[key]) {
      event.preventDefault();
      if (!event.repeat) keys.press(BUTTONS[key]);
    } else if (!isField(target) && keys.takes(key) && (isOnPage || key !== ' ')) {
      // The character then goes to the line, and the page's own typing never sees it.
      event.stopPropagation();
      keys.line.focus();
    }
  }
  addEventListener('keydown', takeKey, { capture: true });

  return {
    whyDark: () => ({ otherwise: undefined }),
    /** @param {{host: State}} state */
    update({ host }) {
      signedOn = host.signed_on;
      welcome.hidden = signedOn;
      if (document.activeElement !== drawing.name) drawing.name.value = host.name;
      keys.set(host);
    },
  };
}
