import { css, html, nothing } from "lit";
import { type FieldName, type Issue, type SolverOptions } from "../../engine/types.ts";
import { messageOf } from "../../engine/messages.ts";
import { schemeNames, type Run } from "../../session/run.ts";
import { describeIssues, maxRuns } from "../../session/session.ts";
import { formatCount } from "../../kit/format.ts";
import { icon } from "../../kit/icons.ts";
import { menu, meshMenu } from "../../kit/menus.ts";
import { View, type ViewDefinition } from "../../kit/view.ts";
import { dashes } from "../../kit/plot/figure.ts";
import { swatch } from "../../kit/plot/legend.ts";
import { inkOf, stateFieldsOf, symbolOf } from "../../kit/quantities.ts";
import { body, row, table } from "../../kit/table.ts";
import { solutionTitle } from "../../kit/waves/patterns.ts";
import { timeText } from "../../kit/units.ts";
import { nearestSolution, solutionsOf } from "../../kit/waves/solution.ts";
import { nextRun } from "./next-run.ts";

const orders = [
  [1, "First"],
  [2, "Second"],
] as const;

class Compare extends View {
  private readonly schemes = this.session.lab.schema().schemes.map((scheme) => [scheme, schemeNames[scheme]] as const);
  private refusal = "";
  private adding = false;

  protected override shown(): void {
    this.session.need(this, { errors: true });
  }

  protected render() {
    const { runs } = this.session;
    if (this.host.controls !== "full") return html`<div class="card">${this.errors()}</div>`;
    const full = runs.length >= maxRuns;
    return html`<div class="stack">
      ${runs.map((run, index) => this.entry(run, index))}
      <div class="row">
        <button ?disabled=${full} aria-disabled=${this.adding} @click=${this.add}>${icon("plus")} Add a run</button>
        <button ?disabled=${full} @click=${() => this.report(this.session.pin())}>${icon("pin")} Pin run 1</button>
        ${this.adding ? html`<progress aria-label="Trying which scheme takes this problem"></progress>` : nothing}
      </div>
      <p class="muted small">
        Up to ${maxRuns} runs, all at the same instant. A pinned run keeps its problem while you change yours.
      </p>
      ${this.refusal ? html`<p class="note error" role="alert">${this.refusal}</p>` : nothing} ${this.errors()}
    </div>`;
  }

  private report(issues: Issue[]): void {
    this.refusal = describeIssues(issues);
    this.requestRender();
  }

  private async add(): Promise<void> {
    const { session } = this;
    if (this.adding) return;
    this.adding = true;
    this.requestRender();
    try {
      const spec = await nextRun(session);
      this.report(session.setComparisons([...session.comparisons, spec]));
    } catch (error) {
      this.refusal = messageOf(error);
    }
    this.adding = false;
    this.requestRender();
  }

  private change(index: number, numerics: SolverOptions): void {
    const { session } = this;
    if (index === 0) return this.report(session.setNumerics(numerics).issues);
    this.report(
      session.setComparisons(session.comparisons.map((spec, i) => (i + 1 === index ? { ...spec, ...numerics } : spec))),
    );
  }

  private remove(index: number): void {
    this.report(this.session.setComparisons(this.session.comparisons.filter((_, i) => i + 1 !== index)));
    this.root.querySelector("select")?.focus();
  }

  private swatches(index: number) {
    return (["u1", "u2"] as const).map((name) =>
      swatch({ color: inkOf(name, index), dash: dashes[index] }, this.host.palette),
    );
  }

  private entry(run: Run, index: number) {
    const { problem, spec, failure, frame } = run;
    const { scheme, order } = problem.numerics;
    const name = `run ${index + 1}`;
    const kind = spec.finer ? "finer, not exact" : spec.pinned ? `pinned: ${problem.title ?? "untitled"}` : "";
    return html`<div class="run" role="group" aria-label="Run ${index + 1}">
      <div class="run-head">
        <b>Run ${index + 1}</b> ${this.swatches(index)} <span class="muted small">${kind}</span>
        ${index > 0 ? html`<button class="quiet icon push" aria-label="Remove ${name}" @click=${() => this.remove(index)}>${icon("close")}</button>` : nothing}
      </div>
      <div class="run-menus">
        <label class="field"
          ><span>Scheme</span
          >${menu(`Scheme of ${name}`, this.schemes, scheme, (scheme) => this.change(index, { scheme }))}</label
        >
        <label class="field"
          ><span>Order</span>${menu(`Order of ${name}`, orders, order, (order) => this.change(index, { order }))}</label
        >
        <label class="field"
          ><span>Cells</span
          >${meshMenu(`Cells of ${name}`, this.session, run, false, (cells) => this.change(index, { cells }))}</label
        >
      </div>
      ${failure ? html`<p class="fault">Stopped at t = ${timeText(this.session.problem, frame?.time ?? 0)}</p>` : nothing}
    </div>`;
  }

  /** Which of several exact solutions the run's errors refer to. */
  private nearest(run: Run): string {
    if (!run.exact || !run.frame?.errors || run.failure || run.frame.time === 0) return "–";
    const index = nearestSolution(this.session.lab, run, run.frame);
    return `${index + 1}: ${solutionTitle(solutionsOf(run)[index])}`;
  }

  private errors() {
    const { runs, problem, shownTime: time, noExactReason } = this.session;
    const anyExact = runs.some(({ exact }) => exact);
    const errorOf = ({ frame, failure }: Run, name: FieldName) => (failure ? undefined : frame?.errors?.[name]);
    const fields = stateFieldsOf(problem);
    const absolute = fields.some((name) => runs.some((run) => errorOf(run, name)?.relative === false));
    const rowOf = (heading: string, cell: (run: Run) => string, kind?: string) => row(heading, runs.map(cell), kind);
    const errorRow = (name: FieldName) =>
      rowOf(symbolOf(name, problem), (run) => {
        const error = errorOf(run, name);
        return error ? error.l1.toExponential(2).replace("-", "−") + (error.relative ? "" : "*") : "–";
      });
    const lags = runs.some(({ frame }) => frame && frame.time !== time);
    const hasSeveral = runs.some(({ exact }) => exact?.others.length);
    const rows = [
      anyExact ? fields.map(errorRow) : nothing,
      lags ? rowOf("At t", ({ frame }) => (frame ? timeText(problem, frame.time) : "–")) : nothing,
      hasSeveral ? rowOf("Nearest solution", (run) => this.nearest(run), "nearest") : nothing,
      rowOf("Steps", ({ frame }) => (frame ? formatCount(frame.steps) : "–")),
    ];
    const headings = runs.map((run, index) => (this.host.controls === "full" ? `Run ${index + 1}` : run.label));
    const caption = `${anyExact ? "Relative L1 error against the exact solution" : "Runs"} at t\u00a0=\u00a0${timeText(problem, time)}`;
    return html`${table("Errors of the runs", ["Field", ...headings], body(rows), { caption })}
    ${absolute ? html`<p class="muted small">* Absolute, since the exact field is zero.</p>` : nothing}
    ${noExactReason && !this.session.plane ? html`<p class="muted small">${noExactReason} Errors need one.</p>` : nothing}`;
  }
}

const styles = css`
  .view-compare .run {
    display: grid;
    gap: 2px;
    padding: 6px 10px 10px;
    border: 1px solid var(--line);
    border-radius: 8px;
  }
  .view-compare .run-head {
    --control: 1.9em;
    display: flex;
    align-items: center;
    gap: 0.5em;
    min-height: var(--control);
    overflow-wrap: anywhere;
  }
  .view-compare progress {
    width: 4em;
  }
  .view-compare b {
    flex: none;
  }
  .view-compare .run-menus {
    display: grid;
    grid-template-columns: 6fr 5fr 5fr;
    gap: 6px;
    font-size: 0.93em;
  }
  .view-compare td {
    padding-inline: 4px;
  }
  .view-compare .nearest > * {
    white-space: normal;
  }
  .view-compare thead th {
    padding-right: 4px;
    white-space: normal;
  }
`;

export const compare: ViewDefinition = {
  id: "compare",
  title: "Compare",
  place: "side",
  icon: "compare",
  styles,
  create: (host, root) => new Compare(host, root),
};
