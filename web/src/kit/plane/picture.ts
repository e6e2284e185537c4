/** A plane's field as colours: which field, on what scale, and the pixels. */
import { withNumerics } from "../../session/numerics.ts";
import { deriveAll, type Derivable } from "../../engine/jobs/run.ts";
import type { CoarseSnapshot } from "../../engine/jobs/preview.ts";
import { asPlane } from "../../engine/mesh.ts";
import type { Fields, FullProblem, Lab } from "../../engine/types.ts";
import { KINDS } from "../../../generated/constants.ts";
import { clamp } from "../../engine/numbers.ts";
import { extent, type Range } from "../plot/axes.ts";
import { colourScale, paint, type ColourScale } from "../plot/colours.ts";
import type { Raster } from "../plot/figure.ts";
import { union } from "../plot/steady.ts";
import { wherePresent } from "../../engine/presence.ts";
import { isGradient, kindOf, quantitiesOf, shownAs, type AnyQuantity } from "../quantities.ts";
import { parityOf, type Grid } from "./grid.ts";
import { shaded } from "./shading.ts";

/** The quantity that a name from a link or a file stands for, if any does. One fluid's have no number there. */
export function quantityNamed(wanted: unknown, problem: FullProblem): AnyQuantity | undefined {
  // A copy of a problem on a mesh file would have no domain.
  const known = quantitiesOf({ ...problem, domain: problem.domain, phase2: problem.phase1 } as FullProblem);
  const name = known.find((name) => name === wanted) ?? known.find((name) => name === `${String(wanted)}1`);
  return name && shownAs(name, problem);
}

export const usualField = (problem: FullProblem): AnyQuantity =>
  quantityNamed(asPlane(problem)?.view?.field, problem) ?? shownAs("rho", problem) ?? "rho";

/** At each of some instants on one mesh, which need not be the problem's. None where the laws do not define it. */
export function valuesAt(
  lab: Lab,
  problem: FullProblem,
  instants: readonly CoarseSnapshot[],
  name: AnyQuantity,
): Float64Array[] {
  const [{ cells }] = instants;
  const remeshed = cells ? withNumerics(problem, { cells }) : problem;
  const opened = isGradient(name) ? (lab.open(remeshed).problem ?? problem) : problem;
  return instants.flatMap(({ fields }) => {
    const values =
      fields[name as keyof Fields] ?? deriveAll(lab, opened, fields, [name as Derivable])[name as Derivable];
    return values ? [wherePresent(name, values, fields.alpha1)] : [];
  });
}

export const canBeLog = (name: AnyQuantity): boolean => KINDS[kindOf(name)].positive;

/** At most a few thousand of the values, which stand for all where a rough figure will do. */
export function thinned(values: Float64Array): Float64Array {
  const stride = Math.floor(values.length / 3000) | 1;
  return stride === 1 ? values : new Float64Array(Math.ceil(values.length / stride)).map((_, i) => values[i * stride]);
}

/** From the weak gradients of most of the disturbed flow, up to half the steepest. */
function schlierenRange(instants: Float64Array[], steepest: number): Range {
  const disturbed = Float64Array.from(
    instants.flatMap((values) => [...thinned(values).filter((value) => value > 1e-6 * steepest)]),
  ).sort();
  const weak = disturbed[Math.floor(0.4 * disturbed.length)] ?? 0;
  return [clamp(weak, 1e-5 * steepest, 1e-2 * steepest), steepest / 2];
}

/**
 * A scale for all these instants. The first is left out if it would dwarf the others, as the start of an explosion
 * does. With `flips`, a mirror image shows the values with the other sign too. `finer` is how many times finer than theirs the mesh to be shown is, and so how much steeper its jumps are.
 */
export function scaleFor(
  name: AnyQuantity,
  instants: Float64Array[],
  log: boolean,
  flips = false,
  finer = 1,
): ColourScale {
  const rangeOf = (some: Float64Array[]) =>
    extent(
      some.map((values) => ({ x: values, y: values })),
      "y",
      log,
    );
  const [first, later] = [rangeOf(instants.slice(0, 1)), rangeOf(instants.slice(1))];
  const [min, max] =
    first[1] - first[0] > 3 * (later[1] - later[0]) && later[0] < later[1] ? later : union(first, later);
  if (name === "schlieren") {
    const [weak, steep] = max > 0 ? schlierenRange(instants, max) : [1e-3, 1];
    return { map: "grey", log: true, min: weak * Math.sqrt(finer), max: steep * finer };
  }
  if (log && max > 1.01 * min) return { map: "deep", log, min: Math.max(min, 1e-9 * max), max };
  if (canBeLog(name) && min < 0 && max > 0) return { map: "deep", min, max };
  const scale = colourScale(flips ? [min, max, -min, -max] : [min, max]);
  return scale.map === "signed" ? scale : { ...scale, map: "deep" };
}

/** With `mirrored`, above its image in the bottom. Of polygons, only what the `window` shows, in at most `most` pixels. */
export function rasterOf(
  grid: Grid,
  name: AnyQuantity,
  values: Float64Array,
  scale: ColourScale,
  mirrored: boolean,
  window?: Pick<Grid, "x" | "y">,
  most?: number,
): Raster {
  const { x, y, nx, ny, tiling } = grid;
  const whole: Pick<Grid, "x" | "y"> = { x, y: [mirrored ? 2 * y[0] - y[1] : y[0], y[1]] };
  const parity = parityOf(name, grid.section?.slice);
  const mirror = mirrored ? { axis: y[0], parity } : undefined;
  if (tiling) return shaded(tiling, values, scale, window ?? whole, mirror, most);
  const upper = paint(values, nx, scale);
  if (!mirrored) return { width: nx, height: ny, pixels: upper, x, y };
  const lower =
    parity < 0
      ? paint(
          values.map((value) => -value),
          nx,
          scale,
        )
      : upper;
  const pixels = new Uint8ClampedArray(2 * upper.length);
  pixels.set(upper);
  for (let row = 0; row < ny; row++)
    pixels.set(lower.subarray(4 * nx * row, 4 * nx * (row + 1)), 4 * nx * (2 * ny - 1 - row));
  return { width: nx, height: 2 * ny, pixels, ...whole };
}
