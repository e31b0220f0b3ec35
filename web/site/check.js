// Says why this browser cannot run the site, if it cannot. It is no module and uses nothing new, so that any can read it.

(() => {
  var needs = [
    ['WebAssembly', 'WebAssembly' in window],
    ['workers', 'Worker' in window],
    ['JavaScript modules', 'noModule' in document.createElement('script')],
    ['DecompressionStream', 'DecompressionStream' in window],
    ['OffscreenCanvas', 'OffscreenCanvas' in window],
  ];
  var lacking = needs.filter((need) => !need[1]).map((need) => need[0]);
  var reason = '';
  if (location.protocol === 'file:') {
    reason =
      'A browser runs no machine from a file on the disk. Put this folder on a web host, or run ' +
      '"python3 -m http.server" in it and open http://localhost:8000/.';
  } else if (lacking.length > 0) {
    reason = `This browser lacks ${lacking.join(' and ')}, or has that turned off. One of 2024 or later will do.`;
  }
  if (!reason) return;
  document.documentElement.setAttribute('data-unable', '');
  document.addEventListener('DOMContentLoaded', () => {
    var box = document.body.appendChild(document.createElement('div'));
    box.className = 'loading failed';
    box.setAttribute('role', 'alert');
    box.textContent = `lightpen cannot run here. ${reason}`;
  });
})();
