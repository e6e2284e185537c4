import { isRecord } from "./json.ts";
import { choice, defineOptions, text, texts } from "./view-options.ts";

export const exactModes = ["shown", "hidden", "difference", "off"] as const;

/** The choices that belong to no one view. Each is an attribute of the element, and a plain key of a link. */
export const pageOptions = defineOptions("page", {
  /** The quantities to plot. */
  fields: { type: texts },
  /** How the exact solution is shown; `hidden` is for a class to predict. Unless chosen, it is shown. */
  exact: { type: choice(exactModes) },
  /** Of a box, as in `z=0.5`. */
  slice: { type: text, resets: ["problem"] },
  /** The view in front. */
  tab: { type: text },
});

/** The results of a convergence study, as plain data. They took time to compute, so a link carries them. */
export const keptStudy = defineOptions("convergence", { study: { type: isRecord, resets: ["flow"] } });
