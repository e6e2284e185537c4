/** Colours polygons without a graphics card. Which triangle holds each pixel is found once for a view, and a frame only looks values up. */
import { lengthOf } from "../../engine/mesh.ts";
import { clamp } from "../../engine/numbers.ts";
import type { Pair } from "../../engine/types.ts";
import { levelsOf, tableOf, type ColourScale } from "../plot/colours.ts";
import type { Raster } from "../plot/figure.ts";
import type { Tiling } from "./tiling.ts";

type Window = Record<"x" | "y", Pair>;

/** The canvas smooths between the pixels, so a few to a cell are enough. */
export const mostPixels = 360_000;
const pixelsPerCell = 30;

/** For each pixel, from the top down: the corner at which its triangle starts, or -1, and the weights of that and the next. */
interface PixelMap {
  key: string;
  width: number;
  height: number;
  corner: Int32Array;
  first: Float32Array;
  second: Float32Array;
}

/** `xs` and `ys` are the nodes in pixels, and (cx, cy) is the centroid. */
function fillFan(map: PixelMap, tiling: Tiling, cell: number, xs: Float64Array, ys: Float64Array, [cx, cy]: Pair) {
  const { width, height, corner, first, second } = map;
  const { corners, starts } = tiling.polygons;
  for (let k = starts[cell]; k < starts[cell + 1]; k++) {
    const ax = xs[corners[k]] - cx;
    const ay = ys[corners[k]] - cy;
    const bx = xs[tiling.next[k]] - cx;
    const by = ys[tiling.next[k]] - cy;
    const inverse = 1 / (ax * by - ay * bx);
    const left = Math.max(0, Math.ceil(cx + Math.min(0, ax, bx) - 1e-6));
    const right = Math.min(width - 1, cx + Math.max(0, ax, bx) + 1e-6);
    const bottom = Math.min(height - 1, cy + Math.max(0, ay, by) + 1e-6);
    for (let j = Math.max(0, Math.ceil(cy + Math.min(0, ay, by) - 1e-6)); j <= bottom; j++) {
      for (let i = left; i <= right; i++) {
        const a = ((i - cx) * by - (j - cy) * bx) * inverse;
        const b = (ax * (j - cy) - ay * (i - cx)) * inverse;
        if (!(a > -1e-6 && b > -1e-6 && a + b < 1 + 1e-6)) continue;
        corner[j * width + i] = k;
        first[j * width + i] = a;
        second[j * width + i] = b;
      }
    }
  }
}

/** Lets the fluid reach a pixel into the bodies, which are drawn over it. Smoothing would otherwise leave a pale seam. */
function bleed({ width, corner, first, second }: PixelMap): void {
  for (const step of [1, width]) {
    const before = corner.slice();
    for (let p = 0; p < corner.length; p++) {
      if (before[p] >= 0) continue;
      const hasNext = step > 1 ? p + step < corner.length : (p + 1) % width > 0;
      const from = hasNext && before[p + step] >= 0 ? p + step : p - step;
      if (from < p && (step > 1 ? from < 0 : p % width === 0)) continue;
      corner[p] = before[from];
      first[p] = first[from];
      second[p] = second[from];
    }
  }
}

function mapPixels(tiling: Tiling, { x, y }: Window, axis: number | undefined, pixels: number, key: string): PixelMap {
  const width = clamp(Math.round(Math.sqrt((pixels * lengthOf(x)) / lengthOf(y))), 8, 4096);
  const height = clamp(Math.round(pixels / width), 8, 4096);
  const [first, second] = [0, 1].map(() => new Float32Array(width * height));
  const map = { key, width, height, corner: new Int32Array(width * height).fill(-1), first, second };
  const column = (at: number) => (width * (at - x[0])) / lengthOf(x) - 0.5;
  const xs = tiling.polygons.x.map(column);
  for (const mirror of axis === undefined ? [undefined] : [undefined, axis]) {
    const row = (at: number) => (height * (y[1] - (mirror === undefined ? at : 2 * mirror - at))) / lengthOf(y) - 0.5;
    const ys = tiling.polygons.y.map(row);
    for (let cell = 0; cell < tiling.count; cell++)
      fillFan(map, tiling, cell, xs, ys, [column(tiling.centreX[cell]), row(tiling.centreY[cell])]);
  }
  bleed(map);
  return map;
}

/** The pixels from `start` to `end`. A cell whose value is NaN stays transparent. */
function shade(
  { corner, first, second }: PixelMap,
  tiling: Tiling,
  values: Float64Array,
  scale: ColourScale,
  pixels: Uint32Array,
  [start, end]: Pair,
): void {
  const { cellOf, next } = tiling;
  const { corners } = tiling.polygons;
  const table = tableOf(scale.map);
  const levels = levelsOf(values, scale);
  const nodes = tiling.atNodes(levels);
  for (let p = start; p < end; p++) {
    const k = corner[p];
    if (k < 0) continue;
    const own = levels[cellOf[k]];
    if (own !== own) continue;
    pixels[p] = table[(own + first[p] * (nodes[corners[k]] - own) + second[p] * (nodes[next[k]] - own) + 0.5) & 255];
  }
}

const maps = new WeakMap<Tiling, PixelMap>();

/** What a window shows. Below `mirror.axis` that is the image of the cells, with their values times `mirror.parity`. */
export function shaded(
  tiling: Tiling,
  values: Float64Array,
  scale: ColourScale,
  window: Window,
  mirror?: { axis: number; parity: number },
  most = mostPixels,
): Raster {
  const size = Math.min(most, Math.max(most / 3, pixelsPerCell * tiling.count));
  const key = String([window.x, window.y, mirror?.axis, size]);
  const known = maps.get(tiling);
  const map = known?.key === key ? known : mapPixels(tiling, window, mirror?.axis, size, key);
  maps.set(tiling, map);
  const { width, height } = map;
  const pixels = new Uint32Array(width * height);
  const upper = mirror && mirror.parity < 0 ? clamp((window.y[1] - mirror.axis) / lengthOf(window.y)) : 1;
  const split = width * Math.round(upper * height);
  shade(map, tiling, values, scale, pixels, [0, split]);
  if (split < pixels.length) {
    const negated = values.map((value) => -value);
    shade(map, tiling, negated, scale, pixels, [split, pixels.length]);
  }
  return { width, height, pixels: new Uint8ClampedArray(pixels.buffer), x: window.x, y: window.y };
}
