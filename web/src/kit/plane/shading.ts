/** Colours polygons without a graphics card. Which triangle holds each pixel is found once for a view, and a frame only looks values up. */
import { lengthOf } from "../../engine/mesh.ts";
import { clamp } from "../../engine/numbers.ts";
import type { Pair } from "../../engine/types.ts";
import { levelsOf, tableOf, type ColourScale } from "../plot/colours.ts";
import type { Raster } from "../plot/figure.ts";
import type { Tiling } from "./tiling.ts";

type Window = Record<"x" | "y", Pair>;

/** The canvas smooths between the pixels, so a few to a cell are enough. */
const mostPixels = 320_000;
const pixelsPerCell = 30;

/** Four numbers for each pixel, from the top down: its cell or -1, two nodes, and their weights in 256ths, in 16 bits each. */
interface PixelMap {
  key: string;
  width: number;
  height: number;
  entries: Int32Array;
}

/** `xs` and `ys` are the nodes in pixels, and (cx, cy) is the centroid. */
function fillFan(map: PixelMap, tiling: Tiling, cell: number, xs: Float64Array, ys: Float64Array, [cx, cy]: Pair) {
  const { width, height, entries } = map;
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
        const at = 4 * (j * width + i);
        entries[at] = cell;
        entries[at + 1] = corners[k];
        entries[at + 2] = tiling.next[k];
        entries[at + 3] = ((256 * a) << 16) | (256 * b);
      }
    }
  }
}

/** Lets the fluid reach a pixel into the bodies, which are drawn over it. Smoothing would otherwise leave a pale seam. */
function bleed({ width, height, entries }: PixelMap): void {
  for (const [count, stride] of [
    [width, 4],
    [height, 4 * width],
  ]) {
    const copies: Pair[] = [];
    for (let at = 0; at < entries.length; at += 4) {
      if (entries[at] >= 0) continue;
      const place = Math.floor(at / stride) % count;
      if (place + 1 < count && entries[at + stride] >= 0) copies.push([at, at + stride]);
      else if (place > 0 && entries[at - stride] >= 0) copies.push([at, at - stride]);
    }
    for (const [to, from] of copies) entries.copyWithin(to, from, from + 4);
  }
}

function mapPixels(tiling: Tiling, { x, y }: Window, axis: number | undefined, pixels: number, key: string): PixelMap {
  const width = clamp(Math.round(Math.sqrt((pixels * lengthOf(x)) / lengthOf(y))), 8, 4096);
  const height = clamp(Math.round(pixels / width), 8, 4096);
  const map = { key, width, height, entries: new Int32Array(4 * width * height).fill(-1) };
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

/** A cell whose level is NaN stays transparent. As in `paint`, a function for one row is compiled well from the start. */
function shadeRow(
  entries: Int32Array,
  pixels: Uint32Array,
  cells: Float32Array,
  nodes: Float32Array,
  table: Uint32Array,
): void {
  for (let i = 0, at = 0; i < pixels.length; i++, at += 4) {
    if (entries[at] < 0) continue;
    const own = cells[entries[at]];
    const weights = entries[at + 3];
    const change =
      (weights >> 16) * (nodes[entries[at + 1]] - own) + (weights & 0xffff) * (nodes[entries[at + 2]] - own);
    if (own === own) pixels[i] = table[(own + change * (1 / 256) + 0.5) & 255];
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
  const shade = (own: Float64Array, from: number, to: number): void => {
    const cells = levelsOf(own, scale);
    const nodes = tiling.atNodes(cells);
    for (let at = from * width; at < to * width; at += width)
      shadeRow(
        map.entries.subarray(4 * at, 4 * (at + width)),
        pixels.subarray(at, at + width),
        cells,
        nodes,
        tableOf(scale.map),
      );
  };
  const split = Math.round(upper * height);
  shade(values, 0, split);
  if (split < height)
    shade(
      values.map((value) => -value),
      split,
      height,
    );
  return { width, height, pixels: new Uint8ClampedArray(pixels.buffer), x: window.x, y: window.y };
}
