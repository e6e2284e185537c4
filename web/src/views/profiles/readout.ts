import { html, type TemplateResult } from "lit";
import { deriveAll } from "../../engine/jobs/run.ts";
import type { Session } from "../../session/session.ts";
import { placeText, withUnit } from "../../kit/units.ts";
import type { Palette } from "../../kit/palette.ts";
import { swatch } from "../../kit/plot/legend.ts";
import { nearest } from "../../kit/plot/trace.ts";
import { shownSolution } from "../../kit/waves/solution.ts";
import type { ProfileFigure } from "./figures.ts";
import { choicesOf } from "./options.ts";
import { absence } from "../../engine/presence.ts";
import { symbolOf, type Quantity } from "../../kit/quantities.ts";

/** The centre of the first run's cell under `x`, so that the values shown are a row of its CSV. */
export function snapToCell([figure]: ProfileFigure[], x: number): number {
  const centres = figure?.series.find(({ run }) => run === 0)?.x;
  return centres ? centres[nearest(centres, x)] : x;
}

/** For each figure, its curves' values at `x`. */
export function readouts(session: Session, figures: ProfileFigure[], x: number, palette: Palette): TemplateResult[] {
  const fields = shownSolution(session)?.sample([x], session.shownTime);
  const exact = fields && { ...fields, ...deriveAll(session.lab, session.problem, fields, choicesOf(session).derived) };
  const exactValue = (name: Quantity) => (!exact || absence(name, exact.alpha1, 0) ? NaN : (exact[name]?.[0] ?? NaN));
  return figures.map(({ series, x: along, y }) => {
    const names = [...new Set(series.map(({ name }) => name))];
    const cell = (run: number | undefined, name: Quantity) => {
      const curve = series.find((candidate) => candidate.run === run && candidate.name === name);
      if (!curve) return html`<span></span>`;
      const value = withUnit(
        run === undefined && !session.plane ? exactValue(name) : curve.y[nearest(curve.x, x)],
        y.unit,
        6,
      );
      const source = run === undefined ? symbolOf(name, session.problem) : session.runs[run].label;
      const caption = run === undefined ? curve.label.split(", ")[1] : symbolOf(name, session.problem);
      return html`<span
        ><span class="visually-hidden">${source}</span> ${swatch(curve, palette)} ${caption} <b>${value}</b></span
      >`;
    };
    // A row for each run, and the exact solution last.
    const rows = [...new Set(series.map(({ run }) => run))].sort();
    return html`<div class="muted">${along.label} = ${placeText(session.problem, x, 6)}</div>
      <div class="readout-rows of-${names.length}">${rows.map((run) => names.map((name) => cell(run, name)))}</div>`;
  });
}
