// The buttons of the bar.

import { download, toolButton } from '../lib/dom.js';
import { chosenLook, keepLook } from '../lib/look.js';
import { report } from '../lib/notices.js';

/** @typedef {import('../panels/panel.js').Context['tube']} Tube */
/** @typedef {import('../lib/link.js').Hello} Hello */

/**
 * A name for a file that the page saves: the exhibit, and when.
 * @param {Hello} hello
 */
export function fileStem({ title, device }) {
  const words = title.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [device];
  const when = new Date().toISOString().slice(0, 19).replace(/[-:]/g, '').replace('T', '-');
  return `${words.join('-').slice(0, 60)}-${when}`;
}

/** @param {Tube} tube */
export function lookTool(tube) {
  const tooltip = 'A steady picture, in place of the authentic afterglow and flicker';
  const change = () => choose(button.ariaPressed === 'true' ? 'authentic' : 'steady');
  const button = toolButton('steady', 'Steady', change, tooltip);
  button.ariaPressed = String(chosenLook() === 'steady');
  /** @param {import('../lib/look.js').Look} look */
  function choose(look) {
    keepLook(look);
    button.ariaPressed = String(look === 'steady');
    tube.setLook(look);
  }
  return button;
}

/**
 * @param {Tube} tube
 * @param {Hello} hello
 */
export function pictureTool(tube, hello) {
  const save = () => tube.picture().then((png) => download(`${fileStem(hello)}.png`, png), report);
  return toolButton('camera', 'Save picture', save, 'Save the picture on the tube as a PNG file');
}

export function fullScreenTool() {
  const change = () =>
    (document.fullscreenElement ? document.exitFullscreen() : document.documentElement.requestFullscreen()).catch(
      report,
    );
  const button = toolButton('full', 'Full screen', change);
  button.classList.add('icons-only');
  button.hidden = !document.fullscreenEnabled;
  return button;
}

/**
 * Calls up a touch screen's own keyboard, which otherwise stays away so as not to cover the tube.
 * @param {HTMLTextAreaElement} field
 */
export function keyboardTool(field) {
  const button = toolButton('keyboard', 'Keyboard', change, "Type with this device's own keyboard");
  button.ariaPressed = 'false';
  button.hidden = !matchMedia('(pointer: coarse)').matches;
  // Some phones lay their keyboard over the page, and tell only the visual viewport.
  visualViewport?.addEventListener('resize', () => {
    const height = (visualViewport?.height ?? 0) * (visualViewport?.scale ?? 1);
    document.body.style.setProperty('--above-keyboard', button.ariaPressed === 'true' ? `${height}px` : null);
  });
  function change() {
    const wanted = button.ariaPressed !== 'true';
    button.ariaPressed = String(wanted);
    field.inputMode = wanted ? 'text' : 'none';
    field.blur();
    field.focus({ preventScroll: true });
    if (wanted) scrollTo(0, 0);
  }
  return button;
}
