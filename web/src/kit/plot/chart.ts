/** Chart.js lays out and draws the axes; a plugin strokes the curves, which is ten times faster than datasets. */
import { Chart, LinearScale, type ChartArea, type Scale as ChartScale, type ScaleOptions } from "chart.js";
import { fontFamily, type Palette } from "../palette.ts";
import { resolveAxis, spaced, toPixels, trueProportions, type Scale } from "./axes.ts";
import type { Figure } from "./figure.ts";
import { labelFitsMargin, paintFigure, paintInside, type Surface } from "./paint.ts";

Chart.register(LinearScale);

export interface Size {
  width: number;
  height: number;
  /** Device pixels per CSS pixel, any transform of the host included. */
  ratio: number;
  fontSize: number;
}

export interface Layout {
  x: Scale;
  y: Scale;
  area: ChartArea;
}

/** A logarithmic axis is a linear one of the logarithms, so both kinds take our ticks in the same way. */
function scaleOptions(
  scale: Scale,
  along: "x" | "y",
  palette: Palette,
  size: number,
  right = 0,
): ScaleOptions<"linear"> {
  const place = (value: number): number => (scale.log ? Math.log10(value) : value);
  const font = { family: fontFamily, size };
  return {
    type: "linear",
    min: place(scale.min),
    max: place(scale.max),
    title: { display: scale.label !== "", text: scale.label, color: palette.muted, font, padding: 0 },
    grid: { color: palette.grid, tickColor: palette.border, tickLength: 4 },
    border: { color: palette.border },
    ticks: {
      color: palette.muted,
      font,
      padding: 3,
      autoSkip: false,
      maxRotation: 0,
      callback: (_value, index) => scale.ticks[index]?.label,
    },
    afterBuildTicks: (axis: ChartScale) => {
      axis.ticks = scale.ticks.map(({ value }) => ({ value: place(value) }));
    },
    // A least width lines up charts that stand above each other.
    afterFit: (axis: ChartScale) => {
      if (along === "y") axis.width = Math.max(axis.width, 4.4 * size);
      else axis.paddingRight = Math.max(axis.paddingRight, right);
      // Chart.js would give it no more than half of what the padding leaves, which under a sliver cuts the labels.
      if (along === "x") axis.height = Math.max(axis.height, 10 + (scale.label ? 2.4 : 1.2) * size);
    },
  };
}

export class FigureChart {
  private readonly chart: Chart<"line">;
  private paint: (() => void) | undefined;
  private frame = "";

  constructor(canvas: HTMLCanvasElement) {
    this.chart = new Chart(canvas, {
      type: "line",
      data: { datasets: [] },
      // Chart.js misreads sizes and pointers under a CSS transform, so it gets neither to do.
      options: {
        responsive: false,
        maintainAspectRatio: false,
        animation: false,
        events: [],
      },
      plugins: [{ id: "figure", afterDraw: () => this.paint?.() }],
    });
  }

  /** Lays the axes out anew only if they changed. */
  draw(figure: Figure, size: Size, palette: Palette): Layout {
    const { chart } = this;
    const room = { width: size.width - 60, height: size.height - 25 };
    const { width, height } = figure.proportional ? trueProportions(figure, room.width, room.height) : room;
    // A map's ticks are about as far apart on both axes, and a small one still has a few.
    const [xRoom, yRoom] = figure.proportional ? [Math.max(230, width), Math.max(135, 0.5 * height)] : [width, height];
    let [x, y] = [resolveAxis(figure, "x", xRoom), resolveAxis(figure, "y", yRoom)];
    if (figure.proportional) [x, y] = [spaced(x, width, 3.2 * size.fontSize), spaced(y, height, 1.4 * size.fontSize)];
    const surface = (): Surface => {
      const area = chart.chartArea;
      const [px, py] = [toPixels(x, area.left, area.right), toPixels(y, area.bottom, area.top)];
      return { context: chart.ctx, area, px, py, palette, fontSize: size.fontSize };
    };
    const paint = (): void => paintFigure(surface(), figure);
    const inMargin = labelFitsMargin(figure);
    const right = inMargin || figure.series.some(({ tag }) => tag) ? 2 * size.fontSize : 4;
    const frame = JSON.stringify([x, y, size, palette.text, right]);
    if (frame === this.frame) {
      this.paint = paint;
      if (figure.proportional) paintInside(surface(), figure);
      else chart.draw();
    } else {
      this.frame = frame;
      this.paint = undefined;
      chart.options.devicePixelRatio = size.ratio;
      chart.options.layout = { padding: { top: 2 } };
      chart.options.scales = {
        x: scaleOptions(inMargin ? { ...x, label: "" } : x, "x", palette, size.fontSize, right),
        y: scaleOptions(y, "y", palette, size.fontSize),
      };
      chart.resize(size.width, size.height);
      if (figure.proportional) this.keepProportions(figure);
      this.paint = paint;
      chart.update("none");
    }
    return { x, y, area: chart.chartArea };
  }

  /** Pads the frame that Chart.js would give, which then stands in the middle. */
  private keepProportions(figure: Figure): void {
    const { chart } = this;
    let [side, cap] = [0, 0];
    // Labels that jut out use up some of the padding, so one correction is not enough.
    for (let round = 0; round < 3; round++) {
      chart.update("none");
      const area = chart.chartArea;
      const { width, height } = trueProportions(figure, area.width, area.height);
      [side, cap] = [side + (area.width - width) / 2, cap + (area.height - height) / 2];
      chart.options.layout = { padding: { left: side, right: side, top: 2 + cap, bottom: cap } };
    }
  }

  dispose(): void {
    this.chart.destroy();
  }
}
