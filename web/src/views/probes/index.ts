/** Gauges in the tube or the plane: a field against time at each, at every step. */
import { css, html, nothing, type TemplateResult } from "lit";
import { guard } from "lit/directives/guard.js";
import { live } from "lit/directives/live.js";
import type { FullProblem, Probe } from "../../engine/types.ts";
import { Delivery } from "../../kit/files/delivery.ts";
import { icon } from "../../kit/icons.ts";
import { picker } from "../../kit/pickers.ts";
import { extent, type Range } from "../../kit/plot/axes.ts";
import type { Figure } from "../../kit/plot/figure.ts";
import type { Plot } from "../../kit/plot/plot.ts";
import { SteadyRange } from "../../kit/plot/steady.ts";
import { nearest } from "../../kit/plot/trace.ts";
import { addProbe, setProbes } from "../../kit/probes.ts";
import { isGradient, quantitiesOf, shownAs, type AnyQuantity } from "../../kit/quantities.ts";
import { Questioner } from "../../kit/questioner.ts";
import { timeText, unitOf, withUnit } from "../../kit/units.ts";
import { View, type ViewDefinition } from "../../kit/view.ts";
import { fieldTitle } from "../../kit/waves/names.ts";
import { describeIssues } from "../../session/session.ts";
import { defineOptions, text } from "../../session/view-options.ts";
import { columnName, probeFigures } from "./figures.ts";
import { readingsFile } from "./readings.ts";
import type { Curve } from "../../engine/jobs/check.ts";

/** A probe reads one cell, and so no gradient. */
const readableIn = (problem: FullProblem): AnyQuantity[] => quantitiesOf(problem).filter((name) => !isGradient(name));

const probeOptions = defineOptions("probes", { field: { type: text, resets: ["problem"] } });

class ProbesView extends View {
  private readonly options = this.session.options.of(probeOptions);
  private readonly delivery = new Delivery(() => this.requestRender());
  private readonly questioners: Questioner<{ curves: Curve[]; frame: unknown }>[] = [];
  private readonly charts: Plot[] = [];
  /** The axes grow, and never shrink, as long as the runs and the field stay. */
  private axes: { runs: unknown; field: AnyQuantity; ranges: SteadyRange[] } | undefined;
  private instant: number | null = null;
  private refusal = "";

  /** The one that was chosen, or else measured, or the pressure. A figure in another page shows its author's first. */
  private get field(): AnyQuantity {
    const { problem } = this.session;
    const measured = problem.probes?.find((probe) => probe.measured)?.measured?.field;
    const wanted = this.options.value.field ?? this.authorsFields.at(0) ?? measured;
    const quantities = readableIn({ ...problem, phase2: problem.phase2 ?? problem.phase1, view: undefined });
    return (
      shownAs(
        quantities.find((name) => name === wanted) ??
          quantities.find((name) => columnName(name, problem) === wanted) ??
          "p",
        problem,
      ) ?? "p1"
    );
  }

  protected render(): TemplateResult {
    const { session, field, charts } = this;
    const answers = session.runs.map((run, i) => {
      this.questioners[i] ??= new Questioner(() => this.requestRender());
      const ask = async ({ frame } = run) => ({ frame, curves: await run.history(field, true) });
      return { run, ...this.questioners[i].read(run, field, ask) };
    });
    const histories = answers.map(({ run, answer }) => ({ run, curves: answer?.curves ?? [] }));
    const figures = probeFigures(session.problem, field, histories).map((figure, i) => this.steadied(figure, i));
    while (charts.length < figures.length) charts.push(this.createChart());
    for (const chart of charts.splice(figures.length)) this.removePlot(chart);
    const failures = new Set([this.refusal, ...answers.map(({ failure }) => failure)].filter(Boolean));
    const empty = html`<p class="card empty muted">
      A probe reads the flow at one place at every step, as a gauge does.
      ${session.plane ? "Choose Probe above the map, and click" : "Click the tube"} to place one.
    </p>`;
    return html`<div
      class="stack"
      aria-busy=${answers.some(({ run, answer, failure }) => !failure && answer?.frame !== run.frame)}
    >
      ${this.host.controls === "full" ? this.controls() : nothing} ${this.delivery.receipt()}
      ${[...failures].map((failure) => html`<p class="note error" role="alert">${failure}</p>`)}
      ${figures.length === 0 ? empty : nothing}
      <div class="columns">
        ${figures.map((figure, i) => charts[i].show(figure, { cursor: this.instant, readout: this.readout(figure) }))}
      </div>
    </div>`;
  }

  private createChart(): Plot {
    return this.createPlot({
      onPoint: (point) => {
        this.instant = point?.x ?? null;
        this.requestRender();
      },
    });
  }

  private steadied(figure: Figure, index: number): Figure {
    const {
      field,
      session: { runs },
    } = this;
    if (this.axes?.runs !== runs || this.axes.field !== field) this.axes = { runs, field, ranges: [] };
    const seen: Range = extent(figure.series, "y");
    const [min, max] = (this.axes.ranges[index] ??= new SteadyRange(seen, false)).include(seen, 0.1);
    return { ...figure, y: { ...figure.y, min, max } };
  }

  private readout({ series, y: axis }: Figure): unknown {
    const { instant, session } = this;
    if (instant === null) return undefined;
    const values = series
      .filter(({ sorted, x }) => sorted && instant <= x[x.length - 1])
      .map(({ x, y }) => withUnit(y[nearest(x, instant)], axis.unit, 5));
    return `t = ${timeText(session.problem, instant)}${values.length > 0 ? `: ${values.join(", ")}` : ""}`;
  }

  private change(probes: readonly Probe[]): void {
    this.refusal = describeIssues(setProbes(this.session, probes));
    this.requestRender();
  }

  private controls(): TemplateResult {
    const { problem, plane } = this.session;
    const { probes = [] } = problem;
    const sides = Object.entries(plane?.domain ?? { x: problem.domain }) as ["x" | "y", number[]][];
    const choices = readableIn(problem).map((name) => [name, fieldTitle(name, problem)] as const);
    const entry = (probe: Probe, i: number) => {
      const input = ([axis, [from, to]]: (typeof sides)[number]) => {
        const move = ({ target }: Event) => {
          const at = (target as HTMLInputElement).valueAsNumber;
          this.change(
            probes.with(i, { ...probe, [axis]: Number.isNaN(at) ? probe[axis] : Math.max(from, Math.min(to, at)) }),
          );
        };
        return html`<label
          ><span class="muted"
            ><span class=${axis === "y" ? "visually-hidden" : ""}>Probe ${i + 1} at</span
            >${plane ? ` ${axis}` : ""}</span
          ><input
            type="number"
            step="any"
            .value=${live(String(probe[axis]))}
            @change=${move}
          />${unitOf(problem, "length")}</label
        >`;
      };
      return html`<span class="place">
        ${sides.map(input)}
        <button
          class="quiet icon"
          title="Remove"
          aria-label="Remove probe ${i + 1}"
          @click=${() => this.change(probes.toSpliced(i, 1))}
        >
          ${icon("close")}
        </button>
      </span>`;
    };
    const add = () =>
      (this.refusal = describeIssues(addProbe(this.session, [0.5, 0.75, 0.25, 1, 0][probes.length % 5])));
    return html`<div class="row">
      ${picker("Field", choices, this.field, (field) => this.options.set({ field }))}
      ${guard([problem], () => probes.map(entry))}
      <button class="chip" @click=${add}>${icon("plus")} Add a probe</button>
      <button
        class="push"
        ?disabled=${probes.length === 0}
        @click=${() => this.delivery.send(() => readingsFile(this.session, this.field))}
      >
        ${icon("download")} Readings as CSV
      </button>
    </div>`;
  }
}

export const probes: ViewDefinition = {
  id: "probes",
  title: "Probes",
  place: "tab",
  styles: css`
    .view-probes {
      --plot-height: 17em;
    }
    .view-probes .place {
      display: inline-flex;
      gap: 0 0.5em;
      flex-wrap: wrap;
      align-items: center;
    }
    .view-probes input {
      width: 6em;
    }
    .view-probes .empty {
      padding: 4em max(var(--gap), 50% - 17em);
      text-align: center;
    }
  `,
  create: (host, root) => new ProbesView(host, root),
};
