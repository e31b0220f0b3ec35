/** Fills the screen at the first touch, the earliest that a browser allows, and shuts the ways out of the page. */
export function enterKiosk() {
  document.body.classList.add('kiosk');
  document.addEventListener('pointerup', () => {
    // A refusal leaves the page as it was, and the next touch asks again.
    if (!document.fullscreenElement) document.documentElement.requestFullscreen?.().catch(() => {});
  });
  for (const type of ['contextmenu', 'dragstart', 'dragover', 'drop']) {
    document.addEventListener(type, (event) => event.preventDefault());
  }
}
