import type { Run } from "../../generated/bnlab.mjs";
import { asNumber, inputError, unwrap, unwrapAs, type Core } from "./core.ts";
import type { Handles } from "./handles.ts";
import { hasPolygons, shapeOf } from "./mesh.ts";
import { asTwoPhases, withFluidNames } from "./one-fluid.ts";
import type { FullProblem, Snapshot, Notice, ProblemInput, Report, Solver, SolverApi, SolverOptions } from "./types.ts";

/** A solver's part in shared steps, which the library does not offer. */
type Subdomains = Pick<Run, "begin" | "request" | "work" | "receive" | "finish" | "serve">;
const subdomains = new WeakMap<Solver, () => Subdomains>();
export const subdomainsOf = (solver: Solver): Subdomains => (subdomains.get(solver) as () => Subdomains)();

function createSolver(core: Core, handles: Handles, input: ProblemInput, options: SolverOptions = {}): Solver {
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    throw inputError("numerics", "wrong-type", "must be an object such as { cells: 400 }");
  }
  const handle = handles.of(input, options);
  const problem = unwrapAs<FullProblem>(handle.document());
  unwrap(core.requireRoom(0)); // for the slot, whose constructor cannot return an error
  const run = new core.Run();
  const started = run.start(handle);
  if (started instanceof Error) run.delete();
  unwrap(started);
  const { endTime } = problem;

  /** Kept from the moment of disposal, since reading them has never thrown. */
  let lastNotices: Notice[] | undefined;
  const live = (): Run => {
    if (lastNotices) throw inputError("", "disposed", "this solver has been disposed of");
    return run;
  };
  const time = () => unwrap(live().time());
  const steps = () => unwrap(live().steps());
  const report = () => unwrapAs<Report>(live().report());

  const named = (result: object | Error): Snapshot => {
    const snapshot = unwrapAs<Snapshot>(result);
    return "phase2" in problem ? snapshot : { ...snapshot, fields: withFluidNames(snapshot.fields) };
  };
  const solver: Solver = {
    problem,
    get notices() {
      return lastNotices ?? report().notices;
    },
    get time() {
      return time();
    },
    get steps() {
      return steps();
    },
    get done() {
      return time() >= endTime;
    },
    get x() {
      return unwrap(live().centres(0));
    },
    get y() {
      return unwrap(live().centres(1));
    },
    get z() {
      return unwrap(live().centres(2));
    },
    get shape(): Solver["shape"] {
      return hasPolygons(problem) ? [solver.x.length, 1] : shapeOf(problem);
    },
    field: (name) => unwrap(live().field(String(name))),
    step: (count = 1) => unwrap(live().stepToward(Infinity, asNumber("count", count))),
    stepToward: (t, count = Infinity) => unwrap(live().stepToward(asNumber("time", t), asNumber("count", count))),
    advanceTo: (t) => unwrap(live().advanceTo(asNumber("time", t))),
    snapshot: () => named(live().snapshot()),
    snapshotAt: (t) => named(live().snapshotAt(asNumber("time", t))),
    areas: () => unwrap(live().areas()),
    history(probe = 0) {
      const probes = problem.probes ?? [];
      const index = typeof probe === "string" ? probes.findIndex(({ name }) => name === probe) : probe;
      if (!probes[index])
        throw inputError("probe", "out-of-range", `the problem has no probe ${JSON.stringify(probe)}`);
      const { x: t, fields } = named(live().history(index));
      return { t, fields };
    },
    keepTotals: () => unwrap(live().keepTotals()),
    totals: () => unwrapAs(live().totals()),
    clearHistory: () => unwrap(live().clearHistory()),
    report,
    checkpoint: () => ({ time: time(), steps: steps(), data: unwrapAs(live().checkpoint()) }),
    restore: (checkpoint) => unwrap(live().restore(checkpoint?.data ?? [])),
    guarantees: () => unwrapAs(live().guarantees()),
    entropyProduction: () => unwrapAs(live().entropyProduction()),
    inspectFace: (index) => unwrapAs(live().inspectFace(asNumber("index", index))),
    dispose() {
      if (lastNotices) return;
      // With the memory full there is no room for a report, and the run must be freed all the more.
      const last = run.report();
      lastNotices = last instanceof Error ? [] : (last as Report).notices;
      run.delete();
    },
  };
  subdomains.set(solver, live);
  return solver;
}

export function solverApi(core: Core, handles: Handles): SolverApi {
  return {
    createSolver: (problem, options) => createSolver(core, handles, problem, options),
    derive(problem, fields, name) {
      // Reading the problem may grow the module's memory, which would empty a view of it.
      const copies = Object.entries(asTwoPhases(fields ?? {})).map(([key, values]) => [
        key,
        values?.slice?.() ?? values,
      ]);
      return unwrap(handles.of(problem).derive(Object.fromEntries(copies), String(name)));
    },
  };
}
