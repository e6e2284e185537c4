import { html, nothing } from "lit";
import { pageOptions } from "../../session/page-options.ts";
import { describeIssues, type Change } from "../../session/session.ts";
import { icon } from "../../kit/icons.ts";
import { View, type ViewDefinition } from "../../kit/view.ts";
import { dashes, markers } from "../../kit/plot/figure.ts";
import { swatch } from "../../kit/plot/legend.ts";
import type { Plot } from "../../kit/plot/plot.ts";
import { pointText } from "../../kit/units.ts";
import { endsOf, isSpoilt, referenceOf, type Reference } from "./cut.ts";
import { fallbackNotes } from "./fallbacks.ts";
import { searchLonger } from "../../kit/waves/search-longer.ts";
import { solutionPicker } from "../../kit/waves/solution.ts";
import { showAllButton, zoomTo } from "../../kit/zoom.ts";
import { profileFigures, type ProfileFigure } from "./figures.ts";
import { optionsPanel } from "./options-panel.ts";
import { choicesOf, type Choices } from "./options.ts";
import { inkOf, phaseName, symbolOf, type Quantity } from "../../kit/quantities.ts";
import { readouts, snapToCell } from "./readout.ts";
import { styles } from "./styles.ts";

/** Runs that were just replaced usually answer within this time; drawing without them first would flicker. */
const graceMilliseconds = 90;

class Profiles extends View {
  private readonly page = this.session.options.of(pageOptions);
  private readonly charts: Plot[] = [];
  private figures: ProfileFigure[] = [];
  private cursor: number | null = null;
  private optionsOpen = false;
  private predicting = false;
  private blankSince: number | undefined;
  private outdated = true;

  /** What the curves can be held against. */
  private get reference(): Reference | undefined {
    const { plane, exact, lab, problem } = this.session;
    return plane ? referenceOf(lab, problem) : exact && { label: "Exact" };
  }

  protected override changed(changes: ReadonlySet<Change>): void {
    const { derived, subtract, showExact } = choicesOf(this.session);
    const { reduction, solution } = this.reference ?? {};
    this.session.need(this, { derived, exact: subtract, reduced: showExact && reduction && !solution });
    if (this.page.value.exact === "hidden") this.predicting = true;
    if (changes.has("frame") || changes.has("options")) this.outdated = true;
    for (const run of this.session.runs) this.session.needPreview(run);
  }

  protected render() {
    this.updateFigures();
    const { session, figures } = this;
    const choices = choicesOf(session);
    const cursor = this.cursor === null ? null : snapToCell(figures, this.cursor);
    const values = cursor === null ? [] : readouts(session, figures, cursor, this.host.palette);
    this.fitPlots(this.charts, figures.length, () => this.createChart());
    return html`<div class="stack">
      <div class="row bar ${session.runs.length === 1 && !session.exact?.others.length ? "short" : ""}">
        ${this.legend(choices)} ${this.actions(choices)}
      </div>
      ${this.optionsOpen ? optionsPanel(session, choices) : nothing}
      <div class="charts count-${figures.length}">
        ${figures.map((figure, i) => this.charts[i].show(figure, { cursor, readout: values[i] }))}
      </div>
      ${this.notes(choices)}
    </div>`;
  }

  private updateFigures(): void {
    if (!this.outdated) return;
    const blank = this.session.runs.some(({ frame, failure }) => !frame && !failure);
    this.blankSince = blank ? (this.blankSince ?? performance.now()) : undefined;
    if (this.blankSince && this.figures.length > 0 && performance.now() - this.blankSince < graceMilliseconds) {
      return this.requestRender();
    }
    this.figures = profileFigures(this.session);
    this.outdated = false;
  }

  private createChart(): Plot {
    return this.createPlot({
      legend: false,
      onPoint: (point) => {
        this.cursor = point?.x ?? null;
        this.requestRender();
      },
      onZoom: (range) => zoomTo(this.session, range),
    });
  }

  private legend({ names, showExact, markers: marked }: Choices) {
    const { lab, runs, problem } = this.session;
    const sample = (name: Quantity, run: number) =>
      swatch(
        { color: inkOf(name, run), dash: dashes[run], marker: marked ? markers[run] : undefined },
        this.host.palette,
      );
    // One quantity to stand for each colour in use.
    const kinds = (["u1", "u2", "u"] as const).filter((kind) =>
      names.some((name) => inkOf(name, 0) === inkOf(kind, 0)),
    );
    const meaning = { u1: phaseName(problem, 1), u2: phaseName(problem, 2), u: "Mixture" };
    const entries =
      runs.length === 1
        ? kinds.map((kind) => html`<li>${sample(kind, 0)}${meaning[kind]}</li>`)
        : runs.map(
            (shown, run) =>
              html`<li>${kinds.map((kind) => sample(kind, run))}${shown.labelAt(this.session.shownTime)}</li>`,
          );
    const exactEntry = html`<li>${swatch({ color: "text", width: 1 }, this.host.palette)}${this.reference?.label}</li>`;
    return html`<ul class="legend" aria-label="Legend">
      ${entries} ${showExact && this.reference && !isSpoilt(lab, runs[0]) ? exactEntry : nothing}
    </ul>`;
  }

  private actions({ zoomed, showExact, subtract }: Choices) {
    const { controls } = this.host;
    const reveal = () => this.page.set({ exact: showExact ? "hidden" : "shown" });
    const toggle = () => {
      this.optionsOpen = !this.optionsOpen;
      this.requestRender();
    };
    return html`<div class="row push actions">
      ${showAllButton(zoomed, () => zoomTo(this.session, null))}
      ${(showExact || subtract) && controls !== "none" ? solutionPicker(this.session) : nothing}
      ${
        this.predicting && this.reference && controls !== "none"
          ? html`<button class="chip" @click=${reveal}>${showExact ? "Hide" : "Reveal"} the exact solution</button>`
          : nothing
      }
      ${
        controls === "full"
          ? html`<button class="chip quiet" aria-expanded=${this.optionsOpen} @click=${toggle}>
              ${icon("options")} Chart options
            </button>`
          : nothing
      }
    </div>`;
  }

  private cutNote({ cut, showExact }: Choices): string | undefined {
    const { lab, problem, runs } = this.session;
    if (!cut) return undefined;
    const [from, to] = endsOf(problem, cut).map((end) => pointText(problem, end));
    const ends = `The cut runs from A (${from}) to B (${to}).`;
    const caveat = isSpoilt(lab, runs[0])
      ? "The radial run is no longer drawn: a wave has met a side, which sends it back."
      : this.reference?.caveat;
    return `${ends} ${(showExact && caveat) || ""}`;
  }

  private notes(choices: Choices) {
    const { derived, names, subtract, cut } = choices;
    const { exact, noExactReason, runs } = this.session;
    const { frame } = runs[0];
    const wanted = this.page.value.exact !== "off";
    const canAdd = this.host.controls !== "none" && this.session.canAddFinerRun;
    const addFinerRun = () => this.host.report(this.session.addFinerRun());
    const faded = this.figures.some(({ series }) => series.some((curve) => curve.faded && curve.run !== undefined));
    const note = (text: unknown) => html`<p class="muted small">${text}</p>`;
    return [
      cut ? note(this.cutNote(choices)) : nothing,
      names.length === 0 ? note("No quantity is chosen.") : nothing,
      derived.map((name) => {
        const reason = frame?.undefinedBecause[name];
        return reason ? note(`${symbolOf(name)} is not shown: ${reason}.`) : nothing;
      }),
      subtract
        ? runs.map((run) => (run.exact ? nothing : note(`${run.label} has no exact solution to subtract.`)))
        : nothing,
      faded ? note("A curve is faded where its phase fills less than 0.1\u00a0% of the volume.") : nothing,
      runs.flatMap(fallbackNotes).map(note),
      this.host.controls === "full" ? this.session.notices.map((notice) => note(describeIssues([notice]))) : nothing,
      wanted ? exact?.notices.map(({ message }) => note(message)) : nothing,
      wanted && !exact && !cut
        ? html`<div class="row no-exact">
            ${note(noExactReason)} ${searchLonger(this.session)}
            ${canAdd ? html`<button class="chip" @click=${addFinerRun}>Add a finer run</button>` : nothing}
          </div>`
        : nothing,
    ];
  }
}

export const profiles: ViewDefinition = {
  id: "profiles",
  title: "Profiles",
  place: "tab",
  light: true,
  styles,
  create: (host, root) => new Profiles(host, root),
};
