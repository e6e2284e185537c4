/** A plane's runs along its cut, as the profiles of a tube: u is then the velocity along the cut. */
import {
  type Fields,
  type FullPlane,
  type FullProblem,
  type Lab,
  type Pair,
  type Snapshot,
} from "../../engine/types.ts";
import type { ExactSolution } from "../../engine/exact-types.ts";
import { asPlane, lengthOf } from "../../engine/mesh.ts";
import { lackOf } from "../../engine/presence.ts";
import { gapsTo, reductionOf, sidesAround, type Reduction } from "../../engine/reduction.ts";
import type { Cut } from "../../kit/plane/cut.ts";
import { boxOf, gridOf, readerAt } from "../../kit/plane/grid.ts";
import { asShown, fieldsOn, turnedTo } from "../../kit/plane/section.ts";
import { storedFields } from "../../kit/quantities.ts";
import { placeText } from "../../kit/units.ts";
import { solveExactly } from "../../session/exactness.ts";
import type { Run } from "../../session/run.ts";
import { axisNames, placeOn } from "../../session/slice.ts";

export interface Line {
  x: Float64Array;
  fields: Fields;
}

const referencePoints = 400;

/** Its two ends in the problem's coordinates. */
export const endsOf = (problem: FullProblem, { from, to, slice }: Cut): number[][] =>
  [from, to].map((end) => placeOn(slice && asShown(problem as FullPlane, slice), end));

export function cutName(problem: FullProblem, cut: Cut): string {
  const [from, to] = endsOf(problem, cut);
  const fixed = from.flatMap((at, k) => (at === to[k] ? `${axisNames[k]} = ${placeText(problem, at)}` : []));
  return (cut.label === "s" ? [...fixed, "from A to B"] : fixed).join(", ");
}

/** The middles of `count` equal parts of the cut. */
function pointsOn({ from, to, range }: Cut, count: number): { x: Float64Array; points: Pair[] } {
  const shares = Array.from({ length: count }, (_, i) => (i + 0.5) / count);
  return {
    x: Float64Array.from(shares, (share) => range[0] + share * lengthOf(range)),
    points: shares.map((share) => [from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])]),
  };
}

const eachField = (valuesOf: (name: keyof Fields) => Float64Array, cut?: Cut): Fields =>
  Object.fromEntries(storedFields(cut?.slice ? 3 : 2).map((name) => [name, valuesOf(name)])) as Fields;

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
  const grid = gridOf(lab, plane, snapshot, cut.slice);
  const fields = fieldsOn(grid.section, snapshot.fields);
  const passed = [grid.nx / lengthOf(grid.x), grid.ny / lengthOf(grid.y)].map(
    (density, k) => density * Math.abs(cut.to[k] - cut.from[k]),
  );
  const { x, points } = pointsOn(cut, Math.max(2, Math.round(Math.max(...passed))));
  const { alpha1 } = fields;
  const readersOf = (name: "alpha1" | "p1" | "p2") => {
    const lacks = lackOf(name, 0);
    return points.map((point) => readerAt(grid, point, lacks && ((cell) => lacks(alpha1[cell]))));
  };
  const ofAll = readersOf("alpha1");
  const [ofFirst, ofSecond] = problem.phase2 ? [readersOf("p1"), readersOf("p2")] : [ofAll, ofAll];
  const sampled = (name: keyof Fields) => {
    const readers = name === "alpha1" ? ofAll : name.endsWith("1") ? ofFirst : ofSecond;
    return x.map((_, i) => readers[i](fields[name] ?? [], name[0] === "v" ? -1 : 1));
  };
  return { x, fields: rotated(eachField(sampled, cut), cut) };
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
  const [sides, { x: radii, fields }] = [sidesAround(plane), frame.reduced];
  // A wall through the centre is a mirror, and does no harm.
  const reach = Math.min(...gapsTo(plane, centre).filter((gap, k) => gap > 0 && !isOpen(sides[k].end)));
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

/** The solution in one dimension at each place, with its velocity in components. */
function spreadOver(places: number[][], reference: Reference, run: Run, cut: Cut): Fields | undefined {
  const { centre, axis } = reference.reduction as Reduction;
  const along = Float64Array.from(places, (place) =>
    centre ? Math.hypot(...centre.map((at, k) => place[k] - at)) : place[axis],
  );
  const fields = inOneDimension(reference, run, along);
  if (!fields) return undefined;
  const share = (k: number, i: number) => (centre ? (places[i][k] - centre[k]) / (along[i] || 1) : Number(k === axis));
  return eachField((name) => {
    const k = "uvw".indexOf(name[0]);
    return k < 0 ? (fields[name] ?? along) : fields[`u${name[1]}` as "u1"].map((u, i) => u * share(k, i));
  }, cut);
}

/** At the instant of the run's frame. */
export function referenceAlong(lab: Lab, run: Run, cut: Cut): Line | undefined {
  const [reference, plane] = [referenceOf(lab, run.problem), asPlane(run.problem)];
  if (!reference || !plane || !run.frame || isSpoilt(lab, run)) return undefined;
  const { x, points } = pointsOn(cut, referencePoints);
  const [slice, [bottom]] = [cut.slice && asShown(plane, cut.slice), boxOf(plane, cut.slice).y];
  const places = points.map(([a, b]) => placeOn(slice, [a, bottom + Math.abs(b - bottom)]));
  const [xs, ys, zs] = axisNames.map((_, k) => places.flatMap((place) => place.at(k) ?? []));
  const found = reference.reduction
    ? spreadOver(places, reference, run, cut)
    : lab.statedSolution(plane, xs, ys, run.frame.time, zs);
  if (!found) return undefined;
  const fields = turnedTo(slice, found);
  const mirrored = (name: keyof Fields) =>
    (fields[name] ?? x).map((value, i) => (name[0] === "v" && points[i][1] < bottom ? -value : value));
  return { x, fields: rotated(eachField(mirrored, cut), cut) };
}
