// The debugger's small switches.

import { element } from '../lib/dom.js';

/**
 * Buttons of which one is chosen, at first the first.
 * @template {string} Value
 * @param {string} label
 * @param {Record<Value, string>} captions
 * @param {(value: Value) => void} onChange
 */
export function choice(label, captions, onChange) {
  const values = /** @type {Value[]} */ (Object.keys(captions));
  const buttons = values.map((value) => element('button', { type: 'button' }, captions[value]));
  const group = {
    element: element('div', { class: 'choice', role: 'group', 'aria-label': label }, ...buttons),
    value: values[0],
    /** @param {Value} value */
    set(value) {
      group.value = value;
      for (const [index, button] of buttons.entries()) button.ariaPressed = String(values[index] === value);
    },
  };
  for (const [index, button] of buttons.entries()) {
    button.addEventListener('click', () => {
      group.set(values[index]);
      onChange(values[index]);
    });
  }
  group.set(values[0]);
  return group;
}

/**
 * @param {string} label
 * @param {(on: boolean) => void} onChange
 */
export function checkbox(label, onChange) {
  const input = element('input', { type: 'checkbox' });
  input.addEventListener('change', () => onChange(input.checked));
  return { element: element('label', { class: 'check' }, input, label), input };
}
