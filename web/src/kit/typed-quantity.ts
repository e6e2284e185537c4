/** Values typed with a unit, as in "5 bar" or "20 °C", for problems in SI. */
import { readNumber, type Reading } from "./typed-number.ts";

/** By the SI unit: how much of it another is, and for a temperature where that one's zero lies. */
const others: Partial<Record<string, Record<string, number | [number, number]>>> = {
  Pa: { Pa: 1, hPa: 100, kPa: 1e3, MPa: 1e6, GPa: 1e9, mbar: 100, bar: 1e5, atm: 101325, psi: 6894.757293168 },
  K: { K: 1, "°C": [1, 273.15], C: [1, 273.15], "°F": [5 / 9, 459.67 * (5 / 9)] },
  m: { m: 1, km: 1e3, cm: 1e-2, mm: 1e-3, µm: 1e-6, um: 1e-6 },
  s: { s: 1, min: 60, ms: 1e-3, µs: 1e-6, us: 1e-6, ns: 1e-9 },
  "m/s": { "m/s": 1, "km/s": 1e3, "cm/s": 1e-2, "km/h": 1 / 3.6 },
  "kg/m³": { "kg/m³": 1, "g/cm³": 1e3, "kg/l": 1e3 },
};

const folded = (text: string): string =>
  text.replaceAll("º", "°").normalize("NFKC").replace(/[\s^]/g, "").toLowerCase();

/** For a number whose kind is not known, such as a parameter. It takes the SI unit of whichever is typed. */
export const anyUnit = "any";

export const unitsLike = (unit = ""): string[] => Object.keys(others[unit] ?? {});

/** The SI unit of the one in which the text ends. Here the case counts, or 5k would be 5 K. */
function unitAtEnd(typed: string): string | undefined {
  const spelt = (name: string) => name.replaceAll("º", "°").normalize("NFKC").replace(/[\s^]/g, "");
  return Object.keys(others).find((unit) =>
    unitsLike(unit).some((name) => spelt(typed).endsWith(spelt(name)) && readQuantity(typed, unit).kind !== "invalid"),
  );
}

/** The value in `unit`. Without a unit of its own the text is taken to be in that one. */
export function readQuantity(typed: string, unit = ""): Reading {
  if (unit === anyUnit) return readQuantity(typed, unitAtEnd(typed));
  // A millipascal and a megametre would fold into other units.
  for (const [name, size] of typed.length > 100 || /mPa|Mm|Mbar/.test(typed)
    ? []
    : Object.entries(others[unit] ?? {})) {
    const start = [...typed].findIndex((_, i) => folded(typed.slice(i)) === folded(name));
    const reading = readNumber(typed.slice(0, Math.max(start, 0)));
    const [factor, zero] = typeof size === "number" ? [size, 0] : size;
    const convert = (value: number): number => Number((value * factor + zero).toPrecision(15));
    if (reading.kind === "number") return { kind: "number", value: convert(reading.value) };
    if (reading.kind === "ambiguous")
      return { kind: "ambiguous", choices: [convert(reading.choices[0]), convert(reading.choices[1])] };
  }
  const reading = readNumber(typed);
  if (reading.kind !== "invalid" || !others[unit] || !/[a-z]\s*$/i.test(typed)) return reading;
  return { kind: "invalid", message: `Not a number in a known unit. Use ${unitsLike(unit).join(", ")}.` };
}
