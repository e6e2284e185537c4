/** What the whole domain holds, what passes its ends and what pushes on its bodies, against time. */
import { css, html, nothing, type TemplateResult } from "lit";
import type { TotalCurves } from "../../engine/jobs/run.ts";
import { writeCsv, type Column } from "../../kit/files/csv.ts";
import { Delivery, fileStem, type Parcel } from "../../kit/files/delivery.ts";
import { provenance } from "../../kit/files/texts.ts";
import { icon } from "../../kit/icons.ts";
import { runPicker } from "../../kit/pickers.ts";
import type { Plot } from "../../kit/plot/plot.ts";
import { RunQuery } from "../../kit/run-query.ts";
import { View, type ViewDefinition } from "../../kit/view.ts";
import type { Run } from "../../session/run.ts";
import { defineOptions, number } from "../../session/view-options.ts";
import { totalFigures } from "./figures.ts";
import { surfaceFigures } from "./surface.ts";

const totalOptions = defineOptions("totals", { run: { type: number, initial: 0 } });

class TotalsView extends View {
  private readonly options = this.session.options.of(totalOptions);
  private readonly delivery = new Delivery(() => this.requestRender());
  private readonly query = new RunQuery<{ curves: TotalCurves; frame: unknown }>(() => this.requestRender());
  private readonly charts: Plot[] = [];

  protected render(): TemplateResult {
    const { runs } = this.session;
    const run = runs[this.options.value.run] ?? runs[0];
    const ask = async ({ frame } = run) => ({ frame, curves: await run.totals("drawn") });
    const { answer, failure } = this.query.read(run, undefined, ask);
    const figures = answer ? [...surfaceFigures(this.session, run), ...totalFigures(run.problem, answer.curves)] : [];
    this.fitPlots(this.charts, figures.length, () => this.createPlot());
    return html`<div class="stack" aria-busy=${!failure && answer?.frame !== run.frame}>
      ${this.host.controls === "full" ? this.controls(run) : nothing} ${this.delivery.receipt()}
      ${failure ? html`<p class="note error" role="alert">${failure}</p>` : nothing}
      ${answer || failure ? nothing : html`<p class="muted">Computing…</p>`}
      <div class="columns">${figures.map((figure, i) => this.charts[i].show(figure))}</div>
    </div>`;
  }

  private controls(run: Run): TemplateResult {
    return html`<div class="row">
      ${runPicker(this.session.runs, run, (index) => this.options.set({ run: index }))}
      <p class="muted">Sums over the whole domain, at every step up to the time shown.</p>
      <button class="push" @click=${() => this.delivery.send(() => this.file(run))}>
        ${icon("download")} Totals as CSV
      </button>
    </div>`;
  }

  /** In the columns of `bnlab run --totals`. */
  private async file(run: Run): Promise<Parcel> {
    const { lab, preset } = this.session;
    const columns = Object.entries(await run.totals("all")).map(([name, { y }]): Column => [name, y]);
    return {
      name: `${preset ?? fileStem(run.problem.title)}-totals.csv`,
      content: await writeCsv(columns, provenance(lab.version, run.problem, "the totals at every step")),
    };
  }
}

export const totals: ViewDefinition = {
  id: "totals",
  title: "Totals",
  place: "tab",
  styles: css`
    .view-totals {
      --plot-height: 14em;
    }
  `,
  create: (host, root) => new TotalsView(host, root),
};
