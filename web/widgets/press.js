/**
 * Works a button that can be held: by any pointer, by Space or Enter, or by the bare click of assistive technology.
 * @param {HTMLElement} button
 * @param {() => () => void} press returns what releases it
 */
export function onPress(button, press) {
  /** @type {(() => void) | undefined} */
  let lift;
  const release = () => {
    lift?.();
    lift = undefined;
  };
  const begin = () => {
    release();
    lift = press();
  };
  button.classList.add('holdable');
  button.addEventListener('pointerdown', (event) => {
    if (event.button !== 0) return;
    button.setPointerCapture(event.pointerId);
    begin();
  });
  button.addEventListener('keydown', (event) => {
    if (event.key !== ' ' && event.key !== 'Enter') return;
    event.preventDefault();
    if (!event.repeat) begin();
  });
  button.addEventListener('keyup', (event) => {
    if (event.key === ' ') event.preventDefault();
    release();
  });
  button.addEventListener('click', (event) => {
    if (event.detail === 0) press()();
  });
  button.addEventListener('contextmenu', (event) => event.preventDefault());
  for (const type of ['pointerup', 'pointercancel', 'blur']) button.addEventListener(type, release);
}
