/** The charts that views have on screen. */
import type { Figure } from "../../kit/plot/figure.ts";

const withoutAids = (figure: Figure): Figure => ({
  ...figure,
  series: figure.series.filter(({ screenOnly }) => !screenOnly),
  labels: figure.labels?.filter(({ screenOnly }) => !screenOnly),
  segments: figure.segments?.filter(({ screenOnly }) => !screenOnly),
});

/** `roots` are the views' own. */
export function figuresIn(roots: readonly HTMLElement[]): Figure[] {
  const plots = roots.flatMap((root) => [...root.querySelectorAll<HTMLElement & { figure?: Figure }>("figure.plot")]);
  return plots.flatMap((plot) => (plot.figure && !plot.closest("[hidden]") ? [withoutAids(plot.figure)] : []));
}

/** Views draw on the next frame of the screen, and some then wait for a worker. */
export async function whenDrawn(roots: readonly HTMLElement[], signal: AbortSignal): Promise<void> {
  do await new Promise(requestAnimationFrame);
  while (roots.some((root) => root.querySelector('[aria-busy="true"]')) && !signal.aborted);
}
