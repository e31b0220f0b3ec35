// What a panel is. A system's keyboards, lamps and knobs are the module panels/DEVICE.js; a host program may add one of
// its own by naming it in its state (`panel: 'drafting'` loads panels/drafting.js). Either module has this form:
//
//   export const stylesheet = 'ta22.css'; // optional, in this folder
//   export function createPanel(context) {
//     const busy = lamp({ label: 'Busy' });
//     context.desk.append(plate('Keyboard', {}, busy.element, keyboard(context.keys, { label: 'Keys', rows })));
//     return { update: (state) => busy.set(state.busy), typing: { named: { Enter: 'START1' } } };
//   }
//
// The parts to build from are in ../widgets/. The page itself writes a host program's legends on the keys, lists its
// chords and serves its shortcuts.

/** @import { Hello } from '../lib/link.js' */

/**
 * @typedef {object} Context What a panel is given.
 * @property {Hello} hello
 * @property {HTMLElement} desk Beside the tube: append plates here. They flow in rows and wrap.
 * @property {HTMLElement} layer Exactly over the tube's canvas. It lets the pointer through unless a child's style says
 *   `pointer-events: auto`, and is a size container, so `cqw` and `cqh` are hundredths of the canvas.
 * @property {ReturnType<typeof import('../tube/tube.js').createTube>} tube For `setKnobs`, `toClient` and `toDevice`.
 * @property {import('../page/keys.js').Keys} keys
 * @property {import('../lib/connection.js').Call} call A link call. `console` is this page's unless said.
 * @property {import('../lib/connection.js').Send} send The same; a refusal is shown to the user.
 * @property {(handler: (file: File) => boolean) => void} onFile Offers dropped files to the panel first. The handler
 *   returns whether it took the file.
 */

/**
 * @typedef {object} Typing How the user's keyboard stands for the console's.
 * @property {Record<string, string>} [named] From `KeyboardEvent.key` to the link's key, as `{Enter: 'END'}`. A name may
 *   start with `Control+` or `Shift+`. `Enter` also serves for the line ends of pasted text.
 * @property {Record<string, string>} [held] The same, for keys that stay down as long as the user's does.
 * @property {(character: string) => string | undefined} [character] The link's key for a typed character, if the console
 *   has one. Without this function the console takes no text.
 */

/**
 * @typedef {object} WhyDark Words for the tube. Where its list has stopped, the page says so itself.
 * @property {string} [certain] Why it can show nothing, such as a switch that is off.
 * @property {string} [otherwise] What to say if it stays dark for no other reason.
 */

/**
 * @typedef {object} Panel What `createPanel` returns. Every member is optional.
 * @property {(state: any) => void} [update] The whole `panel` notification, at the start and on each change. Its type
 *   is the system's own in ../lib/link.d.ts, such as `Ta22Panel`, and the host program's part is `state.host`.
 * @property {(state: any) => WhyDark} [whyDark] A host program's is used in place of the system's.
 * @property {(event: any) => void} [event] A link event of this console.
 * @property {Typing} [typing] A host program's is used where the system's has none.
 * @property {'pen' | 'gun' | 'none'} [pointer] What the pointer is over the tube: a pen unless said. A gun throws a circle
 *   of light.
 */

import { loadStylesheet } from '../lib/dom.js';

/**
 * @param {string} name
 * @param {Context} context
 * @returns {Promise<Panel>}
 */
export async function loadPanel(name, context) {
  if (!/^[a-z0-9]+$/.test(name)) throw new Error(`There is no panel named ${name}.`);
  const module = await import(`./${name}.js`);
  if (module.stylesheet) await loadStylesheet(`panels/${module.stylesheet}`);
  return module.createPanel(context);
}
