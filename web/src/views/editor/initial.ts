/** Turns one way of giving the initial state into another, keeping as much as the other can hold. */
import { FIELDS } from "../../engine/types.ts";
import { getAt, isTree, type Tree } from "../../session/json.ts";

export type InitialKind = "jump" | "regions" | "profile";

export function kindOf(initial: unknown): InitialKind {
  if (getAt(initial, ["regions"])) return "regions";
  return getAt(initial, ["profile"]) ? "profile" : "jump";
}

export const listAt = (root: unknown, ...path: string[]): unknown[] => {
  const list = getAt(root, path);
  return Array.isArray(list) ? list : [];
};

const stateOf = (value: (field: string) => unknown): Tree =>
  Object.fromEntries(FIELDS.map((field) => [field, value(field)]).filter(([, given]) => given !== undefined));

/** The states at the two ends, and where the first jump is. */
function ends(initial: unknown): { left: Tree; right: Tree; x0?: unknown } {
  const regions = listAt(initial, "regions");
  const kind = kindOf(initial);
  const end = (at: 0 | -1): Tree =>
    stateOf((field) => {
      if (kind === "profile") return listAt(initial, "profile", field).at(at);
      return getAt(kind === "regions" ? regions.at(at) : getAt(initial, [at === 0 ? "left" : "right"]), [field]);
    });
  return { left: end(0), right: end(-1), x0: getAt(initial, ["x0"]) ?? getAt(regions, [0, "until"]) };
}

export function convertInitial(initial: unknown, kind: InitialKind, [from, to]: readonly number[]): Tree {
  const { left, right, x0 = (from + to) / 2 } = ends(initial);
  if (kind === "jump") return { x0, left, right };
  if (kind === "regions") return { regions: [{ until: x0, ...left }, right] };
  return {
    profile: { x: [from, to], ...stateOf((field) => [left[field] ?? right[field], right[field] ?? left[field]]) },
  };
}

/** Splits the last region in two halves. */
export function addRegion(regions: unknown[], [from, to]: readonly number[]): unknown[] {
  const last = regions.at(-1);
  const start = Number(getAt(regions.at(-2), ["until"]) ?? from);
  return [...regions.slice(0, -1), { until: (start + to) / 2, ...(isTree(last) ? last : {}) }, last];
}

/** The region that ends up last reaches to the end of the tube. */
export function removeRegion(regions: unknown[], index: number): unknown[] {
  const kept = regions.filter((_, i) => i !== index);
  return [...kept.slice(0, -1), stateOf((field) => getAt(kept.at(-1), [field]))];
}
