/** The types that `import "bnlab/element"` gives. The element's class implements them. */
import type { Issue, ProblemInput, Snapshot } from "./types.ts";

export interface BnLabElement extends HTMLElement {
  /** Takes a problem, a problem file's text or a preset's name; once loaded, gives the problem shown. */
  problem: ProblemInput | undefined;
  play(): Promise<void>;
  pause(): Promise<void>;
  step(): Promise<void>;
  reset(): Promise<void>;
  seek(time: number | "end"): Promise<void>;
  /** A copy of the first scheme's solution. */
  snapshot(): Promise<Snapshot>;
}

declare global {
  interface HTMLElementTagNameMap {
    "bn-lab": BnLabElement;
  }
  interface GlobalEventHandlersEventMap {
    "bnlab-ready": CustomEvent<object>;
    "bnlab-change": CustomEvent<object>;
    "bnlab-done": CustomEvent<{ time: number }>;
    /** `run` is the index of the run that failed, if the problem itself loaded. */
    "bnlab-error": CustomEvent<{ message: string; issues: Issue[]; run?: number }>;
  }
}
