/** One field of one run as a figure, for the screen and for export. */
import type { Frame } from "../../engine/jobs/run.ts";
import { clamp } from "../../engine/numbers.ts";
import type { FullProblem, Pair } from "../../engine/types.ts";
import type { MapFigure } from "../../kit/files/svg-panel.ts";
import { formatNumber } from "../../kit/format.ts";
import { cellAt, centreOf, holds, valuesIn, type Grid } from "../../kit/plane/grid.ts";
import { rasterOf } from "../../kit/plane/picture.ts";
import { fieldsOn, valuesOn } from "../../kit/plane/section.ts";
import { solidOf } from "../../kit/plane/walls.ts";
import type { ColourScale } from "../../kit/plot/colours.ts";
import type { Segments } from "../../kit/plot/figure.ts";
import { wherePresent } from "../../engine/presence.ts";
import { type AnyQuantity } from "../../kit/quantities.ts";
import { placeAxis, placeText, pointText, quantityAxis, timeText, quantityUnit, withUnit } from "../../kit/units.ts";
import { fieldTitle } from "../../kit/waves/names.ts";
import { axesIn, placeOn } from "../../session/slice.ts";
import type { MapScales } from "./scales.ts";
import { arrows, contour, edgesIn, reflected } from "./lines.ts";
import { pointIn, type Choices } from "./options.ts";

export interface Panel {
  figure: MapFigure;
  /** Missing until the run has a frame with the field. NaN where its phase is absent. */
  data?: { grid: Grid; values: Float64Array };
  /** What theory says of the picture. */
  remark?: string;
}

/** Where the field is least and greatest, in words. Of a fine mesh, only some cells are looked at. */
function extremes(problem: FullProblem, name: AnyQuantity, grid: Grid, values: Float64Array): string {
  let [least, greatest, low, high] = [-1, -1, Infinity, -Infinity];
  const stride = Math.floor(values.length / 30_000) | 1;
  for (let j = 0; j < values.length; j += stride) {
    if (values[j] < low) low = values[(least = j)];
    if (values[j] > high) high = values[(greatest = j)];
  }
  if (least < 0) return "Its phase is absent.";
  const at = (cell: number) =>
    `${stride > 1 ? "about " : ""}${withUnit(values[cell], quantityUnit(problem, name), 3)} at ${pointText(problem, placeOn(grid.section?.slice, centreOf(grid, cell)), 3)}`;
  return `Least ${at(least)}; greatest ${at(greatest)}.`;
}

/** The values in a few evenly spread cells, laid out as on the map. */
function tableOf(problem: FullProblem, grid: Grid, values: Float64Array): string[][] {
  const count = 9;
  const points = Array.from({ length: count }, (_, row) =>
    Array.from({ length: count }, (_, column) => pointIn(grid, [(column + 0.5) / count, 1 - (row + 0.5) / count])),
  );
  const place = (point: Pair, axis: number) =>
    placeText(problem, (grid.tiling ? point : centreOf(grid, cellAt(grid, point)))[axis], 3);
  const value = (cell: number) => (Number.isNaN(cell) ? "solid" : formatNumber(values[cell]));
  const [across, up] = axesIn(grid.section?.slice);
  return [
    [`${up} down, ${across} across`, ...points[0].map((point) => place(point, 0))],
    ...points.map((row) => [place(row[0], 1), ...row.map((point) => value(cellAt(grid, point)))]),
  ];
}

/** The interface and the arrows, which all the fields of a run share. */
export function flowLines(
  grid: Grid,
  frame: Frame,
  choices: Choices,
  scales: MapScales,
  outlined: boolean,
): Segments[] {
  const fields = fieldsOn(grid.section, frame.fields);
  const half = outlined ? contour(grid, fields.alpha1, scales.interface.level) : [];
  return [
    { ends: choices.mirror && grid.mirrors ? reflected(half, grid.y[0]) : half, color: "text", width: 0.9 },
    ...choices.arrows.map((phase): Segments => ({
      ends: arrows(grid, fields, phase, choices.window, scales.fastest),
      color: `phase${phase}`,
      width: 1.3,
    })),
  ];
}

export function emptyFigure(problem: FullProblem, name: AnyQuantity, { window, slice }: Choices): MapFigure {
  const [across, up] = axesIn(slice);
  return {
    title: fieldTitle(name, problem),
    description: `Map of ${fieldTitle(name, problem)}, not computed yet.`,
    x: { ...placeAxis(problem, window.x), label: across },
    y: { ...placeAxis(problem, window.y), label: up },
    proportional: true,
    series: [],
    quantities: [name],
  };
}

export function panelOf(
  problem: FullProblem,
  grid: Grid,
  frame: Frame,
  name: AnyQuantity,
  choices: Choices,
  scale: ColourScale,
): Panel {
  const figure = emptyFigure(problem, name, choices);
  const [all, { section }] = [valuesIn(frame, name), grid];
  if (!all) return { figure };
  const values = wherePresent(name, valuesOn(section, all), valuesOn(section, frame.fields.alpha1));
  const mirrored = choices.mirror && grid.mirrors === true;
  const where = section ? `${section.slice.normal} = ${placeText(problem, section.slice.at)}, ` : "";
  const instant = `${where}t = ${timeText(problem, frame.time)}`;
  return {
    data: { grid, values },
    figure: {
      ...figure,
      subtitle: instant,
      description: `Map of ${figure.title} at ${instant}. ${extremes(problem, name, grid, values)}`,
      raster: rasterOf(grid, name, values, scale, mirrored, choices.window),
      edges: choices.edges ? edgesIn(grid, choices.window) : undefined,
      solid: solidOf(grid, mirrored),
      colours: { ...quantityAxis(problem, name), ...scale },
      table: () => tableOf(problem, grid, values),
    },
  };
}

/** The values of the cells that the window shows. */
export function inWindow({ data }: Panel, { window }: Choices): Float64Array {
  if (!data) return new Float64Array();
  const { grid, values } = data;
  if (grid.tiling) {
    const shows = ([x, y]: Pair) => holds(window, [x, y]) || holds(window, [x, 2 * grid.y[0] - y]);
    return values.filter((_, cell) => shows(centreOf(grid, cell)));
  }
  const corners = window.x.flatMap((x) =>
    [...window.y, clamp(grid.y[0], window.y[0], window.y[1])].map((y) => cellAt(grid, [x, y])),
  );
  const [columns, rows] = [corners.map((cell) => cell % grid.nx), corners.map((cell) => Math.floor(cell / grid.nx))];
  const [left, right, bottom, top] = [columns, rows].flatMap((all) => [Math.min(...all), Math.max(...all)]);
  return values.filter(
    (_, j) => j % grid.nx >= left && j % grid.nx <= right && j >= bottom * grid.nx && j < (top + 1) * grid.nx,
  );
}
