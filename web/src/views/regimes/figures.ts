/** The map of patterns over two values, and a star value against one. */
import { type Outcome, type RegimeMap, type Side, type StarPoint, type Sweep } from "../../engine/jobs/regimes.ts";
import { valueAt } from "../../engine/numbers.ts";
import type { FieldName } from "../../engine/types.ts";
import type { Ink, Palette } from "../../kit/palette.ts";
import { channelsOf } from "../../kit/plot/colours.ts";
import type { Axis, Figure, Label, Raster, Series } from "../../kit/plot/figure.ts";
import { symbol } from "../../kit/waves/names.ts";
import { patternTitles } from "../../kit/waves/patterns.ts";

export const titles: Record<Outcome, string> = {
  ...patternTitles,
  vacuum: "vacuum at the contact",
  none: "no exact solution",
  invalid: "not a valid problem",
  overdue: "search too slow",
  pending: "not solved yet",
};

const inks: Record<Outcome, Ink> = {
  decoupled: "slate",
  subsonic: "phase1",
  supersonic: "violet",
  "choked-outlet": "phase2",
  "choked-inlet": "green",
  "choked-inlet-and-shock": "ochre",
  "standing-shock": "pink",
  "shock-and-choked-outlet": "brown",
  vacuum: "border",
  none: "line",
  invalid: "sunken",
  overdue: "muted",
  pending: "sunken",
};

const axisOf = ({ side, field, min, max, log }: Sweep): Axis => ({
  label: `${symbol(field)} on the ${side}`,
  min,
  max,
  log,
});

/** Pixels to a spot, so that edges stay sharp and hatching has room. */
const grain = 6;

/** Each pattern is a tint of its colour, hatched where there are several solutions. */
function rasterOf({ size, spots }: RegimeMap, x: Sweep, y: Sweep, palette: Palette): Raster {
  const width = grain * size;
  const pixels = new Uint8ClampedArray(4 * width * width);
  spots.forEach(({ outcome, count }, index) => {
    const colour = channelsOf(palette[inks[outcome]]);
    const [left, top] = [grain * (index % size), width - grain * (1 + Math.floor(index / size))];
    for (let row = top; row < top + grain; row++) {
      for (let column = left; column < left + grain; column++) {
        const at = 4 * (row * width + column);
        [pixels[at], pixels[at + 1], pixels[at + 2]] = colour;
        pixels[at + 3] = count > 1 && (row + column) % 16 < 4 ? 255 : 150;
      }
    }
  });
  return { width, height: width, pixels, x: [x.min, x.max], y: [y.min, y.max] };
}

/** A name in each region that has room for it, so that none is known by its colour alone. */
function labelsOf({ size, spots }: RegimeMap, x: Sweep, y: Sweep): Label[] {
  const best = new Map<Outcome, { room: number; column: number; row: number }>();
  spots.forEach(({ outcome }, index) => {
    const [column, row] = [index % size, Math.floor(index / size)];
    const holds = (i: number, j: number): boolean =>
      i >= 0 && i < size && j >= 0 && j < size && spots[j * size + i].outcome === outcome;
    let room = 0;
    const fits = (r: number) =>
      [-r, 0, r].every((dy) => [-2 * r, 0, 2 * r].every((dx) => holds(column + dx, row + dy)));
    while (fits(room + 1)) room++;
    if (room > (best.get(outcome)?.room ?? 3)) best.set(outcome, { room, column, row });
  });
  return [...best].map(([outcome, { column, row }]) => ({
    x: valueAt(x, (column + 0.5) / size),
    y: valueAt(y, (row + 0.5) / size),
    text: titles[outcome],
  }));
}

export function mapFigure(map: RegimeMap | undefined, x: Sweep, y: Sweep, palette: Palette): Figure {
  const present = (Object.keys(inks) as Outcome[]).filter((kind) => map?.spots.some(({ outcome }) => outcome === kind));
  return {
    title: "Pattern of the exact solution",
    subtitle: map?.spots.some(({ count }) => count > 1) ? "hatched where there are several" : "",
    x: axisOf(x),
    y: axisOf(y),
    series: present.map((kind) => ({ label: titles[kind], x: [], y: [], color: inks[kind], width: 9 })),
    raster: map && rasterOf(map, x, y, palette),
    labels: map?.spacing === 1 ? labelsOf(map, x, y) : [],
  };
}

/** A dot for each solution, since a curve that folds has several at one value. */
export function starFigure(points: readonly StarPoint[], x: Sweep, side: Side, field: FieldName): Figure {
  const series = new Map<string, Series & { x: number[]; y: number[] }>();
  for (const { at, pattern, unstable, [side]: state } of points) {
    const label = titles[pattern] + (unstable ? " (unstable)" : "");
    const marker = unstable ? "diamond" : "circle";
    const dots = series.get(label) ?? {
      label,
      x: [],
      y: [],
      color: unstable ? "muted" : inks[pattern],
      width: 0,
      marker,
    };
    const isAbsent = field !== "alpha1" && state.alpha1 === (field.endsWith("1") ? 0 : 1);
    dots.x.push(at);
    dots.y.push(isAbsent ? NaN : state[field]);
    series.set(label, dots);
  }
  return {
    title: `${symbol(field)} just ${side} of the α contact`,
    subtitle: "every exact solution",
    x: axisOf(x),
    y: { label: symbol(field) },
    series: [...series.values()],
  };
}
