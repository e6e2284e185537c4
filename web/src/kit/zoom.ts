/** The part of the tube, or of a plane's cut, that is shown. The tube's picture, the profiles and the x-t diagram share it. */
import { html, nothing } from "lit";
import { extentAlongX, lengthOf } from "../engine/mesh.ts";
import type { FullProblem, Lab } from "../engine/types.ts";
import type { Session } from "../session/session.ts";
import { defineOptions, numbers } from "../session/view-options.ts";
import { cutOf, cutOptions } from "./plane/cut.ts";
import type { Range } from "./plot/axes.ts";

export const zoomOptions = defineOptions("profiles", {
  /** Empty for all. Unless chosen, a small bubble is shown from near by. */
  zoom: { type: numbers, resets: ["domain", cutOptions] },
});

/** The part of `whole` that `zoom` covers; undefined if that is all of it, or none. */
export function partOf(whole: Range, zoom: readonly number[] = []): Range | undefined {
  const part: Range = [Math.max(whole[0], zoom[0]), Math.min(whole[1], zoom[1])];
  const share = lengthOf(part) / lengthOf(whole);
  return share > 1e-9 && share < 1 ? part : undefined;
}

const bubbles = new WeakMap<FullProblem, Range | undefined>();

/** Four radii of a bubble or a drop at the centre, if the domain reaches beyond twenty. */
function aroundBubble(lab: Lab, problem: FullProblem): Range | undefined {
  if (problem.geometry !== "spherical" && problem.geometry !== "cylindrical") return undefined;
  if (!bubbles.has(problem)) {
    const solver = lab.createSolver(problem);
    const { x, fields } = solver.snapshot();
    solver.dispose();
    const outside = fields.alpha1[x.length - 1];
    const last = fields.alpha1.findLastIndex((alpha) => Math.abs(alpha - outside) > 0.5);
    const radius = (x[last] + x[last + 1]) / 2;
    bubbles.set(problem, 20 * radius < problem.domain[1] ? [0, 4 * radius] : undefined);
  }
  return bubbles.get(problem);
}

export function shownRange(session: Session): { range: Range; zoomed: boolean } {
  const { lab, problem, options } = session;
  const whole = cutOf(session)?.range ?? extentAlongX(problem);
  const part = partOf(whole, options.of(zoomOptions).value.zoom ?? aroundBubble(lab, problem));
  return { range: part ?? whole, zoomed: part !== undefined };
}

/** Null shows all. */
export function zoomTo({ lab, problem, options }: Session, range: Range | null): void {
  options.of(zoomOptions).set({ zoom: range ? [...range] : aroundBubble(lab, problem) && [] });
}

/** It goes when it is pressed, and hands the focus to the view's first chart. */
export function showAllButton(zoomed: boolean, showAll: () => void): unknown {
  const press = ({ target }: { target: HTMLElement }) => {
    target.closest(".view")?.querySelector<HTMLElement>(".plot-box")?.focus();
    showAll();
  };
  return zoomed ? html`<button class="chip" @click=${press}>Show all</button>` : nothing;
}
