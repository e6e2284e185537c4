/** Reads numbers the way people type and paste them. Whether a value is allowed is for the C++ validation to say. */

export type Reading =
  | { kind: "number"; value: number }
  | { kind: "ambiguous"; choices: [number, number] }
  | { kind: "empty" }
  | { kind: "invalid"; message: string };

const SUPERSCRIPTS = /[\u2070\u00b9\u00b2\u00b3\u2074-\u207b]+/g;
const DASHES = /[\u2010-\u2015\u2212]/g;
const INVISIBLE = /[\u200b-\u200f\u2060\ufeff]/g;
const POWER_OF_TEN = /^(?:(.+?) ?[x*\u00d7\u00b7\u22c5] ?)?10 ?(?:\^|\*\*) ?[({]?([+-]?\d+)[)}]?$/;
const GROUPED = /^([1-9]\d{0,2}([ ',.])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d*))?$/;

/** Maps typographic and full-width characters to their plain forms; a superscript becomes a power. */
function plain(text: string): string {
  return text
    .replace(SUPERSCRIPTS, "^$&")
    .normalize("NFKC")
    .replace(INVISIBLE, "")
    .replace(DASHES, "-")
    .replace(/[\u2019_]/g, "'")
    .replace(/\s+/g, " ")
    .trim()
    .toLowerCase();
}

/** The ways to read digits with a decimal mark or with groups of thousands, as JavaScript literals. */
function mantissas(text: string): string[] {
  if (/^(\d+\.?\d*|\.\d+)$/.test(text)) return [text];
  const found: string[] = [];
  const grouped = GROUPED.exec(text);
  if (grouped) found.push(`${(grouped[1] ?? "").replace(/\D/g, "")}.${grouped[3] ?? ""}`);
  if (/^(\d+,\d*|,\d+)$/.test(text)) found.push(text.replace(",", "."));
  return found;
}

/** Every value that the text can stand for: none, one, or two for the likes of "100,000". */
function values(text: string): number[] {
  const [, sign = "", rest = ""] = /^([+-]?) ?(.*)$/.exec(text) ?? [];
  const [, digits = "1", exponent] = POWER_OF_TEN.exec(rest) ?? /^(.*?)(?: ?[ed]([+-]?\d+))?$/.exec(rest) ?? [];
  // Nobody groups thousands in front of an exponent, so a comma there is the decimal mark.
  const readings = exponent === undefined ? mantissas(digits) : mantissas(digits).slice(-1);
  return readings.map((mantissa) => {
    const value = Number(`${sign}${mantissa}e${exponent ?? 0}`);
    return value === 0 && /[1-9]/.test(mantissa) ? NaN : value;
  });
}

export function readNumber(typed: string): Reading {
  const text = plain(typed);
  if (text === "") return { kind: "empty" };
  const parts = text.length > 100 ? [] : text.split(/ ?[/\u2044] ?/).map(values);
  const [top = [], bottom = [1]] = parts;
  const [first, second] = parts.length > 2 ? [] : top.flatMap((a) => bottom.map((b) => a / b));
  if (first === undefined)
    return { kind: "invalid", message: "Not a number. Write it like 1.4, 1e5 or 5/3, with no unit." };
  if (!Number.isFinite(first)) return { kind: "invalid", message: "Too large or too small to compute with." };
  return second === undefined ? { kind: "number", value: first } : { kind: "ambiguous", choices: [first, second] };
}

/** The shortest text that reads back as the same number, with an exponent where that is easier on the eye. */
export function writeNumber(value: number): string {
  const size = Math.abs(value);
  const scientific = value.toExponential().replace("e+", "e");
  return size !== 0 && (size < 1e-3 || (size >= 1e5 && scientific.length < String(value).length))
    ? scientific
    : String(value);
}

/** Numbers apart by spaces, semicolons or commas. A comma is a decimal mark only where something else separates. */
export function readList(typed: string): { values: number[]; fault?: string } {
  const text = typed.replace(/[[\]]/g, " ").trim();
  const words = text.split(/[\s;]/.test(text) ? /,?[\s;]+|,$/ : ",").filter((word) => word !== "");
  const values: number[] = [];
  for (const word of words) {
    const reading = readNumber(word);
    if (reading.kind !== "number") {
      const cause = reading.kind === "ambiguous" ? `could be ${reading.choices.join(" or ")}` : "is not a number";
      return { values, fault: `Entry ${values.length + 1}, \u201c${word.slice(0, 24)}\u201d, ${cause}.` };
    }
    values.push(reading.value);
  }
  return { values };
}
