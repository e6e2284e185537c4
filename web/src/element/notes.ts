/** Messages above the picture. */
import { html, nothing, type TemplateResult } from "lit";
import { cellCount, coarsened } from "../engine/mesh.ts";
import type { Cure, Notice } from "../engine/types.ts";
import { applyCure } from "../session/cure.ts";
import type { Run } from "../session/run.ts";
import { describeIssues, type Session } from "../session/session.ts";
import { formatCount } from "../kit/format.ts";
import { icon } from "../kit/icons.ts";

export function warningNote(warnings: readonly string[], dismiss: () => void): unknown {
  if (warnings.length === 0) return nothing;
  return html`<div class="note warning message" role="alert">
    <p class="lines">${warnings.join("\n")}</p>
    <button class="quiet icon" aria-label="Dismiss" @click=${dismiss}>${icon("close")}</button>
  </div>`;
}

/** Why each run stopped, and what it has met that puts its answer in doubt; each with a button for its cure. */
export function runNotes(session: Session, canCure: boolean, refuse: (reason: string) => void): unknown {
  const offer = (run: Run, cure: Cure | undefined) =>
    cure && canCure
      ? html`<button class="chip" @click=${() => refuse(describeIssues(applyCure(session, run, cure)))}>
          ${cure.label}
        </button>`
      : nothing;
  const stop = (run: Run) =>
    html`<div class="note error row" role="alert">
      <p>
        <b>${run.label}</b> ${run.frame ? "stopped, and shows its last good state." : "could not start."} ${run.failure}
      </p>
      ${offer(run, run.frame?.cure)}
    </div>`;
  const warning = (run: Run, { message, cure }: Notice) =>
    html`<div class="note warning row doubt">
      <p><b>${run.label}:</b> ${message}</p>
      ${offer(run, cure)}
    </div>`;
  return session.runs.map((run) =>
    run.failure === undefined ? run.warnings.map((notice) => warning(run, notice)) : stop(run),
  );
}

const modest = { cells: 200, planeWork: 1e6 };

/** What stands in place of the picture while a heavy link waits for its click. */
export function heavyNote(session: Session): TemplateResult {
  const cells = session.runs.reduce((sum, { problem }) => sum + cellCount(problem), 0);
  const modestCells = session.plane ? coarsened(session.problem, modest.planeWork) : modest.cells;
  const release = () => (session.playback.held = false);
  const coarsen = () => {
    session.setComparisons(session.comparisons.map((spec) => ({ ...spec, cells: modestCells })));
    session.setNumerics({ cells: modestCells });
    release();
  };
  return html`<div class="card heavy stack">
    <p><b>This link asks for ${formatCount(cells)} cells.</b> That may take minutes, so nothing has started.</p>
    <div class="row">
      <button @click=${release}>Compute it</button>
      <button @click=${coarsen}>Use ${formatCount(cellCount(session.problem, modestCells))} cells instead</button>
    </div>
  </div>`;
}
