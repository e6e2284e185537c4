// Finds the sections of the course and the manual that answer a query. No DOM.
import MiniSearch from "minisearch";
import { stemmer } from "stemmer";

/** What readers type, and what these pages call it. */
const SYNONYMS = [
  [/\b1-?d\b/gi, "tube"],
  [/\b2-?d\b/gi, "two dimensions plane"],
  [/\bboundary conditions?\b|\bbcs?\b/gi, "boundaries"],
  [/\binitial conditions?\b/gi, "initial data"],
  [/\bequations? of state\b/gi, "$& laws"],
  [/\b3-?d\b/gi, "three dimensions"],
  [/\brestart\w*/gi, "checkpoint"],
  [/\bcli\b/gi, "command line"],
];

/** One term for "Hérard" and "herard", or for "cite" and "citing". */
const termOf = (word) => stemmer(word.normalize("NFKD").replace(/\p{M}/gu, ""));

const WORDS = /[\p{L}\p{N}]+/gu;

/** Some words before the first of `terms` in the text, and some after. */
function excerpt(text, terms) {
  const found = [...text.matchAll(WORDS)].find(([word]) => terms.includes(termOf(word)))?.index ?? 0;
  const from = found > 50 ? text.indexOf(" ", found - 50) + 1 : 0;
  const to = text.indexOf(" ", from + 150);
  return `${from > 0 ? "…" : ""}${to < 0 ? text.slice(from) : `${text.slice(from, to)}…`}`;
}

/** Gives a function from a query to its best sections, each with an `excerpt`. */
export function finder(sections) {
  const index = new MiniSearch({
    fields: ["page", "heading", "text"],
    storeFields: ["book", "page", "heading", "text"],
    tokenize: (text) => text.match(WORDS) ?? [],
    processTerm: termOf,
    searchOptions: {
      boost: { page: 2, heading: 4 },
      // A page's opening comes before its parts.
      boostDocument: (_id, _term, { heading }) => (heading ? 1 : 1.5),
      // The last word may be half typed, and a long one may have a wrong letter.
      prefix: (_, i, terms) => i === terms.length - 1,
      fuzzy: (term) => term.length > 5 && 1,
      weights: { prefix: 0.2, fuzzy: 0.1 },
    },
  });
  index.addAll(sections);
  return (query) =>
    index
      .search(SYNONYMS.reduce((text, [typed, ours]) => text.replace(typed, ours), query))
      .slice(0, 8)
      .map((section) => ({ ...section, excerpt: excerpt(section.text, section.terms) }));
}
