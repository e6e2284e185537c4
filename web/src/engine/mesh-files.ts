/** The mesh files that a page has been given. A name never changes its bytes, so a problem that has it can be undone to, or pinned. */
import type { Lab } from "./types.ts";

const files = new Map<string, Uint8Array>();

export const meshBytes = (name: string): Uint8Array | undefined => files.get(name);

/** The file that a problem names, be the problem valid or not. */
export function meshFileOf(problem: unknown): string | undefined {
  const file = (problem as { mesh?: { file?: unknown } } | undefined)?.mesh?.file;
  return typeof file === "string" ? file : undefined;
}

/** Returns the name to call it by: `wanted`, or wedge-2.msh and so on if that is another mesh's. */
export function adoptMesh(lab: Lab, wanted: string, bytes: Uint8Array): string {
  for (let count = 1; ; count++) {
    const name = count === 1 ? wanted : wanted.replace(/(\.msh)?$/i, `-${count}$1`);
    const known = files.get(name);
    if (known && (known.length !== bytes.length || known.some((byte, i) => byte !== bytes[i]))) continue;
    if (!known) lab.setMesh(name, bytes);
    files.set(name, known ?? bytes);
    return name;
  }
}

/** For one that was refused, so that its name is free for the mended file. */
export function forgetMesh(lab: Lab, name: string): void {
  files.delete(name);
  lab.setMesh(name);
}
