/**
 * Tells `listener` whether `target` can be seen: soon, and at each change. It cannot in a hidden tab, or when it is
 * scrolled away.
 * @param {Element} target
 * @param {(inSight: boolean) => void} listener
 */
export function followSight(target, listener) {
  let inWindow = false;
  /** @type {boolean | undefined} */
  let told;
  function tell() {
    const inSight = inWindow && !document.hidden;
    if (inSight !== told) listener(inSight);
    told = inSight;
  }
  new IntersectionObserver((entries) => {
    inWindow = entries[entries.length - 1].isIntersecting;
    tell();
  }).observe(target);
  document.addEventListener('visibilitychange', tell);
  // A tab that is opened in the background observes nothing until it is shown.
  if (document.hidden) tell();
}
