/** Finding presets by words. */
import type { PresetInfo } from "../../engine/types.ts";

/** Without case, accents or subscripts, so that "co2" finds CO₂. */
const wordsOf = (text: string): string[] =>
  text
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .toLowerCase()
    .match(/[\p{L}\d]+/gu) ?? [];

/** Those in which every word of the query begins a word, a plural apart. Matches in the name or the title come first. */
export function search(presets: readonly PresetInfo[], query: string): PresetInfo[] {
  const wanted = wordsOf(query).map((word) => word.replace(/(...)s$/, "$1"));
  const count = (...texts: string[]): number => {
    const words = wordsOf(texts.join(" "));
    return wanted.filter((start) => words.some((word) => word.startsWith(start))).length;
  };
  return presets
    .filter((one) => count(one.name, one.title, one.description, one.source, one.group) === wanted.length)
    .sort((a, b) => count(b.name, b.title) - count(a.name, a.title));
}
