// A system's placard, over its console.

import { element, loadStylesheet, toolButton } from '../lib/dom.js';
import { report } from '../lib/notices.js';

/** @typedef {{heading: string, text?: string, rows?: [string, string][]}} Section */

/** @param {Section} section */
function sectionOf({ heading, text, rows }) {
  const list = rows?.flatMap(([term, value]) => [element('dt', {}, term), element('dd', {}, value)]);
  return element(
    'section',
    { dir: 'auto' },
    element('h3', {}, heading),
    text && element('p', {}, text),
    list && element('dl', {}, ...list),
  );
}

/** @param {import('../lib/link.js').GallerySystem} system */
export function placardTool({ device, name, year, placard }) {
  /** @type {Promise<Section[]> | undefined} */
  let loaded;
  async function load() {
    const [{ PLACARDS }] = await Promise.all([import('./placards.js'), loadStylesheet('css/visitors.css')]);
    return placard ?? PLACARDS[device] ?? [];
  }

  async function show() {
    loaded ??= load();
    const sections = (await loaded).map(sectionOf);
    const title = element('h2', { id: 'placard-title' }, name, ' ', element('span', {}, String(year ?? '')));
    const close = toolButton('close', 'Close', () => dialog.close());
    const dialog = element(
      'dialog',
      { class: 'placard', 'aria-labelledby': 'placard-title' },
      element('header', {}, title, close),
      element('div', { tabindex: 0, lang: placard ? undefined : 'en' }, ...sections),
    );
    // Only the backdrop is the dialog's own.
    dialog.addEventListener('click', ({ target }) => target === dialog && dialog.close());
    dialog.addEventListener('close', () => dialog.remove());
    document.body.append(dialog);
    dialog.showModal();
  }
  return toolButton('about', 'About this system', () => show().catch(report));
}
