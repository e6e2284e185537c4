/** Messages to the reader. */
import { css, html, nothing, type TemplateResult } from "lit";
import { cellCount, coarsened } from "../engine/mesh.ts";
import type { Cure } from "../engine/types.ts";
import { applyCure } from "../session/cure.ts";
import type { Run } from "../session/run.ts";
import { describeIssues, type Session } from "../session/session.ts";
import { formatCount } from "../kit/format.ts";
import { icon } from "../kit/icons.ts";

/** They stand at the foot of the element, or of the window if that comes first, until they end or are dismissed. */
export class Notes {
  /** What is wrong with the attributes or the link. */
  private warnings = "";
  /** Why the last thing asked for was not done. */
  private refusal = "";
  private readonly dismissed = new WeakMap<Run, string[]>();

  constructor(
    private readonly session: Session,
    private readonly update: () => void,
  ) {}

  warn(warnings: readonly string[]): void {
    this.warnings = warnings.join("\n");
    this.update();
  }

  refuse(reason: string): void {
    this.refusal = reason;
    this.update();
  }

  render(canCure: boolean): TemplateResult {
    const { warnings, refusal, session } = this;
    return html`<div class="notes">
      ${refusal ? note("error", refusal, () => this.refuse("")) : nothing}
      ${warnings ? note("warning", warnings, () => this.warn([])) : nothing}
      ${session.runs.map((run) => this.ofRun(run, canCure))}
    </div>`;
  }

  /** Why the run stopped, or else its warnings; each with a button for its cure. */
  private ofRun(run: Run, canCure: boolean): unknown {
    const { label, failure, frame } = run;
    const dismissed = this.dismissed.get(run) ?? [];
    const entry = (code: string, kind: string, text: unknown, cure?: Cure) => {
      const dismiss = () => {
        this.dismissed.set(run, [...dismissed, code]);
        this.update();
      };
      const apply = (chosen: Cure) => this.refuse(describeIssues(applyCure(this.session, run, chosen)));
      const offer = cure && canCure && html`<button class="chip" @click=${() => apply(cure)}>${cure.label}</button>`;
      return dismissed.includes(code) ? nothing : note(kind, text, dismiss, offer);
    };
    if (failure === undefined)
      return run.warnings.map(({ code, message, cure }) =>
        entry(code, "warning of-run", html`<b>${label}:</b> ${message}`, cure),
      );
    const outcome = frame ? "stopped, and shows its last good state." : "could not start.";
    return entry("stopped", "error", html`<b>${label}</b> ${outcome} ${failure}`, frame?.cure);
  }
}

/** A run's warning changes its figures with each frame, and so is no alert. */
function note(kind: string, text: unknown, dismiss: () => void, offer?: unknown): TemplateResult {
  return html`<div class="note message ${kind}" role=${kind === "warning of-run" ? nothing : "alert"}>
    <div class="row">
      <p class="lines">${text}</p>
      ${offer || nothing}
    </div>
    <button class="quiet icon" aria-label="Dismiss" @click=${dismiss}>${icon("close")}</button>
  </div>`;
}

export const noteStyles = css`
  .notes {
    position: sticky;
    bottom: 8px;
    z-index: 3;
    display: grid;
    gap: 6px;
    max-width: 64em;
    max-height: 50vh;
    margin: 10px auto 0;
    overflow: auto;
    border-radius: 8px;
    background: var(--page);
    box-shadow: 0 2px 12px rgb(0 0 0 / 22%);
  }
  .notes:not(:has(.note)) {
    display: none;
  }
  .notes .row {
    flex: 1;
  }
  .notes p {
    flex: 1 1 24em;
  }
  @container lab (min-width: 58em) {
    .with-side + .notes {
      margin-inline: 0 27em;
    }
  }
  @container lab (max-width: 30em) {
    .notes {
      font-size: 0.9em;
    }
  }
  @media print {
    .notes {
      position: static;
      max-height: none;
      box-shadow: none;
    }
  }
`;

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
      ${modestCells ? html`<button @click=${coarsen}>Use ${formatCount(cellCount(session.problem, modestCells))} cells instead</button>` : nothing}
    </div>
  </div>`;
}
