/** The x-t diagram: a field as a colour map under the exact waves, and the history at one place. */
import { css, html, nothing, type TemplateResult } from "lit";
import type { SampledPattern } from "../../engine/exact-types.ts";
import type { SpaceTime } from "../../engine/jobs/space-time.ts";
import { cellCount, extentAlongX } from "../../engine/mesh.ts";
import { messageOf } from "../../engine/messages.ts";
import type { Change } from "../../session/session.ts";
import { defineOptions, flag, number, numbers, text, texts } from "../../session/view-options.ts";
import type { ViewDefinition } from "../../kit/view.ts";
import { ViewJob } from "../../kit/view-job.ts";
import type { MapFigure } from "../../kit/files/svg-panel.ts";

import type { Figure, Point, Series } from "../../kit/plot/figure.ts";
import { nearest } from "../../kit/plot/trace.ts";
import { groups, inkOf, isShown, phaseOf, shownAs, type Quantity } from "../../kit/quantities.ts";
import { WavesView } from "../../kit/waves/view.ts";
import { solutionsOf } from "../../kit/waves/solution.ts";
import { showAllButton, shownRange, zoomTo } from "../../kit/zoom.ts";
import { familyName, fieldTitle, shownWaves } from "../../kit/waves/names.ts";
import { chips, oneOf, picker } from "../../kit/pickers.ts";
import { colourBar } from "../../kit/plot/colour-bar.ts";
import { colourLayer, familiesOf, pathLayer, rimmed, valuesOf, waveLayer } from "./layers.ts";
import { placeAxis, placeText, quantityAxis, timeAxis, timeText, valueText } from "../../kit/units.ts";

const quantities = groups.flatMap(({ members }) => members);
/** In place of a run's index. */
const EXACT = -1;
/** The map needs the whole run. One that takes seconds waits for a click. */
const unasked = { cells: 4000, cellSteps: 5e7 };

const xtOptions = defineOptions("xt", {
  field: { type: text },
  gradient: { type: flag, initial: false },
  run: { type: number, initial: 0 },
  paths: { type: texts, initial: [] },
  /** The place whose history is shown, if one was picked. */
  at: { type: numbers, initial: [], resets: ["domain"] },
});

class XtView extends WavesView {
  private readonly options = this.session.options.of(xtOptions);
  private readonly grid = new ViewJob<SpaceTime>(() => this.requestRender());
  private readonly map = this.createPlot({
    onZoom: (range) => zoomTo(this.session, range),
    onPick: ({ x }) => {
      this.justPicked = true;
      this.options.set({ at: [x] });
    },
    onPoint: (point) => {
      this.pointer = point;
      this.requestRender();
    },
  });
  private readonly historyPlot = this.createPlot({
    onPoint: (point) => {
      this.instant = point?.x;
      this.requestRender();
    },
  });
  /** The time under the pointer in the history. */
  private instant: number | undefined;
  private drawnWaves: SampledPattern | undefined;
  private justPicked = false;
  private pointer: Point | null = null;
  /** What does not change as time plays. */
  private background:
    { data: unknown; figure: MapFigure; history?: Figure; values?: Float64Array; refusal?: string } | undefined;

  private get field(): Quantity {
    const name = oneOf(quantities, this.options.value.field ?? this.authorsFields.at(0) ?? "rho");
    const { problem } = this.run ?? this.session;
    return shownAs(name, problem) ?? "rho1";
  }

  /** The run that is mapped; undefined for the exact solution. */
  private get run() {
    const { run } = this.options.value;
    const { runs } = this.session;
    return run === EXACT && this.pattern ? undefined : (runs[run] ?? runs[0]);
  }

  protected override changed(changes: ReadonlySet<Change>): void {
    super.changed(changes);
    if (changes.has("problem") || changes.has("runs") || changes.has("options")) this.background = undefined;
  }

  protected override finerRunAdded(): void {
    this.options.set({ run: this.session.runs.length - 1 });
  }

  protected override hidden(): void {
    this.grid.suspend();
  }

  protected override render(): TemplateResult {
    const { grid, session, run, pattern } = this;
    const { problem } = run ?? session;
    const solution = run ? undefined : pattern && solutionsOf(session).indexOf(pattern);
    grid.want([problem, solution], async ({ signal, onProgress, asked }) => {
      if (!asked && run && cellCount(problem) > unasked.cells) return undefined;
      const input = { problem, solution, budget: asked ? undefined : unasked.cellSteps };
      const options = { signal, onProgress: (progress: number) => onProgress({ progress }) };
      return (await session.job("spaceTime", input, options)) ?? undefined;
    });
    if (!this.background || this.background.data !== grid.data || this.drawnWaves !== pattern)
      this.background = this.compose();
    this.drawnWaves = pattern;
    const { figure, history, refusal } = this.background;
    const { time } = session;
    const [from, to] = [figure.x.min ?? 0, figure.x.max ?? 1];
    const now = rimmed({
      label: `t = ${timeText(session.problem, time)}`,
      x: [from, to],
      y: [time, time],
      color: "text",
      width: 1.2,
    });
    const full = this.host.controls === "full";
    const map = html`<div class="map card" aria-busy=${grid.state === "busy"}>
      ${this.map.show({ ...figure, series: [...figure.series, ...now] }, { readout: this.readout() })}
      ${figure.colours ? colourBar(figure.colours) : nothing} ${this.state(refusal)}
    </div>`;
    const past = history
      ? this.historyPlot.show(history, { cursor: this.instant ?? time, readout: this.historyReadout(history) })
      : nothing;
    if (!full) return html`<div class="columns">${map} ${past}</div>`;
    return html`<div class="stack">
      ${this.controls()}
      <div class="columns pair">${map} ${this.tableCard()}</div>
      <div class="columns">${past} ${this.planeCards()}</div>
    </div>`;
  }

  protected override rendered(): void {
    if (!this.justPicked || !this.background?.history) return;
    this.justPicked = false;
    this.historyPlot.element.scrollIntoView({ block: "nearest" });
  }

  private historyReadout({ series }: Figure): unknown {
    const [{ x, y }] = series;
    if (this.instant === undefined) return undefined;
    const row = nearest(x, this.instant);
    const { problem } = this.run ?? this.session;
    return `t = ${timeText(problem, x[row])}: ${valueText(problem, this.field, y[row], 6)}`;
  }

  private controls(): TemplateResult {
    const { options, session, run } = this;
    const { gradient, paths } = options.value;
    const { problem } = run ?? session;
    const sources = session.runs.map(({ label }, index): [number, string] => [index, label]);
    if (this.pattern) sources.push([EXACT, "Exact solution"]);
    return html`<div class="row">
      ${picker(
        "Field",
        quantities.filter((name) => isShown(name, problem)).map((name) => [name, fieldTitle(name, problem)] as const),
        this.field,
        (field) => options.set({ field }),
      )}
      <button class="chip" aria-pressed=${gradient} @click=${() => options.set({ gradient: !gradient })}>
        Gradient
      </button>
      ${picker("From", sources, run ? session.runs.indexOf(run) : EXACT, (index) => options.set({ run: index }))}
      ${chips(
        "Paths",
        familiesOf(problem).map((family) => [family.id, familyName(family)] as const),
        paths,
        (chosen) => options.set({ paths: chosen }),
      )}
    </div>`;
  }

  private state(refusal?: string): unknown {
    const { grid } = this;
    if (grid.state === "busy")
      return html`<div class="row wait">
        <progress aria-label="Computing the map" .value=${grid.progress}></progress>
        <button class="chip" @click=${() => grid.cancel()}>Cancel</button>
      </div>`;
    const failure = grid.failure ?? grid.data?.failure ?? refusal;
    if (failure) return html`<p class="note warning">${failure}</p>`;
    if (!grid.data)
      return html`<div class="row wait">
        <button class="chip" @click=${() => grid.start()}>Compute the whole run for the map</button>
      </div>`;
    const blank = this.background?.values?.includes(NaN) ? " It is blank where the phase is absent." : "";
    return html`<p class="row">
      <span class="muted small">Click the map for the history at that x.${blank}</span>
      ${showAllButton(shownRange(this.session).zoomed, () => zoomTo(this.session, null))}
    </p>`;
  }

  private readout(): unknown {
    const [{ pointer }, { data }, values] = [this, this.grid, this.background?.values];
    if (!pointer || !data || !values) return undefined;
    const [column, row] = [nearest(data.x, pointer.x), nearest(data.t, pointer.y)];
    const { problem } = this.run ?? this.session;
    const value = valueText(problem, this.field, values[row * data.x.length + column]);
    return `x = ${placeText(problem, data.x[column])}, t = ${timeText(problem, data.t[row])}: ${value}`;
  }

  private compose(): NonNullable<XtView["background"]> {
    const { session, field, run, pattern } = this;
    const { data } = this.grid;
    const { problem } = run ?? session;
    const { gradient, paths, at } = this.options.value;
    const [domain, { endTime }] = [extentAlongX(problem), problem];
    const { range, zoomed } = shownRange(session);
    // A pinned run has a problem of its own, and the present waves are not its waves.
    const waves =
      pattern && session.exact && !run?.spec.pinned
        ? waveLayer(shownWaves(problem, pattern), session.exact.x0, domain, endTime)
        : undefined;
    const figure: MapFigure = {
      title: fieldTitle(field, problem) + (gradient ? ", gradient" : ""),
      subtitle: run ? run.label + (waves ? "; exact waves" : "") : "Exact solution",
      x: placeAxis(problem, zoomed ? range : domain),
      y: timeAxis(problem),
      series: waves?.series.flatMap(rimmed) ?? [],
      labels: waves?.labels.filter(({ x }) => !zoomed || (x >= range[0] && x <= range[1])),
      quantities: [field],
    };
    if (!data) return { data, figure };
    try {
      const values = valuesOf(session.lab, problem, data, field);
      const column = at.length > 0 ? nearest(data.x, at[0]) : undefined;
      const x = data.x[column ?? 0];
      const probe =
        column === undefined
          ? []
          : rimmed({
              label: `x = ${placeText(problem, x)}`,
              x: [x, x],
              y: [0, endTime],
              color: "text",
              width: 1.2,
              dash: [2, 3],
            });
      const series = [...pathLayer(session.lab, problem, data, paths), ...figure.series, ...probe];
      const history = column === undefined ? undefined : this.history(values, column, Boolean(waves));
      return {
        data,
        values,
        history,
        figure: { ...figure, series, ...colourLayer(problem, data, values, field, gradient) },
      };
    } catch (error) {
      return { data, figure, refusal: messageOf(error) };
    }
  }

  private history(values: Float64Array, column: number, withExact: boolean): Figure | undefined {
    const { field, run, pattern, session } = this;
    const { data } = this.grid;
    if (!data) return undefined;
    const { t } = data;
    const x = data.x[column];
    const y = t.map((_, row) => values[row * data.x.length + column]);
    const series: Series[] = [
      { label: run?.label ?? "Exact", x: t, y, color: phaseOf(field) ? inkOf(field, 0) : "green" },
    ];
    if (run && pattern && withExact) {
      const exact = t.map(
        (time) => valuesOf(session.lab, session.problem, { fields: pattern.sample([x], time) }, field)[0],
      );
      series.push({ label: "Exact", x: t, y: exact, color: "text", width: 1 });
    }
    const { problem } = run ?? session;
    return {
      title: "History",
      subtitle: `x = ${placeText(problem, x)}`,
      x: timeAxis(problem),
      y: quantityAxis(problem, field),
      series,
    };
  }
}

export const xt: ViewDefinition = {
  id: "xt",
  title: "x–t diagram",
  place: "tab",
  only: "tube",
  styles: css`
    .view-xt .pair {
      grid-template-columns: repeat(auto-fit, minmax(min(100%, 34em), 1fr));
    }
    .view-xt .map {
      --plot-height: min(26em, 90vw);
      display: grid;
      grid-template-columns: minmax(0, 1fr);
      align-content: start;
      gap: 6px;
      padding: 6px 10px 10px;
    }
    .view-xt .map .plot {
      padding: 0;
      border: 0;
    }
    .view-xt .wait {
      min-height: 3.6em;
    }
  `,
  create: (host, root) => new XtView(host, root),
};
