/** A background that flows along x, by its Mach number. */
import { lengthOf } from "../../engine/mesh.ts";
import type { Lab, PlaneProblem } from "../../engine/types.ts";
import { defined } from "../../kit/states.ts";
import { withShapes, withWayIn } from "./new-shapes.ts";
import { freeName, isParameter, withParameter } from "./parameters.ts";

/** The flow round a body has settled when the stream has crossed the domain this often. */
const crossings = 2;

/** The velocity and the sound speed of the background, as a mixture. Undefined if it varies with the place. */
function speedsOf(lab: Lab, { parameters, phase1, phase2, initial: { state } }: PlaneProblem): number[] | undefined {
  if (/\b[xyt]\b/.test(Object.values(state).join())) return undefined;
  const cell: PlaneProblem = {
    parameters,
    phase1,
    phase2,
    initial: { state },
    domain: { x: [0, 1], y: [0, 1] },
    endTime: 1e-12,
    numerics: { cells: 1 },
  };
  const solver = lab.createSolver(cell);
  const { fields } = solver.snapshot();
  solver.dispose();
  return (["u", "c"] as const).map((name) => lab.derive(cell, fields, name)[0]);
}

/** To five digits. Undefined unless the background is uniform and moves. */
export function machOf(lab: Lab, plane: PlaneProblem): number | undefined {
  const [u = 0, c = 1] = speedsOf(lab, plane) ?? [];
  return u === 0 ? undefined : Number((u / c).toPrecision(5));
}

/** The parameter in a velocity as `withMach` writes it: "mach * 343.2021". */
export const machName = ({ initial }: PlaneProblem): string | undefined =>
  /^(mach\d*)( \* [\d.e+-]+)?$/.exec(String(initial.state.u))?.[1];

export function withMach(lab: Lab, plane: PlaneProblem, mach: number): PlaneProblem {
  const { state, shapes = [] } = plane.initial;
  const [, speed] = speedsOf(lab, plane) ?? [];
  if (!speed) throw new Error("A stream needs a background that is the same everywhere.");
  const c = Number(speed.toPrecision(7));
  if (!machName(plane) && isParameter(plane, state.u)) return withParameter(plane, state.u, mach * c);
  const name = machName(plane) ?? freeName(plane, "mach");
  const moving = defined({ ...state, u: c === 1 ? name : `${name} * ${c}`, u1: undefined, u2: undefined });
  return withShapes({ ...withParameter(plane, name, mach), initial: { state: moving } }, shapes);
}

/** From the left. The sides let it in and out, and the run becomes long enough for it to settle. */
export function withStream(lab: Lab, plane: PlaneProblem, mach: number): PlaneProblem {
  const moving = withWayIn(withMach(lab, plane, mach), "right");
  const [u = Infinity] = speedsOf(lab, moving) ?? [];
  const endTime = Math.max(plane.endTime, Number(((crossings * lengthOf(plane.domain.x)) / u).toPrecision(2)));
  const { boundaries } = moving;
  return {
    ...moving,
    endTime,
    boundaries: boundaries?.right === "wall" ? { ...boundaries, right: "open" } : boundaries,
  };
}
