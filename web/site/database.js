// The browser's database. `work` has each console's kept work, and `files` the files that were opened last, so that their
// machines outlive a reload. docs/site.md gives the records.

/** Of the database and of each record. */
export const VERSION = 1;
const MOST_FILES = 8;

/** @typedef {{name: string, bytes: ArrayBuffer, device?: string}} OpenedFile */

/** @type {Promise<IDBDatabase> | undefined} */
let opening;

/**
 * @template T
 * @param {IDBRequest<T>} request
 * @returns {Promise<T>}
 */
export function resultOf(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

async function open() {
  const request = indexedDB.open('lightpen', VERSION);
  request.onupgradeneeded = () => {
    request.result.createObjectStore('work');
    request.result.createObjectStore('files').createIndex('time', 'time');
  };
  const database = await resultOf(request);
  // A later release, or the user, wants it for themselves.
  database.onversionchange = () => database.close();
  return database;
}

/**
 * Does all of `work` or none of it, and waits until it is stored.
 * @template T
 * @param {'work' | 'files'} store
 * @param {IDBTransactionMode} mode
 * @param {(store: IDBObjectStore) => Promise<T>} work
 */
export async function transact(store, mode, work) {
  try {
    opening ??= open();
    const transaction = (await opening).transaction(store, mode);
    const stored = new Promise((resolve, reject) => {
      transaction.oncomplete = resolve;
      transaction.onabort = () => reject(transaction.error);
    });
    return (await Promise.all([work(transaction.objectStore(store)), stored]))[0];
  } catch (error) {
    // The database may have been closed or cleared, so the next try opens it again.
    opening?.then(
      (database) => database.close(),
      () => {},
    );
    opening = undefined;
    throw error;
  }
}

/**
 * @param {string} machine
 * @param {OpenedFile} file
 */
export function keepFile(machine, file) {
  return transact('files', 'readwrite', async (files) => {
    files.put({ version: VERSION, time: Date.now(), ...file }, machine);
    const oldestFirst = await resultOf(files.index('time').getAllKeys());
    for (const key of oldestFirst.slice(0, -MOST_FILES)) files.delete(key);
  });
}

/**
 * @param {string} machine
 * @returns {Promise<OpenedFile | undefined>}
 */
export function recallFile(machine) {
  return transact('files', 'readonly', (files) => resultOf(files.get(machine)));
}
