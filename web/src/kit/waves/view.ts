/** The exact solution's waves and star states, as a table and in the pressure-velocity plane. */
import { html, nothing, type TemplateResult } from "lit";
import type { SampledPattern } from "../../engine/exact-types.ts";
import { pageOptions } from "../../session/page-options.ts";
import { describeIssues } from "../../session/session.ts";
import { defineOptions, flag, number } from "../../session/view-options.ts";
import { View } from "../view.ts";
import type { Figure } from "../plot/figure.ts";
import { searchLonger } from "./search-longer.ts";
import { PHASES } from "./names.ts";
import { passageText, solutionTitle } from "./patterns.ts";
import { picker } from "../pickers.ts";
import { planeFigure } from "./plane.ts";
import { waveTable } from "./table.ts";
import { isOneFluid, phasesOf } from "../quantities.ts";

const waveOptions = defineOptions("waves", {
  solution: { type: number, initial: 0, resets: ["problem"] },
  allDigits: { type: flag, initial: false },
});

/** The x-t diagram extends this view, to show the same table and planes beside its map. */
export class WavesView extends View {
  private readonly waveOptions = this.session.options.of(waveOptions);
  private readonly page = this.session.options.of(pageOptions);
  private readonly planes = PHASES.map(() => this.createPlot());
  private drawn: { pattern: SampledPattern; figures: (Figure | undefined)[] } | undefined;

  protected render(): TemplateResult {
    return html`<div class="stack">
      ${this.tableCard()}
      <div class="columns">${this.planeCards()}</div>
    </div>`;
  }

  protected finerRunAdded?(): void;

  /** The solution to draw; undefined where there is none, or while it is hidden. */
  protected get pattern(): SampledPattern | undefined {
    const { exact } = this.session;
    const mode = this.page.value.exact;
    if (!exact || mode === "hidden" || mode === "off") return undefined;
    return exact.others[this.waveOptions.value.solution - 1] ?? exact;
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
    const solutions = [exact, ...exact.others];
    const choices = solutions.map((one, i) => [i, `${i + 1} of ${solutions.length}: ${solutionTitle(one)}`] as const);
    return html`<section class="card stack">
      <div class="row">
        <h3>Waves and star states</h3>
        ${choices.length > 1 ? picker("Solution", choices, solutions.indexOf(pattern), (solution) => waveOptions.set({ solution })) : nothing}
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
      this.host.announce(describeIssues(issues) || "A finer run was added.");
      if (issues.length === 0) this.finerRunAdded?.();
    };
    const offered =
      this.host.controls === "full" && session.runs.length < 4 && !session.runs.some(({ spec }) => spec.finer);
    return html`<p class="note">${session.noExactReason} ${searchLonger(session)}</p>
      ${offered ? html`<p><button @click=${finer}>Add a finer run</button></p>` : nothing}`;
  }
}
