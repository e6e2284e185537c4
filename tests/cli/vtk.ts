/** Reads the command line's VTK files with Kitware's own reader. */
import vtkXMLImageDataReader from "@kitware/vtk.js/IO/XML/XMLImageDataReader.js";
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";

// The one name that the reader takes from a browser.
Object.assign(globalThis, { Node: Object.assign(class {}, { ELEMENT_NODE: 1 }) });

export interface Image {
  /** The centres of the cells. */
  x: number[];
  y: number[];
  z: number[];
  fields: Record<string, number[]>;
}

export function readImage(file: string): Image {
  const reader = vtkXMLImageDataReader.newInstance();
  reader.parseAsArrayBuffer(new Uint8Array(readFileSync(file)).buffer);
  const image = reader.getOutputData(0);
  const [x, y, z] = [0, 1, 2].map((axis) =>
    Array.from(
      { length: image.getDimensions()[axis] - 1 },
      (_, i) => image.getOrigin()[axis] + (i + 0.5) * image.getSpacing()[axis],
    ),
  );
  const arrays: { getName(): string; getData(): Float64Array }[] = image.getCellData().getArrays();
  return { x, y, z, fields: Object.fromEntries(arrays.map((array) => [array.getName(), [...array.getData()]])) };
}

/** The images that a .pvd file lists, with their times. */
export function readSeries(file: string): (Image & { t: number })[] {
  const entries = readFileSync(file, "utf8").matchAll(/<DataSet timestep="(.*?)" file="(.*?)"\/>/g);
  const beside = (name: string) => join(dirname(file), name.replaceAll("&#38;", "&"));
  return [...entries].map(([, time, name]) => ({ t: Number(time), ...readImage(beside(name)) }));
}
