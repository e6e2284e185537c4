/** Turns one way of giving the initial state into another, keeping as much as the other can hold. */
import { FIELDS } from "../../engine/types.ts";
import { defined } from "../../kit/states.ts";
import { getAt, isTree, type Tree } from "../../session/json.ts";

export type InitialKind = "jump" | "regions" | "profile" | "state";

export const stateKeys = [...FIELDS, "rho", "u", "v", "v1", "v2", "w", "w1", "w2", "p", "T", "T1", "T2"];

export function kindOf(initial: unknown): InitialKind {
  if (getAt(initial, ["regions"])) return "regions";
  if (getAt(initial, ["state"])) return "state";
  return getAt(initial, ["profile"]) ? "profile" : "jump";
}

export const listAt = (root: unknown, ...path: string[]): unknown[] => {
  const list = getAt(root, path);
  return Array.isArray(list) ? list : [];
};

const stateOf = (value: (field: string) => unknown): Tree =>
  Object.fromEntries(stateKeys.map((field) => [field, value(field)]).filter(([, given]) => given !== undefined));

/** The states at the left and the right end of a tube. */
export function endStates(initial: unknown): Tree[] {
  const kind = kindOf(initial);
  return [0, -1].map((at) =>
    stateOf((field) => {
      if (kind === "state") return getAt(initial, ["state", field]);
      if (kind === "profile") return listAt(initial, "profile", field).at(at);
      if (kind === "regions") return getAt(listAt(initial, "regions").at(at), [field]);
      return getAt(initial, [at === 0 ? "left" : "right", field]);
    }),
  );
}

export function convertInitial(initial: unknown, kind: InitialKind, [from, to]: readonly number[]): Tree {
  const [left, right] = endStates(initial);
  const x0 = getAt(initial, ["x0"]) ?? getAt(initial, ["regions", 0, "until"]) ?? (from + to) / 2;
  if (kind === "jump") return { x0, left, right };
  if (kind === "state") return { state: left };
  if (kind === "regions") return { regions: [{ until: x0, ...left }, right] };
  return {
    profile: {
      x: [from, to],
      ...stateOf((field) =>
        (left[field] ?? right[field]) === undefined
          ? undefined
          : [left[field] ?? right[field], right[field] ?? left[field]],
      ),
    },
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

/** A profile's points, each as a state with its x. */
function pointsOf(profile: Tree): Tree[] {
  const columns = Object.entries(profile);
  return listAt(profile, "x").map((_, i) =>
    Object.fromEntries(columns.map(([key, column]) => [key, Array.isArray(column) ? column[i] : column])),
  );
}

/** The initial data or the ends, with `change` made to every state in them, and to every point of a profile. */
export function eachState(part: unknown, change: (state: Tree) => Tree): unknown {
  if (Array.isArray(part)) return part.map((item) => eachState(item, change));
  if (!isTree(part)) return part;
  if (!stateKeys.some((key) => key in part))
    return Object.fromEntries(Object.entries(part).map(([key, item]) => [key, eachState(item, change)]));
  if (!Array.isArray(part.x)) return defined(change(part));
  const points = pointsOf(part).map((point) => defined(change(point)));
  return Object.fromEntries(Object.keys(points[0] ?? {}).map((key) => [key, points.map((point) => point[key])]));
}

export function statesIn(part: unknown): Tree[] {
  const states: Tree[] = [];
  eachState(part, (state) => (states.push(state), state));
  return states;
}
