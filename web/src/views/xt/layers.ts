/** What the x-t diagram is made of: the colour map, the paths and the exact waves. */
import { extentAlongX } from "../../engine/mesh.ts";
import type { WavePattern } from "../../engine/exact-types.ts";
import type { SpaceTime } from "../../engine/jobs/space-time.ts";
import type { FieldName, FullProblem, Lab } from "../../engine/types.ts";
import type { MapFigure } from "../../kit/files/svg-panel.ts";
import { rimWidth, type Label, type Raster, type Series } from "../../kit/plot/figure.ts";
import { wherePresent } from "../../engine/presence.ts";
import { isOneFluid, phasesOf, type Quantity } from "../../kit/quantities.ts";
import { familyName, rays, waveLook, waveTag } from "../../kit/waves/names.ts";
import { colourScale, paint } from "../../kit/plot/colours.ts";
import { logGradient, paths } from "./grid.ts";
import { quantityAxis } from "../../kit/units.ts";

export const familiesOf = (problem: FullProblem) =>
  phasesOf(problem).flatMap((phase) =>
    (["u-c", "u", "u+c"] as const).map((family) => ({
      id: `${family}${phase}`,
      phase,
      family,
      alone: isOneFluid(problem),
    })),
  );

/** NaN where the phase is absent. Throws where the law does not define the quantity. */
export function valuesOf(
  lab: Lab,
  problem: FullProblem,
  { fields }: Pick<SpaceTime, "fields">,
  name: Quantity,
): Float64Array {
  const values = fields[name as FieldName] ?? lab.derive(problem, fields, name as Exclude<Quantity, FieldName>);
  return wherePresent(name, values, fields.alpha1);
}

export function colourLayer(
  problem: FullProblem,
  data: SpaceTime,
  field: Float64Array,
  name: Quantity,
  gradient: boolean,
): { raster: Raster; colours: MapFigure["colours"] } {
  const { values, ...scale } = gradient
    ? { map: "grey" as const, ...logGradient(data, field) }
    : { values: field, ...colourScale(field) };
  const { label, unit } = quantityAxis(problem, name);
  const [width, height] = [data.x.length, data.t.length];
  // Each row of pixels is centred on its time.
  const half = (data.t[1] ?? 0) / 2;
  return {
    raster: {
      width,
      height,
      pixels: paint(values, width, scale),
      x: extentAlongX(problem),
      y: [-half, data.t[height - 1] + half],
    },
    colours: { ...scale, ...(gradient ? { label: `log₁₀ |∂${label}/∂x|` } : { label, unit }) },
  };
}

/** A line over a rim in the colour of the page, so that it shows on any colour of the map. */
export function rimmed(series: Series): Series[] {
  return [{ ...series, color: "surface", width: (series.width ?? 2) + rimWidth, dash: [], unlisted: true }, series];
}

export function pathLayer(lab: Lab, problem: FullProblem, data: SpaceTime, chosen: readonly string[]): Series[] {
  return familiesOf(problem)
    .filter(({ id }) => chosen.includes(id))
    .flatMap(({ phase, family, alone }) => {
      const sign = { "u-c": -1, u: 0, "u+c": 1 }[family];
      const c = valuesOf(lab, problem, data, `c${phase}`);
      const speed = data.fields[`u${phase}`].map((u, i) => u + sign * c[i]);
      const label = `${sign ? "Characteristics" : "Particles"} ${familyName({ family, phase, alone })}`;
      const dash = phase === 1 ? [] : [4, 2];
      return rimmed({
        label,
        ...paths(data, speed, extentAlongX(problem)),
        color: phase === 1 ? "green" : "pink",
        width: sign ? 0.9 : 1.4,
        dash,
      });
    });
}

/** The waves as rays from (x0, 0) within a frame, each named near its end. */
export function waveLayer(
  { waves, resonance }: WavePattern,
  x0: number,
  [from, to]: readonly number[],
  endTime: number,
): { series: Series[]; labels: Label[] } {
  const leaves = (speed: number): number =>
    Math.min(endTime, Math.abs(((speed < 0 ? from : to) - x0) / speed) || endTime);
  const seen = new Set<string>();
  const series = waves.map((wave): Series => {
    const look = waveLook(wave);
    const unlisted = seen.has(look.label);
    seen.add(look.label);
    const x = rays(wave).flatMap((speed) => [x0, x0 + speed * endTime, NaN]);
    return { ...look, unlisted, x, y: x.map((_, i) => [0, endTime, NaN][i % 3]) };
  });
  const inside = (resonance?.sonic ? ", sonic" : "") + (resonance?.shock ? " + S₁" : "");
  const labels: Label[] = [];
  for (const wave of waves) {
    const speed = (wave.speeds[0] + wave.speeds[1]) / 2;
    // A resonant contact has a long name, which gets a height of its own.
    const heights = wave.kind === "alpha-contact" && resonance ? [0.56] : [0.93, 0.84, 0.75, 0.66];
    const spots = heights.map((share) => ({
      x: x0 + speed * share * leaves(speed),
      y: share * leaves(speed),
    }));
    const free = spots.find((spot) =>
      labels.every(({ x, y }) => Math.abs(x - spot.x) > 0.06 * (to - from) || Math.abs(y - spot.y) > 0.06 * endTime),
    );
    labels.push({ ...(free ?? spots[0]), text: waveTag(wave) + (wave.kind === "alpha-contact" ? inside : "") });
  }
  return { series, labels };
}
