/** Puts a problem on a mesh file that has been opened. */
import { adoptMesh, forgetMesh } from "../../engine/mesh-files.ts";
import { dimensionsOf, lengthOf } from "../../engine/mesh.ts";
import type { Issue, Lab, MeshProblem } from "../../engine/types.ts";
import { getAt, isRecord, type Tree } from "../../session/json.ts";
import { newPlane } from "./new-problem.ts";

/** The module names them as it asks for their conditions. */
export const missingBoundaries = (issues: readonly Issue[]): string[] =>
  issues.flatMap(({ path, code, message }) =>
    code === "missing" && message.includes("boundary of the mesh") ? path.slice("boundaries.".length) : [],
  );

const { domain, numerics, ...stillAir } = newPlane;

/** Returns the name that the page knows it by. Throws if the module refuses the mesh. */
export async function readMesh(lab: Lab, file: File): Promise<string> {
  if (file.size > lab.limits.meshBytes)
    throw new Error(`${file.name} has ${file.size} bytes, and a mesh may have ${lab.limits.meshBytes}.`);
  const name = adoptMesh(lab, file.name, new Uint8Array(await file.arrayBuffer()));
  const fault = lab.validate({ ...stillAir, mesh: { file: name }, boundaries: {} }).issues.find(isOfMesh);
  if (!fault) return name;
  forgetMesh(lab, name);
  throw new Error(`${file.name}: ${fault.message}`);
}

const isOfMesh = ({ path }: Issue): boolean => path.startsWith("mesh");

/** Still air between walls, for the time in which sound crosses the mesh. */
function newMeshProblem(lab: Lab, file: string): MeshProblem {
  const problem: MeshProblem = { ...stillAir, view: undefined, mesh: { file }, boundaries: {} };
  for (;;) {
    const { issues, problem: valid } = lab.validate(problem);
    const names = missingBoundaries(issues).filter((name) => !Object.hasOwn(problem.boundaries, name));
    problem.boundaries = { ...problem.boundaries, ...Object.fromEntries(names.map((name) => [name, "wall"] as const)) };
    if (names.length > 0) continue;
    const width = lengthOf((getAt(valid, ["domain", "x"]) as number[] | undefined) ?? [0, 1]);
    return { ...problem, endTime: Number((width / 340).toPrecision(1)) };
  }
}

/** A problem of as many dimensions keeps its fluids, its first state and the conditions whose names the mesh has. The other boundaries are walls. */
export function onMesh(lab: Lab, old: unknown, file: string): object {
  const fresh = newMeshProblem(lab, file);
  if (!isRecord(old) || !(old.mesh ?? isRecord(old.domain))) return fresh;
  const [before, now] = [old, fresh].map((input) => lab.validate(input as MeshProblem).problem);
  if (before && now && dimensionsOf(before) !== dimensionsOf(now)) return fresh;
  const { domain, bodies, title, description, source, group, probes, ...kept } = old;
  const { cells, ...method } = (old.numerics ?? {}) as Tree;
  const boundaries = Object.keys(fresh.boundaries).map((name) => [name, getAt(old, ["boundaries", name]) ?? "wall"]);
  return {
    ...(old.mesh ? old : kept),
    mesh: { file },
    boundaries: Object.fromEntries(boundaries) as Tree,
    numerics: method,
  };
}
