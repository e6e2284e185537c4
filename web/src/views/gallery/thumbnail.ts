import { asPlane, hasPolygons } from "../../engine/mesh.ts";
import type { CoarseSnapshot } from "../../engine/jobs/preview.ts";
import type { Lab } from "../../engine/types.ts";
import { palettes } from "../../kit/palette.ts";
import { gridOf } from "../../kit/plane/grid.ts";
import { rasterOf, scaleFor, usualField, valuesAt } from "../../kit/plane/picture.ts";
import { valuesOn } from "../../kit/plane/section.ts";
import { solidLook } from "../../kit/plot/figure.ts";
import { canvasOf } from "../../kit/plot/paint.ts";
import { spaceOf, usualSlice } from "../../session/slice.ts";

/** The end state of a plane or a box as its map shows it, with its bodies in grey. It is a decoration. */
export function thumbnail(lab: Lab, preset: string, end: CoarseSnapshot): HTMLCanvasElement | undefined {
  const problem = lab.preset(preset);
  const [plane, name] = [asPlane(problem), usualField(problem)];
  const [all] = valuesAt(lab, problem, [end], name);
  if (!plane || !all) return undefined;
  const space = spaceOf(plane);
  const grid = gridOf(lab, plane, end, space && usualSlice(lab, plane, space));
  const values = valuesOn(grid.section, all);
  const raster = rasterOf(
    grid,
    name,
    values,
    scaleFor(name, [values], false),
    plane.view?.mirror ?? (hasPolygons(plane) && plane.geometry !== undefined),
    undefined,
    40_000,
  );
  const canvas = canvasOf(raster);
  if (hasPolygons(plane)) {
    const context = canvas.getContext("2d") as CanvasRenderingContext2D;
    Object.assign(context, { globalCompositeOperation: "destination-over", fillStyle: palettes.light[solidLook.fill] });
    context.fillRect(0, 0, canvas.width, canvas.height);
  }
  return Object.assign(canvas, { className: "sketch", ariaHidden: "true" });
}
