// What the drafting program's operator has beside the tube: the drawing's files, and a typewriter for the light
// registers. The wheel and the arrow keys move the view.

import { download, element, setText } from '../lib/dom.js';
import { isEmbedded } from '../lib/frames.js';
import { Asked, notify, Offline, reportUnlessOffline } from '../lib/notices.js';
import { word } from '../lib/words.js';
import { plate, pushButton, row } from '../widgets/controls.js';

export const stylesheet = 'drafting.css';

const DRAWING_FILE = /\.(json|svg|dxf)$/i;
/** Even in hex, a file of this size fits in a link message. */
const MOST_FILE_MB = 15;
/** The wheel's travel, in pixels, for one step of the zoom index. */
const WHEEL_STEP = 50;
/** In the tube's units. @type {Record<string, [number, number]>} */
const ARROWS = { ArrowLeft: [-280, 0], ArrowRight: [280, 0], ArrowUp: [0, 280], ArrowDown: [0, -280] };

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
  /** @param {File} file */
  async function open(file) {
    warn(file.name, (await call('draft_open', { name: file.name, ...(await contents(file)) })).warnings);
  }
  /** @param {'json' | 'svg' | 'dxf'} format */
  async function save(format) {
    const { name, text, warnings } = await call('draft_save', { format });
    download(name, new Blob([text], { type: 'application/octet-stream' }));
    warn(name, warnings);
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
    button('Revert', 'Go back to the drawing that this console began with', () =>
      call('draft_press', { button: 'REVERT' }),
    ),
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
  /** @type {State['register']} */
  let register = null;
  /** While any is on its way, the register's text is older than the line's. */
  let unanswered = 0;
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
    unanswered++;
    await call(method, params).then(
      () => setRefusal(''),
      (error) => error instanceof Offline || error instanceof Asked || setRefusal(error.message.toUpperCase()),
    );
    unanswered--;
  }

  line.addEventListener('input', () => register && send('draft_type', { text: line.value, enter: false }));
  line.addEventListener('keydown', ({ key, isComposing }) => {
    if (isComposing || (key !== 'Enter' && key !== 'Escape')) return;
    if (key === 'Enter') send('draft_type', { text: line.value });
    else if (register) send('draft_press', { button: 'REJECT' });
    // The line keeps the focus after Enter, so that a whole figure can be typed.
    if (key === 'Escape') line.blur();
    line.value = '';
  });

  /** @param {State} state */
  function set(state) {
    if (unanswered === 0 && (register || state.register)) line.value = state.register?.text ?? '';
    register = state.register;
    line.placeholder = register?.name ?? '40,25    @30,0    50<45    12.5    circle';
    line.disabled = !state.signed_on;
    lastPrompt = state.prompt;
    showPrompt();
  }

  return {
    element: plate('Typewriter', { class: 'drafting typewriter' }, prompt, line),
    line,
    set,
    /** Whether this key begins a line. Letters are shortcuts, unless a register is waiting. @param {string} key */
    takes: (key) => (register ? key.length === 1 || ['Backspace', 'Dead'].includes(key) : /^[-\d.@ ]$/.test(key)),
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
  function takeKey(event) {
    const { key, target, ctrlKey, metaKey, altKey } = event;
    if (!isActive() || !(target instanceof Element)) return;
    if ((ctrlKey && !altKey) || metaKey) {
      if (key !== 's' || hello.kiosk) return;
      event.preventDefault();
      drawing.save('json').catch(reportUnlessOffline);
    } else if (!target.matches('body, #typing')) {
      return;
    } else if (ARROWS[key] && !altKey) {
      event.preventDefault();
      look({ pan_by: ARROWS[key] });
    } else if (keys.takes(key)) {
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
