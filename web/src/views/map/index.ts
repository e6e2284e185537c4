/** A plane, or a slice of a box, as colour maps, with the tools that cut it, probe it and draw on it. */
import { html, nothing, type TemplateResult } from "lit";
import { guard } from "lit/directives/guard.js";
import { BOX_FIELDS, QUANTITIES } from "../../../generated/constants.ts";
import type { Derivable } from "../../engine/jobs/run.ts";
import { asPlane, hasMeshFile, lengthOf } from "../../engine/mesh.ts";
import { clamp } from "../../engine/numbers.ts";
import type { FullPlane, Pair } from "../../engine/types.ts";
import type { MapFigure } from "../../kit/files/svg-panel.ts";
import { icon, iconButton, type IconName } from "../../kit/icons.ts";
import { oneOf } from "../../kit/pickers.ts";
import { cutOf, cutOptions, straightened } from "../../kit/plane/cut.ts";
import { boxOf, cellAt, centreOf, gridOf, parityOf } from "../../kit/plane/grid.ts";
import { canBeLog, scaleFor } from "../../kit/plane/picture.ts";
import { asShown, layersOf } from "../../kit/plane/section.ts";
import { boundaryLabels } from "../../kit/plane/walls.ts";
import { shownShocks } from "../../kit/plane/wedge.ts";
import { colourBar } from "../../kit/plot/colour-bar.ts";
import type { Label, Segments, Series } from "../../kit/plot/figure.ts";
import type { Gestures, Tool } from "../../kit/plot/gestures.ts";
import type { Plot } from "../../kit/plot/plot.ts";
import { setProbes } from "../../kit/probes.ts";
import { phaseName, phaseOf, symbolOf } from "../../kit/quantities.ts";
import { pointText, unitOf, valueText, withUnit } from "../../kit/units.ts";
import { View, type ViewDefinition } from "../../kit/view.ts";
import { same } from "../../session/json.ts";
import { pageOptions } from "../../session/page-options.ts";
import type { Run } from "../../session/run.ts";
import type { Change } from "../../session/session.ts";
import { axesIn, placeOn } from "../../session/slice.ts";
import { fieldMenu, optionsRow } from "./controls.ts";
import { Drawing } from "./drawing.ts";
import { emptyFigure, flowLines, inWindow, panelOf, type Panel } from "./figures.ts";
import { bounded, choicesOf, flips, mapOptions, pointIn, zoomed, type Choices } from "./options.ts";
import { MapScales } from "./scales.ts";
import { rounded } from "./shapes.ts";
import { shockMarks, shockRemark } from "./shocks.ts";
import { sliceControl } from "./slice-control.ts";
import { styles } from "./styles.ts";

const tools = {
  cut: ["Cut", "cut", "Drag a line across the map to see the profiles along it. By keyboard: arrows and Enter."],
  probe: ["Probe", "pin", "Click to place a probe, which reads the flow there at every step."],
  pan: ["Pan", "move", "Drag to move the zoomed map. Ctrl with the wheel, or + and −, zoom."],
  draw: [
    "Draw",
    "edit",
    "Drag a shape or a handle, or press a side. By keyboard: arrows, with Shift to resize, and R to turn.",
  ],
} as const satisfies Record<string, readonly [string, IconName, string]>;

type Mode = keyof typeof tools;

class MapView extends View {
  private readonly options = this.session.options.of(mapOptions);
  private readonly drawing = new Drawing(this.host, () => this.requestRender());
  private readonly maps: Plot[] = [];
  /** By run, then by field. */
  private panels: Panel[] = [];
  private scales: MapScales | undefined;
  private outdated = true;
  private chosenMode: Mode = "cut";
  /** Until a tool has been chosen, a finger on the map may scroll the page. */
  private toolWasChosen = false;
  private optionsOpen = false;
  private cursor: { at: Pair; byKeyboard: boolean } | undefined;
  private draggedCut: Pair[] | undefined;
  /** The figures with what the tools lay over them. A cursor that moves changes neither. */
  private annotated: { key: string; panels: Panel[]; figures: MapFigure[] } | undefined;

  constructor(...given: ConstructorParameters<typeof View>) {
    super(...given);
    // Draw's controls hold the problem as it was rendered, so a second edit within one frame would undo the first.
    const refresh = () => void (this.mode === "draw" && this.session.plane && this.renderNow());
    for (const type of ["click", "change", "pointerup", "keydown"]) this.root.addEventListener(type, refresh);
  }

  private get plane(): FullPlane {
    return this.session.plane as FullPlane;
  }

  /** Shapes are drawn in a plane only. Those of a box are edited in the form. */
  private get modes(): Mode[] {
    return (Object.keys(tools) as Mode[]).filter((mode) => mode !== "draw" || !this.session.plane?.domain.z);
  }

  private get mode(): Mode {
    return oneOf(this.modes, this.chosenMode);
  }

  private get choices(): Choices {
    const { fields = [] } = this.session.options.of(pageOptions).value;
    // With full controls they are the profiles' fields, unless one of them can only be mapped.
    const authors = this.host.controls === "full" && fields.every((name) => name in QUANTITIES) ? [] : fields;
    return choicesOf(this.session, this.plane, authors);
  }

  private get outlined(): boolean {
    return this.options.value.outline ?? this.scales?.interface.sharp ?? false;
  }

  protected override changed(changes: ReadonlySet<Change>): void {
    const derived = this.choices.fields.filter((name) => !BOX_FIELDS.some((stored) => stored === name));
    this.session.need(this, { derived: derived as Derivable[] });
    this.outdated ||= changes.has("frame") || changes.has("options");
    const [run] = this.session.runs;
    this.session.needPreview(run);
    const instants = run.preview?.snapshots ?? (run.frame && [run.frame]);
    if (instants && this.scales?.instants[0] !== instants[0])
      this.scales = new MapScales(this.session.lab, run, instants, this.scales);
  }

  protected render(): TemplateResult {
    const { choices, maps, cursor, session } = this;
    if (this.outdated) this.panels = this.compose(choices);
    this.outdated = false;
    const figures = this.withTools();
    this.fitPlots(maps, figures.length, () => this.createMap());
    const [x, y] = cursor ? pointIn(choices.window, cursor.at) : [NaN, NaN];
    const mark = cursor ? { x, y } : null;
    const full = this.host.controls === "full";
    const provisional = session.runs[0].previewState !== "ended";
    const busy = provisional || this.panels.some(({ data }, i) => !data && this.isAwaited(i, choices));
    const key = ({ colours }: MapFigure) =>
      html`<div class=${provisional && !session.runs[0].failure ? "provisional" : ""}>
        ${colours ? colourBar(colours) : html`<div class="colour-bar"></div>`}
      </div>`;
    const { problem, options, draft } = session;
    const state = [
      problem,
      JSON.stringify([options.save(), this.mode, this.optionsOpen, this.outlined, draft.history.canRedo]),
    ];
    return html`<div
      class="card stack ${this.tool().drag && (this.toolWasChosen || choices.zoom[2] > 1) ? "grabs" : ""}"
      aria-busy=${busy && !session.runs[0].failure}
    >
      ${full ? guard(state, () => this.toolbar(choices)) : nothing}
      ${full && this.mode === "draw" ? this.drawing.controls(choices) : nothing}
      ${choices.slice && this.host.controls !== "none" ? sliceControl(session, this.plane, choices.slice) : nothing}
      <div class="maps of-${figures.length}">
        ${figures.map((figure, i) => html`<div>${maps[i].show(figure, { mark })}${key(figure)}</div>`)}
      </div>
      ${this.panels[0].remark ? html`<p class="small theory">${this.panels[0].remark}</p>` : nothing}
      <p class="small reading" aria-live=${cursor?.byKeyboard ? "polite" : "off"}>
        ${cursor ? this.reading([x, y], choices) : html`<span class="muted">${this.remarks(choices)}</span>`}
      </p>
    </div>`;
  }

  protected override rendered(): void {
    const { x, y } = this.choices.window;
    this.root.style.setProperty("--slope", (lengthOf(y) / lengthOf(x)).toPrecision(4));
  }

  private isAwaited(panel: number, { fields }: Choices): boolean {
    const { frame, failure } = this.session.runs[Math.floor(panel / fields.length)] ?? {};
    return failure === undefined && !Object.hasOwn(frame?.undefinedBecause ?? {}, fields[panel % fields.length]);
  }

  /** While a changed problem is on its way to the same instant, its last picture stays, so that a slider does not blink. */
  private compose(choices: Choices): Panel[] {
    const { scales, session } = this;
    const blank = (run: Run, k: number) => ({ figure: emptyFigure(run.problem, choices.fields[k], choices) });
    return session.runs.flatMap((run, index) => {
      const { frame, problem } = run;
      const plane = asPlane(problem);
      if (!frame || !plane || !scales) {
        return choices.fields.map((_, k) => {
          const [empty, last] = [blank(run, k), this.panels.at(index * choices.fields.length + k)?.figure];
          const fits = last?.title === empty.figure.title && same([last.x, last.y], [empty.figure.x, empty.figure.y]);
          return fits && !run.failure
            ? { remark: this.panels[0].remark, figure: { ...last, subtitle: "out of date" } }
            : empty;
        });
      }
      const grid = gridOf(session.lab, plane, frame, choices.slice);
      const shocks = shownShocks(session, plane, grid);
      const { labels, segments: exact } = shockMarks(grid, shocks, choices.mirror);
      const segments = [...flowLines(grid, frame, choices, scales, this.outlined), ...exact];
      return choices.fields.map((name) => {
        const scale = scales.scale(name, choices);
        const { figure, data } = panelOf(problem, grid, frame, name, choices, scale);
        const subtitle = session.runs.length > 1 ? `${run.label}, ${figure.subtitle ?? ""}` : figure.subtitle;
        return {
          data,
          remark: shockRemark(shocks),
          figure: { ...figure, subtitle, segments, labels, series: this.arrowKey(choices) },
        };
      });
    });
  }

  private get arrowSpeed(): string {
    return withUnit(this.scales?.fastest ?? NaN, unitOf(this.session.problem, "velocity"), 2);
  }

  /** For the legend of an exported figure. */
  private arrowKey({ arrows }: Choices): Series[] {
    return arrows.map((phase) => ({
      label: `${phaseName(this.session.problem, phase)}, arrows up to ${this.arrowSpeed}`,
      x: [],
      y: [],
      color: `phase${phase}`,
    }));
  }

  private withTools(): MapFigure[] {
    const { panels, session } = this;
    const cut = this.host.shows("profiles") && this.mode !== "draw" ? cutOf(session) : undefined;
    const line = this.draggedCut ?? (cut ? [cut.from, cut.to] : []);
    // A cut that nobody drew has only its ends marked.
    const lines: Segments[] = [
      { ends: this.draggedCut || cut?.drawn ? line.flat() : [], color: "text", width: 1.4, dash: [5, 5] },
    ];
    const grid = panels[0].data?.grid;
    const isNamed = hasMeshFile(session.problem) && this.host.controls === "full" && session.time === 0;
    const labels: Label[] = [
      ...(grid && isNamed ? boundaryLabels(grid) : []),
      ...line.map(([x, y], k) => ({ x, y, text: "AB"[k] })),
      ...this.probeLabels(),
    ];
    const { segments = [], series = [] } = this.mode === "draw" ? this.drawing.overlay(this.choices) : {};
    const key = JSON.stringify([line, labels, segments]);
    if (this.annotated?.panels !== panels || this.annotated.key !== key) {
      const aid = <Part>(part: Part) => ({ ...part, screenOnly: true });
      const figures = panels.map(({ figure }) => ({
        ...figure,
        labels: [...(figure.labels ?? []), ...labels],
        series: [...figure.series, ...series.map(aid)],
        segments: [...(figure.segments ?? []), ...lines, ...segments.map(aid)],
      }));
      this.annotated = { key, panels, figures };
    }
    return this.annotated.figures;
  }

  /** Of a box, those in the layer of cells that is shown. */
  private probeLabels(): Label[] {
    const { plane } = this;
    const { slice } = this.choices;
    const [across, up] = axesIn(slice);
    return (plane.probes ?? []).flatMap((probe, k) => {
      const own = slice && { ...slice, at: probe[slice.normal] ?? 0 };
      if (own && layersOf(plane, own).index !== layersOf(plane, slice).index) return [];
      return { x: probe[across] ?? 0, y: probe[up] ?? 0, text: String(k + 1) };
    });
  }

  private createMap(): Plot {
    const gestures: Gestures = {
      hasHeight: () => true,
      margin: 0.03,
      tool: () => this.tool(),
      zoom: (factor, about) => this.zoom(factor, about),
      point: (at, byKeyboard) => {
        this.cursor = at ? { at, byKeyboard } : undefined;
        this.requestRender();
      },
      cancel: () => {
        this.draggedCut = this.drawing.dragged = undefined;
        this.requestRender();
      },
    };
    return this.createPlot({ legend: false, gestures });
  }

  private zoom(factor: number, about: Pair = [0.5, 0.5]): void {
    const zoom = zoomed(this.choices.zoom, factor, about);
    this.options.set({ zoom: zoom[2] > 1 ? zoom : undefined });
  }

  /** A figure has no choice of tools: a drag moves it while it is zoomed, and otherwise cuts it if it has profiles. */
  private tool(): Tool {
    const { choices, host, options } = this;
    const { window, zoom } = choices;
    const place = (share: Pair) =>
      pointIn(window, share).map((value, k) => {
        const [low, high] = k === 0 ? window.x : window.y;
        return clamp(rounded(window, value), low, high);
      }) as Pair;
    const mode =
      host.controls === "full" ? this.mode : zoom[2] > 1 ? "pan" : host.shows("profiles") ? "cut" : undefined;
    if (mode === "draw") return this.drawing.tool(choices);
    if (mode === "probe") return { pick: (share) => this.probe(place(share)) };
    if (mode === "pan") {
      const shift = (by: number[]) =>
        options.set({ zoom: bounded([zoom[0] + by[0] / zoom[2], zoom[1] + by[1] / zoom[2], zoom[2]]) });
      return {
        drag: (from) => (to) => shift([from[0] - to[0], from[1] - to[1]]),
        nudge: (by) => shift(by.map((sign) => 0.1 * sign)),
      };
    }
    if (!mode) return {};
    return {
      drag: (from) => (to, done) => {
        this.draggedCut = [place(from), straightened(place(from), place(to))];
        if (!done) return;
        this.session.options.of(cutOptions).set({ cut: this.draggedCut.flat() });
        host.showChart("profiles");
      },
    };
  }

  private probe([a, b]: Pair): void {
    const { plane, choices } = this;
    const [bottom] = boxOf(plane, choices.slice).y;
    const [x, y, z] = placeOn(choices.slice && asShown(plane, choices.slice), [a, Math.max(b, 2 * bottom - b)]);
    const issues = setProbes(this.session, [...(plane.probes ?? []), { x, y, ...(z !== undefined && { z }) }]);
    this.host.report(issues);
    if (issues.length === 0) this.host.showChart("probes", ".plot:last-child");
  }

  private toolbar(choices: Choices): TemplateResult {
    const { options, session, optionsOpen } = this;
    const tool = (mode: Mode) => {
      const [label, symbol] = tools[mode];
      const choose = (): void => {
        [this.chosenMode, this.toolWasChosen] = [mode, true];
        if (mode === "draw") session.playback.reset();
        this.requestRender();
      };
      return html`<button class="chip quiet" aria-pressed=${mode === this.mode} @click=${choose}>
        ${icon(symbol)}<span>${label}</span>
      </button>`;
    };
    const toggle = (): void => {
      this.optionsOpen = !optionsOpen;
      this.requestRender();
    };
    const fit = () =>
      choices.fields.flatMap((name, k) => {
        const { min, max } = scaleFor(
          name,
          [inWindow(this.panels[k], choices)],
          choices.log && canBeLog(name),
          flips(name, choices),
        );
        return [min, max];
      });
    return html`<div class="row">
        ${fieldMenu(options, session.problem, choices)}
        <span class="together" role="group" aria-label="Tools">${this.modes.map(tool)}</span>
        <span class="together push">
          ${iconButton("minus", "Zoom out", () => this.zoom(0.5), choices.zoom[2] > 1)}
          ${iconButton("plus", "Zoom in", () => this.zoom(2))}
          <button class="chip quiet" aria-expanded=${optionsOpen} @click=${toggle}>
            ${icon("options")} Map options
          </button>
        </span>
      </div>
      ${optionsOpen ? optionsRow(options, session.problem, this.plane, choices, this.outlined, fit) : nothing}`;
  }

  /** Of the cell under the cursor, so that the values shown are a row of the run's CSV. */
  private reading(point: Pair, { fields, slice }: Choices): unknown {
    const { problem } = this.session;
    const grid = this.panels[0].data?.grid;
    if (!grid) return nothing;
    const mirrored = point[1] < grid.y[0];
    const cell = cellAt(grid, point);
    const place = (at: Pair) =>
      html`<span class="muted">${pointText(problem, placeOn(grid.section?.slice, at))}:</span>`;
    if (Number.isNaN(cell)) return html`${place(point)} no fluid`;
    const [x, y] = centreOf(grid, cell);
    const values = this.panels.map(({ data }, i) => {
      const name = fields[i % fields.length];
      return valueText(
        problem,
        name,
        (data?.values[cellAt(data.grid, point)] ?? NaN) * (mirrored ? parityOf(name, slice) : 1),
        5,
      );
    });
    return html`${place([x, mirrored ? 2 * grid.y[0] - y : y])} ${values.join("; ")}`;
  }

  private remarks({ fields, arrows, edges, slice }: Choices): string {
    const { runs } = this.session;
    const reasons = runs[0].frame?.undefinedBecause as Partial<Record<string, string>> | undefined;
    return [
      ...fields.map((name) => (reasons?.[name] ? `${symbolOf(name)} is not shown: ${reasons[name]}.` : "")),
      this.scales?.interface.sharp && fields.some((name) => phaseOf(name) > 0 && name !== "alpha1")
        ? "Blank where the phase is absent."
        : "",
      edges && this.panels.some(({ figure }) => figure.solid && !figure.edges)
        ? "Zoom in to see the cells’ edges."
        : "",
      arrows.length > 0 ? `The longest arrows are ${this.arrowSpeed} or more${slice ? ", within the slice" : ""}.` : "",
      this.host.controls === "full" ? tools[this.mode][2] : "",
    ].join(" ");
  }
}

export const map: ViewDefinition = {
  id: "map",
  title: "Map",
  place: "picture",
  only: "plane",
  light: true,
  styles,
  create: (host, root) => new MapView(host, root),
};
