/** The cells that a slice meets, in a box or a mesh of solids, and their values as those of a plane. */
import { sliceOfMesh } from "../../engine/mesh-slice.ts";
import { hasMeshFile, lengthOf, shapeOf } from "../../engine/mesh.ts";
import { clamp } from "../../engine/numbers.ts";
import type { Cells, Fields, FullPlane, Lab, Pair, Polygons } from "../../engine/types.ts";
import { axesIn, axisNames, spaceOf, type Slice, type Space } from "../../session/slice.ts";

export interface Section {
  /** In a box, through the centres of its cells. */
  slice: Slice;
  /** The cells across the map and up it. Of a mesh, those of a grid about as fine. */
  counts: Pair;
  /** Where each cell of the map is among all of the problem's. */
  cells: Int32Array;
  polygons?: Polygons;
}

/** The layers of cells that a slice can show. A mesh has none, and gets four to the width of a cell. */
export function layersOf(problem: FullPlane, { normal, at }: Slice, cells?: Cells) {
  const ends = (spaceOf(problem) as Space)[normal];
  const count = shapeOf(problem, cells)[axisNames.indexOf(normal)] * (hasMeshFile(problem) ? 4 : 1);
  const thickness = lengthOf(ends) / count;
  return {
    count,
    thickness,
    /** A slice between two layers shows the upper one. */
    index: clamp(Math.floor((at - ends[0]) / thickness + 1e-9), 0, count - 1),
    centre: (index: number) => Number((ends[0] + (index + 0.5) * thickness).toPrecision(12)),
  };
}

/** Where the values that are shown for a slice lie. */
export function asShown(problem: FullPlane, slice: Slice, cells?: Cells): Slice {
  const { index, centre } = layersOf(problem, slice, cells);
  return hasMeshFile(problem) ? slice : { ...slice, at: centre(index) };
}

const solids = new WeakMap<FullPlane, Polygons>();

export function sectionOf(lab: Lab, problem: FullPlane, slice: Slice, cells?: Cells): Section {
  const shape = shapeOf(problem, cells);
  const [across, up] = axesIn(slice).map((name) => axisNames.indexOf(name));
  const counts: Pair = [shape[across], shape[up]];
  if (hasMeshFile(problem)) {
    const all = solids.get(problem) ?? lab.polygons(problem);
    solids.set(problem, all);
    const polygons = sliceOfMesh(all, slice.normal, slice.at);
    return { slice, counts, cells: polygons.cells, polygons };
  }
  const strides = [1, shape[0], shape[0] * shape[1]];
  const first = layersOf(problem, slice, cells).index * strides[axisNames.indexOf(slice.normal)];
  const met = new Int32Array(counts[0] * counts[1]).map(
    (_, k) => first + (k % counts[0]) * strides[across] + Math.floor(k / counts[0]) * strides[up],
  );
  return { slice: asShown(problem, slice, cells), counts, cells: met };
}

/** Without a section, all of them. */
export const valuesOn = (section: Section | undefined, all: Float64Array): Float64Array =>
  section ? new Float64Array(section.cells.length).map((_, k) => all[section.cells[k]]) : all;

/** With u across the map, v up it, and w normal to it. */
export function turnedTo(slice: Slice | undefined, fields: Fields): Fields {
  if (!slice) return fields;
  const sources = [...axesIn(slice), slice.normal].map((name) => "uvw"[axisNames.indexOf(name)]);
  const velocities = sources.flatMap((from, k) =>
    [1, 2].map((phase) => [`${"uvw"[k]}${phase}`, fields[`${from}${phase}` as keyof Fields]] as const),
  );
  return { ...fields, ...Object.fromEntries(velocities) };
}

export function fieldsOn(section: Section | undefined, fields: Fields): Fields {
  if (!section) return fields;
  const met = Object.entries(fields).map(([name, all]) => [name, valuesOn(section, all)]);
  return turnedTo(section.slice, Object.fromEntries(met) as Fields);
}
