/** The map of regimes: the exact solution as one or two values of the initial data vary. A click opens that problem. */
import { css, html, nothing, type TemplateResult } from "lit";
import { isPlane } from "../../engine/mesh.ts";
import { sidesOf, varied, type RegimeMap, type StarPoint, type Sweep } from "../../engine/jobs/regimes.ts";
import { fractionOf } from "../../engine/numbers.ts";
import type { FullProblem } from "../../engine/types.ts";
import { durationText, formatNumber } from "../../kit/format.ts";
import { picker } from "../../kit/pickers.ts";
import { extent, padded } from "../../kit/plot/axes.ts";
import type { Figure, Point, Series } from "../../kit/plot/figure.ts";
import { isOneFluid } from "../../kit/quantities.ts";
import { View, type ViewDefinition } from "../../kit/view.ts";
import { ViewJob } from "../../kit/view-job.ts";
import { quantityAxis } from "../../kit/units.ts";
import { symbol } from "../../kit/waves/names.ts";
import { solutionTitle } from "../../kit/waves/patterns.ts";
import type { Session } from "../../session/session.ts";
import { defineOptions, numbers, text } from "../../session/view-options.ts";
import { mapFigure, starFigure, titles } from "./figures.ts";
import { isRange, picked, sweepOf, usualAxes, usualRange, variableOf, variables, type Variable } from "./sweeps.ts";

const size = 129;
const count = 241;
const usualStar = "left.p1";
const modes = [
  ["map", "Patterns over two values"],
  ["star", "A star value against one"],
] as const;
const stars = variables
  .filter(({ field }) => field !== "alpha1")
  .map(({ id, side, field }) => [id, `${symbol(field)}, ${side} of the contact`] as const);

const regimeOptions = defineOptions("regimes", {
  show: { type: text, initial: "map" },
  x: { type: text, resets: ["problem"] },
  y: { type: text, resets: ["problem"] },
  star: { type: text, initial: usualStar },
  xRange: { type: numbers, initial: [], resets: ["problem", "x"] },
  yRange: { type: numbers, initial: [], resets: ["problem", "y"] },
});

type AxisName = "x" | "y";

function waiting(job: ViewJob<RegimeMap> | ViewJob<StarPoint[]>): TemplateResult {
  const { state, secondsLeft: seconds } = job;
  return html`<span class="push muted">${seconds > 2 ? `Time left: ${durationText(seconds)}` : nothing}</span>
    ${state === "busy" ? html`<progress aria-label="Solving"></progress>` : nothing}
    <button class="chip" @click=${() => (state === "busy" ? job.cancel() : job.start())}>
      ${state === "busy" ? "Cancel" : "Go on"}
    </button>`;
}

/**
 * Without the sources, which leave no exact solution. Its states are numbers, which the exact solution knows where
 * the file gives a temperature or regions.
 */
function riemannProblemOf({ exact, problem: given }: Session): FullProblem {
  const problem = { ...given, sources: { traces: given.sources.traces } };
  if (isPlane(problem) || sidesOf(problem) || !exact || isOneFluid(problem)) return problem;
  const { x0, states } = exact;
  return { ...problem, initial: { x0, left: states[0], right: states[states.length - 1] } };
}

class RegimesView extends View {
  private readonly options = this.session.options.of(regimeOptions);
  private readonly map = new ViewJob<RegimeMap>(() => this.requestRender());
  private readonly star = new ViewJob<StarPoint[]>(() => this.requestRender());
  private readonly plot = this.createPlot({
    onPick: (point) => this.open(point),
    onPoint: (point) => {
      this.pointer = point;
      this.requestRender();
    },
  });
  private pointer: Point | null = null;
  private refusal = "";
  private opened: FullProblem | undefined;
  /** The usual ranges are kept while only the varied values change, so that a click does not move the map. */
  private usual: { subject: string; ranges: [number, number][] } | undefined;
  private drawn: { inputs: unknown[]; figure: Figure } | undefined;

  private get problem(): FullProblem {
    return riemannProblemOf(this.session);
  }

  private get isMap(): boolean {
    return this.options.value.show !== "star";
  }

  /** One or two, and never the same one twice. */
  private get varying(): Variable[] {
    const { x, y } = this.options.value;
    const usual = usualAxes(this.problem);
    const [first, second] = [variableOf(x, usual.x), variableOf(y, usual.y)];
    const spare = variableOf(usual.y === first.id ? usual.x : usual.y, usual.y);
    return this.isMap ? [first, second === first ? spare : second] : [first];
  }

  /** All that the picture depends on, besides its ranges. */
  private get subject(): string {
    const { varying } = this;
    const blank = varying.reduce((problem, one) => varied(problem, sweepOf(one, [0, 1]), 0), this.problem);
    return JSON.stringify([varying, { ...blank, numerics: undefined }]);
  }

  private get sweeps(): Sweep[] {
    const { subject, varying } = this;
    const { problem, session } = this;
    if (this.usual?.subject !== subject)
      this.usual = { subject, ranges: varying.map((one) => usualRange(session.lab, problem, one)) };
    const { ranges } = this.usual;
    const { xRange, yRange } = this.options.value;
    return varying.map((one, i) => {
      const range = [xRange, yRange][i];
      return sweepOf(one, isRange(range) ? range : ranges[i]);
    });
  }

  protected override hidden(): void {
    this.map.suspend();
    this.star.suspend();
  }

  protected render(): TemplateResult {
    const { problem } = this;
    const { exact, noExactReason } = this.session;
    const { sweeps } = this;
    // The pattern is that of the two states alone, whatever its waves meet later.
    const job = this.startJob({ ...problem, boundaries: {}, geometry: undefined } as FullProblem, sweeps);
    const hasSources = Object.keys(this.session.problem.sources).some((key) => key !== "traces");
    const here = exact ? `This problem: ${[exact, ...exact.others].map(solutionTitle).join("; ")}.` : noExactReason;
    const unsolved = this.isMap ? this.map.data?.spots.find(({ outcome }) => outcome === "none") : undefined;
    const hint = hasSources
      ? "This is the map of the problem without its sources. A click opens that problem there."
      : `Click the ${this.isMap ? "map" : "plot"} to open the problem there.`;
    const trouble = job.failure ?? this.refusal;
    return html`<div class="stack" aria-busy=${job.state === "busy"}>
      ${this.host.controls === "full" ? this.controls(sweeps) : nothing}
      ${trouble ? html`<p class="note error" role="alert">${trouble}</p>` : nothing}
      <p class="row small outcome">
        <span role="status">${here}</span>
        ${this.opened === this.session.problem ? this.onward() : html`<span class="muted">${hint}</span>`}
        ${job.state === "ended" ? nothing : waiting(job)}
      </p>
      ${this.plot.show(this.figure(problem, sweeps), { readout: this.readout(sweeps) })}
      ${unsolved ? html`<p class="note">In the grey part of the map: ${unsolved.reason}</p>` : nothing}
    </div>`;
  }

  /** Where to see the flow of the problem that a click has opened. */
  private onward(): unknown {
    const { host } = this;
    if (host.controls !== "full") return nothing;
    const button = (id: string, label: string) =>
      host.offers(id) ? html`<button class="chip" @click=${() => host.showChart(id)}>${label}</button>` : nothing;
    return html`${button("profiles", "See its profiles")} ${button("xt", "See its waves")}`;
  }

  private startJob(problem: FullProblem, sweeps: Sweep[]): ViewJob<RegimeMap> | ViewJob<StarPoint[]> {
    const { session, map, star, isMap } = this;
    const [x, y] = sweeps;
    const input = [this.subject, JSON.stringify(sweeps)];
    (isMap ? star : map).suspend();
    if (isMap)
      map.want(input, ({ from, ...options }) => session.job("regimeMap", { problem, x, y, size, from }, options));
    else star.want(input, ({ from, ...options }) => session.job("starValues", { problem, x, count, from }, options));
    return isMap ? map : star;
  }

  /** The picture, with a mark at the present problem. */
  private figure(problem: FullProblem, sweeps: Sweep[]): Figure {
    const [x, y] = sweeps;
    const { palette } = this.host;
    const { side, field } = variableOf(this.options.value.star, usualStar);
    const inputs = [this.map.data, this.star.data, palette, side, field, JSON.stringify(sweeps)];
    if (!this.drawn || inputs.some((input, i) => input !== this.drawn?.inputs[i])) {
      const figure = this.isMap
        ? mapFigure(this.map.data, x, y, palette)
        : starFigure(this.star.data ?? [], x, side, field);
      const [xUnit, yUnit] = [x.field, this.isMap ? y.field : field].map((name) => quantityAxis(problem, name).unit);
      this.drawn = { inputs, figure: { ...figure, x: { ...figure.x, unit: xUnit }, y: { ...figure.y, unit: yUnit } } };
    }
    const { figure } = this.drawn;
    const at = sweeps.map((sweep) => sidesOf(problem)?.[sweep.side][sweep.field] ?? NaN);
    const mark: Series = { label: "This problem", x: [at[0]], y: [at[1]], color: "text", width: 0, marker: "circle" };
    if (this.isMap) return { ...figure, series: [...figure.series, mark] };
    const [min, max] = figure.series.length > 0 ? padded(extent(figure.series, "y")) : [0, 1];
    const line = { ...mark, x: [at[0], at[0]], y: [min, max], width: 1.2, dash: [4, 3], marker: undefined };
    return { ...figure, y: { ...figure.y, min, max }, series: [...figure.series, line] };
  }

  private readout(sweeps: Sweep[]): string | undefined {
    const { pointer } = this;
    if (!pointer) return undefined;
    const values = [pointer.x, pointer.y];
    const place = sweeps.map((sweep, i) => `${symbol(sweep.field)} = ${formatNumber(picked(sweep, values[i]))}`);
    const [column, row] = sweeps.map((sweep, i) => Math.min(size - 1, Math.floor(size * fractionOf(sweep, values[i]))));
    const spot = this.isMap ? this.map.data?.spots[row * size + column] : undefined;
    if (!spot) return place.join(", ");
    return `${place.join(", ")}: ${titles[spot.outcome]}${spot.count > 1 ? `, first of ${spot.count}` : ""}`;
  }

  private open({ x, y }: Point): void {
    const { session } = this;
    const problem = this.sweeps.reduce(
      (sofar, sweep, i) => varied(sofar, sweep, picked(sweep, [x, y][i])),
      this.problem,
    );
    // The usual axes depend on the data, and must not change with this click. Nor may their ranges reset.
    const [first, second] = this.varying;
    const { xRange, yRange } = this.options.value;
    this.options.set({ xRange, yRange, x: first.id, ...(this.isMap && { y: second.id }) });
    const { issues } = session.setProblem(problem);
    this.host.report(issues);
    if (issues.length > 0) return;
    this.opened = session.problem;
    // At t = 0 there are no waves to see.
    if (session.playback.target === 0) session.playback.seek(problem.endTime);
  }

  private controls(sweeps: Sweep[]): TemplateResult {
    const { options, isMap } = this;
    const star = variableOf(options.value.star, usualStar).id;
    return html`<div class="row">
      ${picker("Show", modes, isMap ? "map" : "star", (show) => options.set({ show }))}
      ${this.axisControls("x", "Across", sweeps)}
      ${isMap ? this.axisControls("y", "Up", sweeps) : picker("Value", stars, star, (id) => options.set({ star: id }))}
    </div>`;
  }

  private axisControls(axis: AxisName, label: string, sweeps: Sweep[]): TemplateResult {
    const index = axis === "x" ? 0 : 1;
    const { varying, options } = this;
    const { min, max } = sweeps[index];
    const choices = variables
      .filter((one) => axis === "x" || one !== varying[0])
      .map(({ id, label }) => [id, label] as const);
    const setBound = (end: number, text: string): void => {
      const range = [min, max].map((bound, i) => (i === end ? Number(text.replace("−", "-").trim() || NaN) : bound));
      this.refusal = isRange(range) ? "" : "A range needs two numbers, the first below the second.";
      if (isRange(range)) options.set({ [`${axis}Range`]: range });
      this.requestRender();
    };
    // Taking the other axis's value swaps the two.
    const choose = (id: string) =>
      options.set(axis === "x" && id === varying.at(1)?.id ? { x: id, y: varying[0].id } : { [axis]: id });
    const bound = (end: number, word: string) =>
      html`<label>
        <span class="muted" aria-hidden="true">${word}</span>
        <input
          aria-label="${label}, ${word}"
          .value=${String([min, max][end])}
          @change=${({ target }: { target: HTMLInputElement }) => setBound(end, target.value)}
        />
      </label>`;
    return html`<div class="chips">
      ${picker(label, choices, varying[index].id, choose)}
      <span class="bounds">${bound(0, "from")} ${bound(1, "to")}</span>
    </div>`;
  }
}

export const regimes: ViewDefinition = {
  id: "regimes",
  title: "Regimes",
  place: "tab",
  task: "Explain",
  only: "tube",
  suits: (session) => sidesOf(riemannProblemOf(session)) !== undefined,
  styles: css`
    .view-regimes {
      --plot-height: min(27em, 95vw);
    }
    .view-regimes .outcome {
      min-height: 2.4em;
    }
    .view-regimes .bounds {
      display: flex;
      gap: 0.4em;
    }
    .view-regimes input {
      width: 4.8em;
    }
    .view-regimes .plot-box {
      cursor: crosshair;
    }
    .view-regimes .swatch [stroke-width="9"] {
      opacity: 0.6;
    }
  `,
  create: (host, root) => new RegimesView(host, root),
};
