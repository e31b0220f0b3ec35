// The page's own labels, in a curator's words where they have given any.

/** In lower case, since some labels are shown in capitals. @type {Map<string, string>} */
let words = new Map();

/** @param {import('./link.js').GalleryTexts} texts */
export function useTexts(texts) {
  words = new Map(Object.entries(texts.words).map(([english, own]) => [english.toLowerCase(), own]));
  if (texts.language) document.documentElement.lang = texts.language;
}

/** @param {string} english */
export const word = (english) => words.get(english.toLowerCase()) ?? english;
