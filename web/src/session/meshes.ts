/** Mesh files on their way with a problem: in a link, and in a comment at the end of a problem file, which other readers skip. */
import { fromBase64, toBase64 } from "../engine/base64.ts";
import { adoptMesh, meshBytes, meshFileOf } from "../engine/mesh-files.ts";
import type { Lab } from "../engine/types.ts";

/** Base64 by the file's name. */
export type Carried = Record<string, string>;

/** Of all meshes together. In base64 they must leave room for the rest, within the limit of a link or a problem file. */
export const carriedBytes = { link: 300_000, file: 11 * 2 ** 20, page: Infinity };

function filesOf(problems: readonly unknown[]): { name: string; bytes: Uint8Array }[] {
  return [...new Set(problems.flatMap((problem) => meshFileOf(problem) ?? []))].flatMap((name) => {
    const bytes = meshBytes(name);
    return bytes ? { name, bytes } : [];
  });
}

export const canCarry = (problems: readonly unknown[], room: number): boolean =>
  filesOf(problems).reduce((sum, { bytes }) => sum + bytes.length, 0) <= room;

/** The meshes that some problems name, or none if they are too large. */
export const carriedBy = (problems: readonly unknown[], room: number): Carried =>
  Object.fromEntries(
    canCarry(problems, room) ? filesOf(problems).map(({ name, bytes }) => [name, toBase64(bytes)]) : [],
  );

const opening = "/* bnlab mesh, in base64: ";

/** To put after a problem's text. */
export const asComments = (carried: Carried): string =>
  Object.entries(carried)
    .map(([name, data]) => `\n${opening}${encodeURIComponent(name)}\n${data}\n*/\n`)
    .join("");

/** The text of a problem, with the mesh `from` called `to`. */
export function renamed(text: string, from: string, to: string): string {
  const rename = (whole: string, key: string, name: string) =>
    JSON.parse(name) === from ? key + JSON.stringify(to) : whole;
  return from === to ? text : text.replace(/("file"\s*:\s*)("(?:[^"\\]|\\.)*")/g, rename);
}

/** Gives the meshes to the page, and returns the JSON text that names them as the page does. */
export const withCarried = (lab: Lab, text: string, carried: Carried): string =>
  Object.entries(carried).reduce(
    (all, [name, data]) => renamed(all, name, adoptMesh(lab, name, fromBase64(data))),
    text,
  );

/** The same for the meshes in a problem file's comments, which are cut off. */
export function takeMeshes(lab: Lab, text: string): string {
  const [problem, ...comments] = text.split(new RegExp(`\\n[ \\t]*${opening.replace("*", "\\*")}`));
  try {
    const files = comments.map((comment) => {
      const [name, ...data] = comment.slice(0, comment.lastIndexOf("*/") + 1).split("\n");
      if (data.pop()?.trim() !== "*") throw new Error("no end");
      return [decodeURIComponent(name.trim()), data.join("")] as const;
    });
    return files.length > 0 ? withCarried(lab, problem, Object.fromEntries(files)) : text;
  } catch (error) {
    throw new Error("The mesh at the end of this problem is damaged or cut short.", { cause: error });
  }
}
