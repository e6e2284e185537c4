/** Turns one way of giving the initial state into another, keeping as much as the other can hold. */
import { FIELDS } from "../../engine/types.ts";
import { getAt, isTree, type Tree } from "../../session/json.ts";

export type InitialKind = "jump" | "regions" | "profile" | "state";

export const stateKeys = [...FIELDS, "rho", "u", "p", "T", "T1", "T2"];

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

/** The states at the two ends, and where the first jump is. */
function ends(initial: unknown): { left: Tree; right: Tree; x0?: unknown } {
  const regions = listAt(initial, "regions");
  const kind = kindOf(initial);
  const end = (at: 0 | -1): Tree =>
    stateOf((field) => {
      if (kind === "state") return getAt(initial, ["state", field]);
      if (kind === "profile") return listAt(initial, "profile", field).at(at);
      return getAt(kind === "regions" ? regions.at(at) : getAt(initial, [at === 0 ? "left" : "right"]), [field]);
    });
  return { left: end(0), right: end(-1), x0: getAt(initial, ["x0"]) ?? getAt(regions, [0, "until"]) };
}

export function convertInitial(initial: unknown, kind: InitialKind, [from, to]: readonly number[]): Tree {
  const { left, right, x0 = (from + to) / 2 } = ends(initial);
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

/** The initial data or the ends, with `change` made to every state in them. */
export function eachState(part: unknown, change: (state: Tree) => Tree): unknown {
  if (Array.isArray(part)) return part.map((item) => eachState(item, change));
  if (!isTree(part)) return part;
  if (stateKeys.some((key) => key in part))
    return Object.fromEntries(Object.entries(change(part)).filter(([, value]) => value !== undefined));
  return Object.fromEntries(Object.entries(part).map(([key, item]) => [key, eachState(item, change)]));
}

/** Keeps phase 1. */
export function asOneFluid({ alpha1, rho1, u1, v1, p1, T1, rho2, u2, v2, p2, T2, ...rest }: Tree): Tree {
  return {
    ...rest,
    rho: rho1,
    u: u1 ?? rest.u,
    v: v1 ?? rest.v,
    p: p1 ?? rest.p,
    T: rho1 === undefined ? (T1 ?? rest.T) : undefined,
  };
}

/** Half of each. */
export function asTwoPhases({ rho, ...rest }: Tree): Tree {
  return { alpha1: Array.isArray(rest.x) ? rest.x.map(() => 0.5) : 0.5, rho1: rho, rho2: rho, ...rest };
}
