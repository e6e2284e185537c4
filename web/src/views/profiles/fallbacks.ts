import type { Run } from "../../session/run.ts";
import { formatCount } from "../../kit/format.ts";

/** How often, up to the frame shown, a run did not use the flux that it is named after. */
export function fallbackNotes({ label, frame }: Run): string[] {
  const faces = frame?.report.fallbackFaces ?? 0;
  if (faces === 0) return [];
  return [`${label} fell back on the relaxation flux at ${formatCount(faces)} ${faces === 1 ? "face" : "faces"}.`];
}
