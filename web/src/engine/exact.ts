import { asNumber, asText, type Core, inputError, refuseUnknown, unwrapAs } from "./core.ts";
import type { ExactApi, ExactSolution, SampledPattern, WavePattern } from "./exact-types.ts";
import type { Snapshot } from "./types.ts";

type Described = WavePattern & Pick<ExactSolution, "x0" | "notices" | "exitTime"> & { others: WavePattern[] };

function asPoints(name: string, x: ArrayLike<number> | undefined): Float64Array {
  if (typeof x !== "object" || typeof x?.length !== "number") throw inputError(name, "wrong-type", "must be an array");
  // A copy: a view of the module's memory would be emptied if that memory grew during the call.
  return Float64Array.from(x);
}

function spread(name: string, snapshot: Snapshot | undefined) {
  if (!snapshot?.fields) throw inputError(name, "wrong-type", "must be a snapshot: { time, x, fields }");
  return [asPoints(`${name}.x`, snapshot.x), snapshot.fields, asNumber(`${name}.time`, snapshot.time)] as const;
}

export function exactApi(core: Core): ExactApi {
  const sampled = (text: string, index: number, pattern: WavePattern): SampledPattern => ({
    ...pattern,
    sample: (x, t) => unwrapAs<Snapshot>(core.exactSample(text, index, asPoints("x", x), asNumber("time", t))).fields,
    waveCurves: () => unwrapAs(core.exactCurves(text, index)),
  });

  return {
    exact(problem, { seconds = Infinity, ...others } = {}) {
      refuseUnknown(others, "seconds");
      const text = asText(problem);
      const found = unwrapAs<Described>(core.exactWaves(text, asNumber("seconds", seconds)));
      const further = found.others.map((other, i) => sampled(text, i + 1, other));
      return { ...found, ...sampled(text, 0, found), others: further };
    },
    errors(problem, snapshot, finer) {
      const result = spread("snapshot", snapshot);
      return unwrapAs(
        finer ? core.finerErrors(...spread("finer", finer), ...result) : core.exactErrors(asText(problem), ...result),
      );
    },
    converge(problem, options) {
      const { cells, schemes, ...numerics } = { ...options };
      return unwrapAs(core.converge(asText(problem), asText({ cells, schemes, numerics })));
    },
  };
}
