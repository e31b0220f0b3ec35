// What the server has to show, and where to find it.

/**
 * @typedef {{name: string, title: string, hint: string, consoles: number[]}} Exhibit
 * @typedef {{device: string, name: string, year?: number | string | null, about: string, exhibits: Exhibit[]}} System
 * @typedef {{device: string, title: string}} Main The command line's machine.
 * @typedef {{kiosk: boolean, main: Main | null, most_file_bytes: number, systems: System[]}} Gallery
 */

/** @returns {Promise<Gallery>} */
export async function fetchGallery() {
  const response = await fetch('api/gallery');
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

/**
 * @param {string} machine
 * @param {number} [number] the console; the machine's first unless said
 */
export function consoleUrl(machine, number) {
  const query = new URLSearchParams({ machine });
  if (number !== undefined) query.set('console', String(number));
  return `console?${query}`;
}
