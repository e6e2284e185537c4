import { asPlane } from "../../engine/mesh.ts";
import type { Lab, Snapshot } from "../../engine/types.ts";
import { gridOf } from "../../kit/plane/grid.ts";
import { rasterOf, scaleFor, usualField, valuesAt } from "../../kit/plane/picture.ts";
import { canvasOf } from "../../kit/plot/paint.ts";

/** A plane preset's end state as its map shows it, one pixel to a cell. It is a decoration. */
export function thumbnail(lab: Lab, preset: string, end: Snapshot): HTMLCanvasElement | undefined {
  const problem = lab.preset(preset);
  const [plane, name] = [asPlane(problem), usualField(problem)];
  const [values] = valuesAt(lab, problem, [end], name);
  if (!plane || !values) return undefined;
  const raster = rasterOf(
    gridOf(plane, end),
    name,
    values,
    scaleFor(name, [values], false),
    plane.view?.mirror ?? false,
  );
  return Object.assign(canvasOf(raster), { className: "sketch", ariaHidden: "true" });
}
