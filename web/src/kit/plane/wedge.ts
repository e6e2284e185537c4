/** The exact shocks of a wedge or a cone that stands foremost in a uniform stream along x. */
import { lengthOf } from "../../engine/mesh.ts";
import { isUniform } from "../../engine/reduction.ts";
import type { FullPlane, Lab, Pair } from "../../engine/types.ts";
import { getAt, isRecord, same } from "../../session/json.ts";
import { pageOptions } from "../../session/page-options.ts";
import type { Session } from "../../session/session.ts";
import type { Grid } from "./grid.ts";
import { polarOf, type Oblique, type Stream } from "./polar.ts";
import { conditionAt, surfacesOf } from "./walls.ts";

/** A straight wall that starts at the tip. */
export interface Face {
  tip: Pair;
  end: Pair;
}

export interface WedgeShocks {
  /** Given where each of two phases has shocks of its own. */
  phase?: 1 | 2;
  greatestTurn: number;
  /** One for each face that turns into the stream, or none if the shock is detached. */
  shocks: (Oblique & Face)[];
}

const slopeOf = (from: Pair, to: Pair): number => Math.atan2(to[1] - from[1], to[0] - from[0]);

/** Those that turn the stream into itself. A blunt nose has none. */
function facesOf(plane: FullPlane, grid: Grid): Face[] {
  const lines = surfacesOf(plane, grid).map((edges) => [edges[0].from, ...edges.map(({ to }) => to)]);
  const [tip] = lines.flat().sort((a, b) => a[0] - b[0]);
  const cell = lengthOf(grid.x) / grid.nx;
  // The fluid lies to the left of a line: above one that leaves the tip, and below one that comes to it.
  const faces = [1, -1].flatMap((side) =>
    lines.flatMap((line) => {
      const points = side > 0 ? line : line.toReversed();
      const start = points.findIndex((point) => same(point, tip));
      const onward = points.slice(start + 1).concat(same(points[0], points.at(-1)) ? points.slice(1, start) : []);
      if (start < 0 || onward.length === 0) return [];
      const bend = onward.findIndex((point) => Math.abs(slopeOf(tip, point) - slopeOf(tip, onward[0])) > 1e-4);
      const end = onward.at(bend < 0 ? -1 : bend - 1) as Pair;
      return { tip, end, turn: side * slopeOf(tip, end) };
    }),
  );
  const isSharp = faces.every(({ end, turn }) => Math.hypot(end[0] - tip[0], end[1] - tip[1]) > 3 * cell && turn < 1.5);
  return isSharp ? faces.flatMap(({ turn, ...face }) => (turn > 1e-3 ? face : [])) : [];
}

/** Whether the first state fills the plane, and stays as it is ahead of the tip. */
function isSteadyStream(plane: FullPlane, { tiling }: Grid, tip: Pair): boolean {
  const {
    initial: { state, shapes = [] },
    sources,
  } = plane;
  const repeats = (side: unknown) => {
    const fixed = getAt(side, ["fixed"]);
    if (!isRecord(fixed)) return side === "open" || side === "transmissive";
    return Object.entries(fixed).every(([key, value]) => value === (getAt(state, [key]) ?? 0));
  };
  const ahead = (tiling?.outline.flat() ?? []).filter(({ from, to }) => Math.max(from[0], to[0]) <= tip[0]);
  const isFed = ahead.every((edge) => {
    const side = conditionAt(plane, edge);
    return side === "wall" ? Math.abs(Math.sin(slopeOf(edge.from, edge.to))) < 1e-6 : repeats(side);
  });
  return isFed && shapes.length === 0 && isUniform(state) && !sources.gravity && !sources.heat && !sources.chemical;
}

/** One for one fluid, one for each of two phases that exchange nothing, and one for a mixture in equilibrium. */
function streamsOf(lab: Lab, plane: FullPlane): Stream[] {
  const { units, parameters, domain, endTime, phase1, phase2, initial, sources } = plane;
  const solver = lab.createSolver({ units, parameters, domain, endTime, phase1, phase2, initial }, { cells: [1, 1] });
  const { fields } = solver.snapshot();
  solver.dispose();
  const present = ([1, 2] as const).flatMap((phase) => {
    const [rho, speed, v, p] = (["rho", "u", "v", "p"] as const).map((name) => fields[`${name}${phase}`]?.[0] ?? 0);
    const mass = rho * (phase === 1 ? fields.alpha1[0] : 1 - fields.alpha1[0]);
    return mass > 0 ? { phase, mass, speed, v, p, volume: 1 / rho } : [];
  });
  if (present.some(({ speed, v }) => v !== 0 || speed <= 0)) return [];
  const together = (parts: typeof present): Stream => {
    const total = parts.reduce((sum, { mass }) => sum + mass, 0);
    return { ...parts[0], parts: parts.map((part) => ({ ...part, share: part.mass / total })) };
  };
  const rates = [sources.velocity, sources.pressure, sources.temperature];
  if (present.length === 1 || rates.every((rate) => !rate)) return present.map((part) => together([part]));
  const isSettled = Object.keys(initial.state).every((key) => !/^[upT][12]$/.test(key)) && "T" in initial.state;
  return isSettled && rates.every((rate) => rate === "instant") ? [together(present)] : [];
}

function isPerfectGas(lab: Lab, plane: FullPlane, { parts }: Stream): boolean {
  const phase = plane[`phase${parts[0].phase}`];
  const eos = getAt(phase, ["eos"]) ?? lab.materials().find(({ name }) => name === getAt(phase, ["material"]))?.eos;
  return parts.length === 1 && ["ideal", "stiffened"].includes(String(getAt(eos, ["type"])));
}

export function wedgeShocks(lab: Lab, plane: FullPlane, grid: Grid): WedgeShocks[] {
  const [faces, isCone] = [facesOf(plane, grid), plane.geometry !== undefined];
  if (faces.length === 0 || !isSteadyStream(plane, grid, faces[0].tip) || (isCone && faces[0].tip[1] !== 0)) return [];
  const turns = faces.map(({ tip, end }) => Math.abs(slopeOf(tip, end)));
  return streamsOf(lab, plane).flatMap((stream, _, all) => {
    const polar = isCone && !isPerfectGas(lab, plane, stream) ? undefined : polarOf(lab, plane, stream, isCone);
    if (!polar) return [];
    const isAttached = turns.every((turn) => turn <= polar.greatestTurn);
    return {
      phase: all.length > 1 ? stream.parts[0].phase : undefined,
      greatestTurn: polar.greatestTurn,
      shocks: isAttached ? faces.map((face, k) => ({ ...face, ...polar.shock(turns[k]) })) : [],
    };
  });
}

const known = new WeakMap<Grid, WedgeShocks[]>();

/** None while the exact solution is hidden. */
export function shownShocks({ lab, options }: Session, plane: FullPlane, grid: Grid): WedgeShocks[] {
  if (grid.section || ["hidden", "off"].includes(options.of(pageOptions).value.exact ?? "")) return [];
  try {
    if (!known.has(grid)) known.set(grid, wedgeShocks(lab, plane, grid));
  } catch {
    // The law has no such state, or no temperature.
    known.set(grid, []);
  }
  return known.get(grid) ?? [];
}
