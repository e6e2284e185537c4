/** Problem files as people save them. */
import type { Lab } from "../../engine/types.ts";
import type { ViewHost } from "../../kit/view.ts";
import { isProblemFile, offerFiles } from "../../kit/inbox.ts";

/** Throws if the file is too large to be a problem. */
export async function readText(file: File, { limits, decode }: Pick<Lab, "limits" | "decode">): Promise<string> {
  if (file.size > limits.fileBytes)
    throw new Error(`${file.name} has ${file.size} bytes, and a problem file may have ${limits.fileBytes}.`);
  return decode(new Uint8Array(await file.arrayBuffer()));
}

export const isMeshFile = ({ name }: File): boolean => /\.msh[24]?$/i.test(name);

/** Dropped files wait here for their editor, which may not have been made yet. */
export const dropped = new WeakMap<ViewHost, { files?: File[]; wake?: () => void }>();

/** Opens a problem file or a mesh dropped on `area` in the editor, and others as results, unless a view inside has taken it. */
export function acceptDrops(host: ViewHost, area: HTMLElement): void {
  area.addEventListener("dragover", (event) => {
    if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
  });
  area.addEventListener("drop", (event) => {
    const files = [...(event.dataTransfer?.files ?? [])];
    if (files.length === 0 || event.defaultPrevented) return;
    event.preventDefault();
    if (!isProblemFile(files[0]) && !files.some(isMeshFile)) return offerFiles(host, files);
    dropped.set(host, { ...dropped.get(host), files });
    host.open("editor");
    dropped.get(host)?.wake?.();
  });
}
