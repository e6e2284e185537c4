/** Gauges in the tube or the plane: a field against time at each, at every step. */
import { css, html, nothing, type TemplateResult } from "lit";
import { guard } from "lit/directives/guard.js";
import { live } from "lit/directives/live.js";
import type { FullProblem, Probe } from "../../engine/types.ts";
import { Delivery } from "../../kit/files/delivery.ts";
import { icon } from "../../kit/icons.ts";
import { picker } from "../../kit/pickers.ts";
import { quantityNamed } from "../../kit/plane/picture.ts";
import { extent } from "../../kit/plot/axes.ts";
import type { Figure, Series } from "../../kit/plot/figure.ts";
import { swatch } from "../../kit/plot/legend.ts";
import type { Plot } from "../../kit/plot/plot.ts";
import { SteadyRange } from "../../kit/plot/steady.ts";
import { nearest } from "../../kit/plot/trace.ts";
import { addProbe, setProbes } from "../../kit/probes.ts";
import { isGradient, kindOf, quantitiesOf, shownAs, type AnyQuantity } from "../../kit/quantities.ts";
import { RunQuery } from "../../kit/run-query.ts";
import { timeText, unitOf, withUnit } from "../../kit/units.ts";
import { View, type ViewDefinition } from "../../kit/view.ts";
import { fieldTitle } from "../../kit/waves/names.ts";
import { partOf, showAllButton } from "../../kit/zoom.ts";
import type { AxisName } from "../../session/slice.ts";
import { defineOptions, numbers, text } from "../../session/view-options.ts";
import { measuredAt, probeFigures } from "./figures.ts";
import { readingsFile } from "./readings.ts";
import type { Curve } from "../../engine/jobs/check.ts";
import { clamp } from "../../engine/numbers.ts";

/** A probe reads one cell, and so no gradient. */
const readableIn = (problem: FullProblem): AnyQuantity[] => quantitiesOf(problem).filter((name) => !isGradient(name));

const probeOptions = defineOptions("probes", {
  field: { type: text, resets: ["problem"] },
  /** The range of time, or empty for the whole run. */
  zoom: { type: numbers, initial: [], resets: ["problem"] },
});

class ProbesView extends View {
  private readonly options = this.session.options.of(probeOptions);
  private readonly delivery = new Delivery(() => this.requestRender());
  private readonly queries: RunQuery<{ curves: Curve[]; frame: unknown }>[] = [];
  private readonly charts: Plot[] = [];
  /** The axes grow, and never shrink, as long as the runs, the field and the zoom stay. */
  private axes: { runs: unknown; subject: string; ranges: SteadyRange[] } | undefined;
  private instant: number | null = null;

  /** The one that was chosen, or else measured, or the pressure. A figure in another page shows its author's first. */
  private get field(): AnyQuantity {
    const { problem } = this.session;
    const measured = problem.probes?.find((probe) => probe.measured)?.measured?.field;
    const wanted = this.options.value.field ?? this.authorsFields.at(0) ?? measured;
    const name = quantityNamed(wanted, problem);
    return name && !isGradient(name) ? name : (shownAs("p", problem) ?? "p1");
  }

  protected render(): TemplateResult {
    const { session, field, charts } = this;
    const { problem } = session;
    const zoom = partOf([0, problem.endTime], this.options.value.zoom);
    const times = zoom ?? [0, problem.endTime];
    const subject = String([field, times]);
    const answers = session.runs.map((run, i) => {
      this.queries[i] ??= new RunQuery(() => this.requestRender());
      const ask = async ({ frame } = run) => ({ frame, curves: await run.history(field, [...times]) });
      return { run, ...this.queries[i].read(run, subject, ask) };
    });
    const histories = answers.map(({ run, answer }) => ({ run, curves: answer?.curves ?? [] }));
    if (this.axes?.runs !== session.runs || this.axes.subject !== subject)
      this.axes = { runs: session.runs, subject, ranges: [] };
    const { ranges } = this.axes;
    const figures = probeFigures(problem, field, histories, session.shownTime).map((figure, i) => {
      const seen = extent(figure.series, "y", false, times);
      const [min, max] = (ranges[i] ??= new SteadyRange(seen, false)).include(seen, 0.1);
      return { ...figure, x: { ...figure.x, min: times[0], max: times[1] }, y: { ...figure.y, min, max } };
    });
    this.fitPlots(charts, figures.length, () => this.createChart());
    const failures = new Set(answers.flatMap(({ failure }) => failure ?? []));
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
      ${figures.length === 0 ? empty : nothing} ${this.hiddenMeasurements()}
      <div class="columns">
        ${figures.map((figure, i) => charts[i].show(figure, { cursor: this.instant, readout: this.readout(figure) }))}
      </div>
      ${zoom && this.host.controls !== "full" ? html`<p>${this.showAll()}</p>` : nothing}
    </div>`;
  }

  private createChart(): Plot {
    return this.createPlot({
      onZoom: (range) => this.options.set({ zoom: range ? [...range] : undefined }),
      onPoint: (point) => {
        this.instant = point?.x ?? null;
        this.requestRender();
      },
    });
  }

  private showAll(): unknown {
    const zoomed = partOf([0, this.session.problem.endTime], this.options.value.zoom) !== undefined;
    return showAllButton(zoomed, () => this.options.set({ zoom: undefined }));
  }

  private hiddenMeasurements(): unknown {
    const { problem } = this.session;
    const measured = problem.probes?.flatMap((probe) => measuredAt(probe, problem) ?? []) ?? [];
    const field = measured.find((name) => kindOf(name) !== kindOf(this.field));
    if (!field || this.host.controls !== "full") return nothing;
    return html`<p class="row">
      <span class="muted small">There are measured points of another quantity.</span>
      <button class="chip" @click=${() => this.options.set({ field })}>Show ${fieldTitle(field, problem)}</button>
    </p>`;
  }

  /** A line for each run, also for one that has not come so far. */
  private readout({ series, y: axis }: Figure): unknown {
    const { instant, session } = this;
    if (instant === null) return undefined;
    const line = (curve: Series) => {
      const { label, x, y } = curve;
      const value = instant <= x[x.length - 1] ? withUnit(y[nearest(x, instant)], axis.unit, 5) : "–";
      return html`<div class="reading">${swatch(curve, this.host.palette)} <span>${label}</span> <b>${value}</b></div>`;
    };
    return html`<div class="muted">t = ${timeText(session.problem, instant)}</div>
      ${series.filter(({ sorted }) => sorted).map(line)}`;
  }

  private change(probes: readonly Probe[]): void {
    this.host.report(setProbes(this.session, probes));
  }

  private controls(): TemplateResult {
    const { problem, plane } = this.session;
    const { probes = [] } = problem;
    const sides = Object.entries(plane?.domain ?? { x: problem.domain }) as [AxisName, number[]][];
    const choices = readableIn(problem).map((name) => [name, fieldTitle(name, problem)] as const);
    const entry = (probe: Probe, i: number) => {
      const input = ([axis, [from, to]]: (typeof sides)[number]) => {
        const move = ({ target }: Event) => {
          const input = target as HTMLInputElement;
          const at = clamp(input.valueAsNumber, from, to);
          // Its name and its measurements belong to the place that it leaves.
          const { name, measured, ...place } = probe;
          if (Number.isNaN(at) || at === probe[axis]) input.value = String(probe[axis]);
          else this.change(probes.with(i, { ...place, [axis]: at }));
        };
        return html`<label
          ><span class="muted"
            ><span class=${axis === "x" ? "" : "visually-hidden"}>Probe ${i + 1} at</span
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
    const add = () => this.host.report(addProbe(this.session, [0.5, 0.75, 0.25, 1, 0][probes.length % 5]));
    return html`<div class="row">
      ${picker("Field", choices, this.field, (field) => this.options.set({ field }))}
      ${guard([problem], () => probes.map(entry))}
      <button class="chip" @click=${add}>${icon("plus")} Add a probe</button>
      ${this.showAll()}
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
    .view-probes .plot-readout {
      max-width: 70%;
    }
    .view-probes .reading {
      display: flex;
      align-items: center;
      gap: 0.4em;
    }
    .view-probes .reading span {
      white-space: normal;
    }
    .view-probes .reading b {
      margin-left: auto;
      font-weight: 600;
    }
    .view-probes .empty {
      padding: 4em max(var(--gap), 50% - 17em);
      text-align: center;
    }
  `,
  create: (host, root) => new ProbesView(host, root),
};
