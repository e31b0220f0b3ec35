// What the site's pages and their worker say to each other.

/** From a page. All but `leave` come with a port of their own, for the answer or for the connection. */
export type Request =
  | { ask: 'gallery' }
  | { ask: 'open'; name: string; bytes: ArrayBuffer; device?: string }
  | { ask: 'connect'; query: Record<string, string> }
  | { ask: 'leave' };

export type Answer = { result: unknown; error?: undefined } | { error: string };

/** To every page. */
export type News =
  | { news: 'loading'; what: string; part?: number }
  | { news: 'ready' }
  | { news: 'warning'; text: string }
  | { news: 'unable'; reason: string }
  | { news: 'crashed'; reason: string };

/** On a connection, beside link messages as strings and packets as buffers. `taken` answers each packet. */
export type Signal = { signal: 'taken' | 'closed' };
