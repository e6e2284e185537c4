/** The exact solution's waves and star states, as a table and in the pressure-velocity plane. */
import { html, nothing, type TemplateResult } from "lit";
import type { SampledPattern } from "../../engine/exact-types.ts";
import { pageOptions } from "../../session/page-options.ts";
import type { Change } from "../../session/session.ts";
import { defineOptions, flag } from "../../session/view-options.ts";
import { View } from "../view.ts";
import type { Figure } from "../plot/figure.ts";
import { searchLonger } from "./search-longer.ts";
import { PHASES } from "./names.ts";
import { passageText } from "./patterns.ts";
import { shownSolution, solutionPicker } from "./solution.ts";
import { planeFigure } from "./plane.ts";
import { waveTable } from "./table.ts";
import { isOneFluid, phasesOf } from "../quantities.ts";

const waveOptions = defineOptions("waves", { allDigits: { type: flag, initial: false } });

/** The x-t diagram extends this view, to show the same table and planes beside its map. */
export class WavesView extends View {
  private readonly waveOptions = this.session.options.of(waveOptions);
  private readonly page = this.session.options.of(pageOptions);
  private readonly planes = PHASES.map(() => this.createPlot());
  private drawn: { pattern: SampledPattern; figures: (Figure | undefined)[] } | undefined;

  protected override changed(_changes: ReadonlySet<Change>): void {
    if (this.session.exact?.others.length) this.session.needPreview(this.session.runs[0]);
  }

  protected render(): TemplateResult {
    return html`<div class="stack">
      ${this.tableCard()}
      <div class="columns">${this.planeCards()}</div>
    </div>`;
  }

  protected finerRunAdded?(): void;

  /** The solution to draw; undefined where there is none, or while it is hidden. */
  protected get pattern(): SampledPattern | undefined {
    const mode = this.page.value.exact;
    return mode === "hidden" || mode === "off" ? undefined : shownSolution(this.session);
  }

  protected tableCard(): TemplateResult {
    const { pattern, waveOptions } = this;
    const { exact } = this.session;
    const { allDigits } = waveOptions.value;
    if (!exact || !pattern) {
      return html`<section class="card stack">
        <h3>Waves and star states</h3>
        ${this.absence()}
      </section>`;
    }
    return html`<section class="card stack">
      <div class="row">
        <h3>Waves and star states</h3>
        ${solutionPicker(this.session)}
        <button class="chip push" aria-pressed=${allDigits} @click=${() => waveOptions.set({ allDigits: !allDigits })}>
          More digits
        </button>
      </div>
      ${waveTable(this.session.problem, pattern, allDigits ? 12 : 5, this.host.palette)}
      <p class="muted small">
        Exact, from left to right; what a wave leaves unchanged is grey.
        ${isOneFluid(this.session.problem) ? nothing : passageText(pattern)}
      </p>
      ${pattern === exact ? exact.notices.map(({ message }) => html`<p class="small">${message}</p>`) : nothing}
    </section>`;
  }

  protected planeCards(): unknown {
    const { pattern } = this;
    if (!pattern) return nothing;
    if (this.drawn?.pattern !== pattern)
      this.drawn = {
        pattern,
        figures: phasesOf(this.session.problem).map((phase) => planeFigure(this.session.problem, pattern, phase)),
      };
    return this.drawn.figures.map((figure, i) => (figure ? this.planes[i].show(figure) : nothing));
  }

  private absence(): TemplateResult {
    const { session } = this;
    const reveal = (): void => this.page.set({ exact: "shown" });
    if (session.exact) {
      const offered = this.page.value.exact === "hidden" || this.host.controls === "full";
      return html`<p class="muted">The exact solution is hidden.</p>
        ${offered ? html`<p><button @click=${reveal}>Reveal the waves</button></p>` : nothing}`;
    }
    const finer = (): void => {
      const issues = session.addFinerRun();
      this.host.report(issues);
      if (issues.length > 0) return;
      this.host.announce("A finer run was added.");
      this.finerRunAdded?.();
    };
    const offered = this.host.controls === "full" && session.canAddFinerRun;
    return html`<p class="note">${session.noExactReason} ${searchLonger(session)}</p>
      ${offered ? html`<p><button @click=${finer}>Add a finer run</button></p>` : nothing}`;
  }
}
