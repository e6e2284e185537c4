/** The page draws grids alone. It treats a problem with bodies or a mesh as one with a fault, and so keeps its text. */
import type { Validation } from "../engine/types.ts";

export function drawable(validation: Validation): Validation {
  const { problem, issues } = validation;
  const hasMesh = issues.some(({ path }) => path === "mesh.file");
  if (!hasMesh && !(problem && "bodies" in problem)) return validation;
  const message = "cannot be drawn on this page yet; run the problem with the command line or a library";
  return { issues: [{ path: hasMesh ? "mesh" : "bodies", code: "not-drawn", message }], notices: [] };
}
