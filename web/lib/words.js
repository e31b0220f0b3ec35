// The page's own labels, in a curator's words where they have given any.

/** @type {Map<string, string>} */
let words = new Map();

/** @param {import('./link.js').GalleryTexts} texts */
export function useTexts(texts) {
  words = new Map(Object.entries(texts.words));
  if (texts.language) document.documentElement.lang = texts.language;
}

/** @param {string} english */
export const word = (english) => words.get(english) ?? english;
