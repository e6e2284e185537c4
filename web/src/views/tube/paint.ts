/** The pipe: phase 1 below and phase 2 above, each as deep as its volume fraction and darker where it is denser. */
import type { Paths, Preview } from "../../engine/jobs/preview.ts";
import { clamp } from "../../engine/numbers.ts";
import type { FullProblem, Snapshot } from "../../engine/types.ts";
import type { Palette } from "../../kit/palette.ts";
import { isOneFluid } from "../../kit/quantities.ts";
import type { Range } from "../../kit/plot/axes.ts";
import { channelsOf } from "../../kit/plot/colours.ts";

export interface Scene {
  problem: FullProblem;
  /** The part of the domain that is shown, as fractions of it. */
  window: Range;
  frame: Snapshot | null;
  preview: Preview | null;
  /** The cross-section at evenly spread places, if it varies. */
  outline?: Float64Array;
  /** Of each phase's density, for the shading. */
  densities: [Range, Range];
  palette: Palette;
}

/** One value per pixel column: that of the cell under its middle. */
function columnsOf(values: Float64Array, width: number, [from, to]: Range): Float64Array {
  const columns = new Float64Array(width);
  for (let i = 0; i < width; i++)
    columns[i] = values[Math.floor((from + ((to - from) * (i + 0.5)) / width) * values.length)];
  return columns;
}

/** The tracers' places at `time`, as fractions of the domain; none if the preview does not reach that far. */
export function tracersAt(paths: Paths, interval: number, time: number): Float32Array {
  const instant = time / interval;
  const k = Math.floor(instant + 1e-9);
  if (k >= paths.length || (k === paths.length - 1 && instant - k > 1e-6)) return new Float32Array();
  const next = paths[k + 1] ?? paths[k];
  return paths[k].map((place, i) => place + (instant - k) * (next[i] - place));
}

/** For each pixel column: the heights of the pipe's top and bottom, and of the surface between the phases. */
type Levels = Record<"top" | "surface" | "bottom", Float64Array>;

const wall = 3;

/** A pipe's bore, and the opening of a cone, go as the root of the area. A cylinder is drawn as a wedge. */
function levelsOf({ problem, outline, window }: Scene, alpha1: Float64Array, width: number, height: number): Levels {
  const areas = outline ? columnsOf(outline, width, window) : new Float64Array(width).fill(1);
  const [widest, room] = [Math.max(...areas), height - (problem.geometry ? 2 * wall : 0)];
  const bore = areas.map((area) => room * (area / widest) ** (problem.geometry === "cylindrical" ? 1 : 0.5));
  const bottom = bore.map((depth) => (height + depth) / 2);
  const alpha = isOneFluid(problem) ? bore.map(() => 1) : columnsOf(alpha1, width, window);
  return { top: bottom.map((y, i) => y - bore[i]), surface: bottom.map((y, i) => y - alpha[i] * bore[i]), bottom };
}

/** Adds a line along `levels` to a path, from left to right or back. Level stretches need no points. */
function along(path: Path2D, levels: Float64Array, back = false, shift = 0): Path2D {
  for (let k = 0; k < levels.length; k++) {
    const i = back ? levels.length - 1 - k : k;
    const isLevel = Math.abs(levels[i] - levels[i - 1]) + Math.abs(levels[i] - levels[i + 1]) < 1e-4;
    if (!isLevel) path.lineTo(i === 0 ? 0 : i + 1, levels[i] + shift);
  }
  return path;
}

export class TubePainter {
  private readonly shading = document.createElement("canvas");

  /** `width` and `height` are in CSS pixels, and the context is scaled to match. */
  paint(context: CanvasRenderingContext2D, width: number, height: number, scene: Scene): void {
    context.clearRect(0, 0, width, height);
    if (!scene.frame) return;
    const { top, surface, bottom } = levelsOf(scene, scene.frame.fields.alpha1, width, height);
    const single = isOneFluid(scene.problem);
    for (const phase of single ? ([0] as const) : ([0, 1] as const)) {
      const edge = phase === 0 ? bottom : top;
      context.save();
      context.clip(along(along(new Path2D(), surface), edge, true));
      context.drawImage(this.shade(scene, scene.frame, phase, width), 0, 0, width, height);
      context.restore();
      this.paintTracers(context, scene, phase, surface, edge);
    }
    context.strokeStyle = scene.palette.surface;
    context.lineWidth = 1.5;
    if (!single) context.stroke(along(new Path2D(), surface));
    if (!scene.problem.geometry) return;
    context.strokeStyle = scene.palette.muted;
    context.lineWidth = wall;
    context.stroke(along(new Path2D(), top, false, -wall / 2));
    context.stroke(along(new Path2D(), bottom, false, wall / 2));
    for (const [end, i] of [
      ["left", 0],
      ["right", width - 1],
    ] as const) {
      context.fillStyle = scene.palette.muted;
      if (scene.problem.boundaries[end] === "wall" && scene.window[Math.sign(i)] === Math.sign(i))
        context.fillRect(i - 4, top[i], 9, bottom[i] - top[i]);
    }
  }

  /** One row of pixels in the phase's colour, more opaque with the logarithm of its density. */
  private shade(
    { palette, densities, window }: Scene,
    { fields }: Snapshot,
    phase: 0 | 1,
    width: number,
  ): HTMLCanvasElement {
    const colour = channelsOf(phase === 0 ? palette.phase1 : palette.phase2);
    const [low, high] = densities[phase];
    const span = Math.log(high / low);
    const row = new ImageData(width, 1);
    const { data } = row;
    columnsOf(phase === 0 ? fields.rho1 : fields.rho2, width, window).forEach((rho, i) => {
      const level = span > 1e-6 ? clamp(Math.log(rho / low) / span) : 0.5;
      data.set(colour, 4 * i);
      data[4 * i + 3] = 255 * (0.32 + 0.58 * level);
    });
    if (this.shading.width !== width) Object.assign(this.shading, { width, height: 1 });
    this.shading.getContext("2d")?.putImageData(row, 0, 0);
    return this.shading;
  }

  /** Discs in phase 1 and diamonds in phase 2, in staggered rows across the phase's depth. */
  private paintTracers(
    context: CanvasRenderingContext2D,
    scene: Scene,
    phase: 0 | 1,
    surface: Float64Array,
    edge: Float64Array,
  ) {
    const { preview, frame, problem, palette, window } = scene;
    if (!preview || !frame) return;
    const width = surface.length;
    const radius = clamp(width / 300, 1.5, 2.4);
    context.beginPath();
    tracersAt(preview.tracers[phase], preview.interval, frame.time).forEach((place, i) => {
      const wrapped = problem.boundaries.left === "periodic" ? place - Math.floor(place) : place;
      const x = (width * (wrapped - window[0])) / (window[1] - window[0]);
      if (!(x >= 0 && x < width)) return;
      const depth = Math.abs(edge[Math.floor(x)] - surface[Math.floor(x)]);
      if (depth < 2.5 * radius) return;
      const offset = depth / 2 + Math.max(0, depth / 2 - 2 * radius) * [-0.65, 0, 0.65][i % 3];
      const y = edge[Math.floor(x)] + (phase === 0 ? -offset : offset);
      const r = phase === 0 ? radius : 1.3 * radius;
      context.moveTo(x + r, y);
      if (phase === 0) return context.arc(x, y, r, 0, 2 * Math.PI);
      context.lineTo(x, y + r);
      context.lineTo(x - r, y);
      context.lineTo(x, y - r);
    });
    context.fillStyle = palette.text;
    context.globalAlpha = 0.75;
    context.fill();
    context.globalAlpha = 1;
  }
}
