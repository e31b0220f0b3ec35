/**
 * What to say when a page's address leads to no console.
 * @param {URLSearchParams} query
 */
export function missing(query) {
  return query.get('machine')?.startsWith('file-')
    ? "This file's machine is gone. Open the file again, and any work on it is taken up."
    : 'No such machine or console answers. Check its name in the address.';
}
