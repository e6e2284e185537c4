import { asNumber, asText, type Core, inputError, refuseUnknown, unwrap, unwrapAs } from "./core.ts";
import type { ConvergenceOptions, ExactApi, ExactSolution, SampledPattern, WavePattern } from "./exact-types.ts";
import type { Handles, Source } from "./handles.ts";
import { asTwoPhases, withFluidNames, withPhases } from "./one-fluid.ts";
import type { ProblemInput, Snapshot } from "./types.ts";

type Described = WavePattern & Pick<ExactSolution, "x0" | "notices" | "exitTime"> & { others: WavePattern[] };

export function asPoints(name: string, x: ArrayLike<number> | undefined): Float64Array {
  if (typeof x !== "object" || typeof x?.length !== "number") throw inputError(name, "wrong-type", "must be an array");
  // A copy: a view of the module's memory would be emptied if that memory grew during the call.
  return Float64Array.from(x);
}

function spread(name: string, snapshot: Snapshot | undefined) {
  if (!snapshot?.fields) throw inputError(name, "wrong-type", "must be a snapshot: { time, x, fields }");
  return [
    asPoints(`${name}.x`, snapshot.x),
    asTwoPhases(snapshot.fields),
    asNumber(`${name}.time`, snapshot.time),
  ] as const;
}

export function exactApi(core: Core, handles: Handles): ExactApi {
  const sampled = (source: Source, index: number, pattern: WavePattern): SampledPattern => {
    const isOneFluid = "rho" in pattern.states[0];
    return {
      ...pattern,
      states: isOneFluid ? pattern.states.map(withPhases) : pattern.states,
      sample: (x, t) => {
        const [points, time] = [asPoints("x", x), asNumber("time", t)];
        const { fields } = unwrapAs<Snapshot>(handles.get(source).exactSample(index, points, time));
        return isOneFluid ? withFluidNames(fields) : fields;
      },
      waveCurves: () => unwrapAs(handles.get(source).exactCurves(index)),
    };
  };

  /** The CFL number is checked against a scheme that will run, which the problem's own may not. */
  function study<T>(method: "converge" | "planStudy", problem: ProblemInput, options: ConvergenceOptions): T {
    const { cells, schemes, orders, ...numerics } = { ...options };
    const first = Array.isArray(schemes) && schemes.length > 0 ? { scheme: schemes[0] } : {};
    const request = asText({ cells, schemes, orders, keepsCfl: numerics.cfl !== undefined });
    return unwrapAs(handles.of(problem, { ...numerics, ...first })[method](request));
  }

  return {
    exact(problem, { seconds = Infinity, ...others } = {}) {
      refuseUnknown(others, "seconds");
      const source = handles.sourceOf(problem);
      const found = unwrapAs<Described>(handles.get(source).exactWaves(asNumber("seconds", seconds)));
      const further = found.others.map((other, i) => sampled(source, i + 1, other));
      return { ...found, ...sampled(source, 0, found), others: further };
    },
    errors(problem, snapshot, finer) {
      const result = spread("snapshot", snapshot);
      return unwrapAs(
        finer ? core.finerErrors(...spread("finer", finer), ...result) : handles.of(problem).exactErrors(...result),
      );
    },
    converge: (problem, options) => study("converge", problem, options),
    planStudy: (problem, options) => study("planStudy", problem, options),
    rate(sizes, errors) {
      const [x, y] = [asPoints("sizes", sizes), asPoints("errors", errors)];
      if (x.length !== y.length) throw inputError("errors", "wrong-length", "must have one value for each size");
      return unwrap(core.rate(x, y));
    },
  };
}
