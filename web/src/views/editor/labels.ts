/** The words of the form for the schema's keys and choices. */
import type { Parameter } from "../../engine/types.ts";
import { schemeNames } from "../../session/run.ts";
import type { Choice, FieldOptions } from "./fields.ts";

const names: Record<string, string> = {
  ...schemeNames,
  jump: "One jump",
  regions: "Several regions",
  profile: "A profile",
  state: "One state",
  rate: "A rate",
  delayed: "The delay of flashing",
  time: "A relaxation time",
  spheres: "The drag of spheres",
  formula: "A formula",
  points: "A table",
  ideal: "Ideal gas",
  stiffened: "Stiffened gas",
  nasg: "Noble–Abel stiffened",
  jwl: "Jones–Wilkins–Lee",
  "iapws-water": "Real water",
  "iapws-steam": "Real steam",
  "co2-liquid": "Real CO₂, liquid",
  "co2-vapour": "Real CO₂, gas",
  mc: "MC",
  vanLeer: "Van Leer",
  initial: "On the initial states",
  fan: "On the whole fan",
  free: "Is free",
  follow: "Follows its host",
  1: "First",
  2: "Second",
};

export const capital = (word: string): string => word[0].toUpperCase() + word.slice(1);
export const named = (values: readonly string[]): Choice[] =>
  values.map((value) => [value, names[value] ?? capital(value)]);

export const described = ({ key, help, range, min, max, default: usual }: Parameter): FieldOptions => ({
  label: key,
  help: range ? `${help} (${range})` : help,
  placeholder: usual === undefined ? undefined : String(usual),
  min,
  max,
});
