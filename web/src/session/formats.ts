import type { Numerics, Traces } from "../engine/types.ts";

/** What a problem of this format gets for the keys that it leaves out, where the formats differ. */
export function defaultsOf(format: unknown): Pick<Numerics, "scheme" | "order"> & { traces: Traces } {
  return format === 2
    ? { scheme: "sided", order: 2, traces: "follow" }
    : { scheme: "relaxation", order: 1, traces: "free" };
}
