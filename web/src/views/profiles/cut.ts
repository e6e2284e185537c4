/** A plane's runs along its cut, as the profiles of a tube: u is then the velocity along the cut. */
import { FIELDS, type Fields, type FullProblem, type Lab, type Pair, type Snapshot } from "../../engine/types.ts";
import type { ExactSolution } from "../../engine/exact-types.ts";
import { asPlane, lengthOf } from "../../engine/mesh.ts";
import { lackOf } from "../../engine/presence.ts";
import { reductionOf, type Reduction } from "../../engine/reduction.ts";
import type { Cut } from "../../kit/plane/cut.ts";
import { gridOf, readerAt } from "../../kit/plane/grid.ts";
import { placeText } from "../../kit/units.ts";
import { solveExactly } from "../../session/exactness.ts";
import type { Run } from "../../session/run.ts";

export interface Line {
  x: Float64Array;
  fields: Fields;
}

const referencePoints = 400;

export function cutName(problem: FullProblem, { label, from }: Cut): string {
  return { x: `y = ${placeText(problem, from[1])}`, y: `x = ${placeText(problem, from[0])}`, s: "from A to B" }[label];
}

/** The middles of `count` equal parts of the cut. */
function pointsOn({ from, to, range }: Cut, count: number): { x: Float64Array; points: Pair[] } {
  const shares = Array.from({ length: count }, (_, i) => (i + 0.5) / count);
  return {
    x: Float64Array.from(shares, (share) => range[0] + share * lengthOf(range)),
    points: shares.map((share) => [from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])]),
  };
}

const eachField = (valuesOf: (name: keyof Fields) => Float64Array): Fields =>
  Object.fromEntries([...FIELDS, "v1" as const, "v2" as const].map((name) => [name, valuesOf(name)])) as Fields;

/** With the velocities along the cut as u, and those normal to it as v. */
function rotated(fields: Fields, { from, to, range }: Cut): Fields {
  const [cos, sin] = [0, 1].map((k) => (to[k] - from[k]) / lengthOf(range));
  const mixed = (phase: 1 | 2, a: number, b: number) =>
    fields[`u${phase}`].map((u, i) => a * u + b * (fields[`v${phase}`]?.[i] ?? 0));
  return {
    ...fields,
    u1: mixed(1, cos, sin),
    v1: mixed(1, -sin, cos),
    u2: mixed(2, cos, sin),
    v2: mixed(2, -sin, cos),
  };
}

/** One point to each cell that the cut passes along x or y, whichever are more. */
export function alongCut(lab: Lab, problem: FullProblem, snapshot: Snapshot, cut: Cut): Line {
  const plane = asPlane(problem);
  if (!plane) return snapshot;
  const grid = gridOf(lab, plane, snapshot);
  const passed = [grid.nx / lengthOf(grid.x), grid.ny / lengthOf(grid.y)].map(
    (density, k) => density * Math.abs(cut.to[k] - cut.from[k]),
  );
  const { x, points } = pointsOn(cut, Math.max(2, Math.round(Math.max(...passed))));
  const { alpha1 } = snapshot.fields;
  const readersOf = (name: "alpha1" | "p1" | "p2") => {
    const lacks = lackOf(name, 0);
    return points.map((point) => readerAt(grid, point, lacks && ((cell) => lacks(alpha1[cell]))));
  };
  const ofAll = readersOf("alpha1");
  const [ofFirst, ofSecond] = problem.phase2 ? [readersOf("p1"), readersOf("p2")] : [ofAll, ofAll];
  const sampled = (name: keyof Fields) => {
    const readers = name === "alpha1" ? ofAll : name.endsWith("1") ? ofFirst : ofSecond;
    return x.map((_, i) => readers[i](snapshot.fields[name] ?? [], name[0] === "v" ? -1 : 1));
  };
  return { x, fields: rotated(eachField(sampled), cut) };
}

/** What a cut can be held against. */
export interface Reference {
  label: string;
  /** When it holds. */
  caveat?: string;
  reduction?: Reduction;
  solution?: ExactSolution;
}

const references = new WeakMap<FullProblem, Reference | undefined>();

const isOpen = (side: unknown): boolean => side === "transmissive" || side === "open";

function findReference(lab: Lab, problem: FullProblem): Reference | undefined {
  if (asPlane(problem)?.initial.exact) return { label: "Exact" };
  const reduction = reductionOf(lab, problem);
  if (!reduction) return undefined;
  const isEndless = Object.values(reduction.problem.boundaries ?? {}).every(isOpen);
  const solution = isEndless ? solveExactly(lab, reduction.problem).solution : undefined;
  const label = solution ? "Exact" : reduction.centre ? "Radial run" : "Run in a tube";
  const source = solution
    ? "The exact solution is that of a tube"
    : `The ${label.toLowerCase()} has 1,000 cells in one dimension`;
  return {
    label,
    caveat: `${source}${solution ? ", and holds until a wave meets a side" : ""}.`,
    reduction,
    solution,
  };
}

export function referenceOf(lab: Lab, problem: FullProblem): Reference | undefined {
  if (!references.has(problem)) references.set(problem, findReference(lab, problem));
  return references.get(problem);
}

/** Whether a wave of the radial run has reached a side that sends it back. The plane's flow is then no longer radial. */
export function isSpoilt(lab: Lab, { problem, frame }: Run): boolean {
  const [plane, centre] = [asPlane(problem), referenceOf(lab, problem)?.reduction?.centre];
  if (!plane || !centre || !frame?.reduced) return false;
  const [{ x, y }, { x: radii, fields }] = [plane.domain, frame.reduced];
  const gaps = [centre[0] - x[0], x[1] - centre[0], centre[1] - y[0], y[1] - centre[1]];
  const sides = (["left", "right", "bottom", "top"] as const).map((side) => plane.boundaries[side]);
  // A wall through the centre is a mirror, and does no harm.
  const reach = Math.min(...gaps.filter((gap, k) => gap > 0 && !isOpen(sides[k])));
  const speeds = fields.alpha1.map((alpha, j) => Math.abs(alpha > 0.5 ? fields.u1[j] : fields.u2[j]));
  const least = 1e-4 * Math.max(...speeds);
  return speeds.some((speed, j) => radii[j] >= reach && speed > least);
}

/** The fields of a solution in one dimension at each place. */
function inOneDimension({ reduction, solution }: Reference, { frame }: Run, places: Float64Array): Fields | undefined {
  if (solution && frame) return solution.sample(places, frame.time);
  const reduced = frame?.reduced;
  if (!reduced || !reduction) return undefined;
  const grid = { x: reduction.problem.domain, y: [0, 1] as Pair, nx: reduced.x.length, ny: 1 };
  const readers = Array.from(places, (place) => readerAt(grid, [place, 0]));
  return eachField((name) => places.map((_, i) => readers[i](reduced.fields[name] ?? [])));
}

/** At the instant of the run's frame. */
export function referenceAlong(lab: Lab, run: Run, cut: Cut): Line | undefined {
  const [reference, bottom] = [referenceOf(lab, run.problem), asPlane(run.problem)?.domain.y[0] ?? 0];
  if (!reference || !run.frame || isSpoilt(lab, run)) return undefined;
  const { x, points } = pointsOn(cut, referencePoints);
  const [xs, ys] = [points.map(([a]) => a), points.map(([, b]) => bottom + Math.abs(b - bottom))];
  const mirrored = (i: number) => (points[i][1] < bottom ? -1 : 1);
  if (!reference.reduction) {
    const stated = lab.statedSolution(run.problem, xs, ys, run.frame.time);
    return {
      x,
      fields: rotated(
        eachField((name) => (stated[name] ?? x).map((value, i) => (name[0] === "v" ? mirrored(i) * value : value))),
        cut,
      ),
    };
  }
  const { centre, axis } = reference.reduction;
  const places = x.map((_, i) => (centre ? Math.hypot(xs[i] - centre[0], ys[i] - centre[1]) : [xs, ys][axis][i]));
  const fields = inOneDimension(reference, run, places);
  if (!fields) return undefined;
  // The share of that solution's velocity which points along x, or along y.
  const share = (k: number, i: number) =>
    (centre ? ([xs, ys][k][i] - centre[k]) / (places[i] || 1) : Number(k === axis)) * (k ? mirrored(i) : 1);
  const part = (name: keyof Fields) =>
    fields[`u${name[1]}` as "u1"].map((u, i) => u * share(Number(name[0] === "v"), i));
  return {
    x,
    fields: rotated(
      eachField((name) => (/^[uv]/.test(name) ? part(name) : (fields[name] ?? x))),
      cut,
    ),
  };
}
