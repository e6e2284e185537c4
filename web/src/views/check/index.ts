/** Check my code: another program's result files against the exact solution. */
import { html, nothing } from "lit";
import { isPlane } from "../../engine/mesh.ts";
import type { Cause } from "../../engine/check-types.ts";
import type { ShownFile, Upload, Verdict } from "../../engine/jobs/check.ts";
import { messageOf } from "../../engine/messages.ts";
import { describeIssues, isCancelled, type Change } from "../../session/session.ts";
import { timeText } from "../../kit/units.ts";
import { icon } from "../../kit/icons.ts";
import { menu } from "../../kit/menus.ts";
import { View, type ViewDefinition } from "../../kit/view.ts";
import type { Range } from "../../kit/plot/axes.ts";
import type { Figure } from "../../kit/plot/figure.ts";
import { swatch } from "../../kit/plot/legend.ts";
import type { Plot } from "../../kit/plot/plot.ts";
import { errorTable, norms, type Norm } from "./errors.ts";
import { exampleFile } from "./example.ts";
import { convergenceFigure, overlays, strokeOf } from "./figures.ts";
import { fileCard } from "./file-card.ts";
import { inboxOf, isProblemFile } from "../../kit/inbox.ts";
import { styles } from "./styles.ts";

const mostFiles = 12;
/** A dragged slider changes the problem at every frame; the files are read again once it rests. */
const settleMilliseconds = 150;

class Check extends View {
  private uploads: Upload[] = [];
  private results = new Map<Upload, ShownFile>();
  private verdict: Verdict | undefined;
  private figures: Figure[] = [];
  private convergence: Figure | undefined;
  private readonly charts: Plot[] = [];
  private readonly convergenceChart = this.createPlot();
  private work: AbortController | undefined;
  private checkedPhysics = "";
  private faults: string[] = [];
  /** The files that the last ones added have taken the place of. */
  private replaced: Upload[] = [];
  private norm: Norm = "l1";
  private zoom: Range | null = null;
  private dragging = false;
  private pastes = 0;

  protected override shown(): void {
    const inbox = inboxOf(this.host);
    inbox.wake = () => this.add(inbox.files.splice(0));
    if (inbox.files.length > 0) inbox.wake();
  }

  protected override changed(changes: ReadonlySet<Change>): void {
    if (!changes.has("problem") || this.physics() === this.checkedPhysics) return;
    this.faults = [];
    this.zoom = null;
    void this.check(settleMilliseconds);
  }

  protected override disposed(): void {
    this.work?.abort();
  }

  private physics(): string {
    return JSON.stringify({ ...this.session.problem, numerics: null });
  }

  /** A file of the same name and about the same size is likely the same run again: it replaces the earlier one. */
  private add(files: readonly File[]): void {
    const { maxBytes } = this.session.lab.tables;
    const before = new Set(this.uploads);
    [this.faults, this.replaced] = [[], []];
    for (const file of files) {
      const earlier = [...before].find(
        ({ name, blob }) => name === file.name && Math.abs(blob.size - file.size) <= file.size / 10,
      );
      if (file.size > maxBytes) this.faults.push(`${file.name} is larger than the limit of ${maxBytes / 2 ** 20} MiB.`);
      else if (earlier) {
        before.delete(earlier);
        this.replaced.push({ ...earlier });
        Object.assign(earlier, { blob: file }, earlier.swapped && { columns: undefined, swapped: false });
      } else this.append({ name: file.name, blob: file });
    }
    void this.check();
  }

  /** Under a name of its own. */
  private append(upload: Upload): void {
    let { name } = upload;
    for (let n = 2; this.uploads.some((other) => other.name === name); n++) name = `${upload.name} (${n})`;
    if (this.uploads.length < mostFiles) this.uploads.push({ ...upload, name });
    else this.faults.push(`${name} was not added: at most ${mostFiles} files are checked together.`);
  }

  private replacements() {
    const keep = () => {
      for (const upload of this.replaced.splice(0)) this.append(upload);
      void this.check();
    };
    if (this.replaced.length === 0) return nothing;
    return html`<div class="note row" role="status">
      <p>Replaced the earlier ${this.replaced.map(({ name }) => name).join(", ")}.</p>
      <button class="chip" @click=${keep}>Keep both</button>
    </div>`;
  }

  private async check(delay = 0): Promise<void> {
    this.work?.abort();
    this.checkedPhysics = this.physics();
    this.requestRender();
    const uploads = [...this.uploads];
    if (uploads.length === 0 || !this.session.exact) return this.show(undefined, []);
    const { signal } = (this.work = new AbortController());
    try {
      await new Promise((resolve) => setTimeout(resolve, delay));
      const verdict = await this.session.job("checkFiles", { problem: this.session.problem, uploads }, { signal });
      if (signal.aborted) return;
      this.show(verdict, uploads);
      this.host.announce(verdict.files.some(({ issues }) => issues) ? "A file needs attention." : "Checked.");
    } catch (error) {
      if (signal.aborted || isCancelled(error)) return;
      this.faults.push(messageOf(error));
      this.show(undefined, []);
    }
  }

  private show(verdict: Verdict | undefined, uploads: readonly Upload[]): void {
    this.work = undefined;
    this.verdict = verdict;
    this.results = new Map(verdict?.files.map((file, index) => [uploads[index], file]));
    this.convergence = verdict && convergenceFigure(verdict);
    this.zoomTo(this.zoom);
  }

  private zoomTo(zoom: Range | null): void {
    this.zoom = zoom;
    const figures = this.verdict ? overlays(this.session.problem, this.verdict) : [];
    this.figures = figures.map((figure) =>
      zoom ? { ...figure, x: { ...figure.x, min: zoom[0], max: zoom[1] } } : figure,
    );
    this.requestRender();
  }

  /** Files of one code share their layout, so a choice holds for every file with the same column names. */
  private setColumns(upload: Upload, columns: string): void {
    const layoutOf = (other: Upload) => JSON.stringify(this.results.get(other)?.columns.map(({ name }) => name));
    const [layout, before] = [layoutOf(upload), upload.columns];
    for (const other of this.uploads)
      if (layoutOf(other) === layout && other.columns === before) other.columns = columns;
    void this.check();
  }

  private apply(upload: Upload, { columns, endTime, x0 }: NonNullable<Cause["remedy"]>): void {
    // A swap is this file's fault, not its layout's.
    if (columns) {
      Object.assign(upload, { columns, swapped: true });
      return void this.check();
    }
    const { problem } = this.session;
    if (isPlane(problem)) return;
    const initial = x0 === undefined ? problem.initial : { ...problem.initial, x0 };
    const { issues } = this.session.setProblem({ ...problem, initial, endTime: endTime ?? problem.endTime });
    this.faults = issues.length > 0 ? [describeIssues(issues)] : [];
    this.requestRender();
  }

  private remove(upload: Upload): void {
    this.uploads = this.uploads.filter((other) => other !== upload);
    this.faults = [];
    this.root.querySelector<HTMLElement>(".drop button")?.focus();
    void this.check();
  }

  private addExample(): void {
    try {
      this.add([100, 400].map((cells) => exampleFile(this.session.lab, this.session.problem, cells)));
    } catch (error) {
      this.faults = [messageOf(error)];
      this.requestRender();
    }
  }

  private paste(event: ClipboardEvent): void {
    event.preventDefault();
    // A spreadsheet offers a picture of its cells too, so text goes first.
    const text = event.clipboardData?.getData("text/plain") ?? "";
    const files = [...(event.clipboardData?.files ?? [])];
    this.add(
      /\d\s*[\r\n]/.test(text) || files.length === 0 ? [new File([text], `Pasted table ${++this.pastes}`)] : files,
    );
  }

  private drag(event: DragEvent): void {
    if (!event.dataTransfer?.types.includes("Files")) return;
    const files = [...event.dataTransfer.files];
    this.dragging = event.type === "dragover";
    this.requestRender();
    // A problem file goes on to the editor.
    if (event.type === "dragleave" || files.some(isProblemFile)) return;
    event.preventDefault();
    if (event.type === "drop") this.add(files);
  }

  private choose(event: Event): void {
    const input = event.target as HTMLInputElement;
    this.add([...(input.files ?? [])]);
    input.value = "";
  }

  private dropZone() {
    const empty = this.uploads.length === 0;
    const { problem, exact } = this.session;
    const intro = html`<h3>Drop your code's result files here</h3>
      <p class="muted">
        Each is compared with the exact solution of this problem at t = ${timeText(problem, problem.endTime)}, and
        several meshes give rates. CSV, columns of numbers and Tecplot are read as they are. Files stay on your
        computer.
      </p>`;
    return html`<div class="drop stack ${empty ? "" : "slim"}">
      ${empty ? intro : nothing}
      <div class="row">
        <input type="file" multiple hidden @change=${this.choose} />
        <button class=${empty ? "primary" : ""} @click=${() => this.root.querySelector("input")?.click()}>
          ${icon("open")} ${empty ? "Choose files" : "Add files"}
        </button>
        <textarea
          aria-label="Paste a table here"
          placeholder="or paste a table here"
          @beforeinput=${(event: Event) => event.preventDefault()}
        ></textarea>
        ${empty && exact ? html`<button class="quiet" @click=${this.addExample}>Try an example</button>` : nothing}
        <span class="muted" role="status">${this.work ? "Checking…" : nothing}</span>
      </div>
    </div>`;
  }

  private card(upload: Upload) {
    const result = this.results.get(upload);
    const stroke = result && !result.issues && strokeOf(result, this.verdict?.files.indexOf(result) ?? 0);
    const card = { ...upload, result, swatch: stroke ? swatch(stroke, this.host.palette) : nothing };
    return fileCard(card, this.session.lab.tables.roles, {
      setColumns: (columns) => this.setColumns(upload, columns),
      apply: (remedy) => this.apply(upload, remedy),
      remove: () => this.remove(upload),
    });
  }

  private report({ files, notices, time }: Verdict) {
    const { figures, convergence } = this;
    const faded = figures.some(({ series }) => series.some((curve) => curve.faded));
    while (this.charts.length < figures.length)
      this.charts.push(this.createPlot({ onZoom: (range) => this.zoomTo(range) }));
    const setNorm = (norm: Norm) => {
      this.norm = norm;
      this.requestRender();
    };
    return html`<div class="stack report" aria-busy=${this.work !== undefined}>
      <section class="card stack">
        <div class="row">
          <h3>Relative errors at t = ${timeText(this.session.problem, time)}</h3>
          <span class="push">${menu("Norm", norms, this.norm, setNorm)}</span>
        </div>
        ${errorTable(files, this.norm)} ${notices.map(({ message }) => html`<p class="muted small">${message}</p>`)}
      </section>
      ${this.zoom ? html`<div class="row"><button class="chip" @click=${() => this.zoomTo(null)}>Reset zoom</button></div>` : nothing}
      <div class="charts">
        ${figures.map((figure, index) => this.charts[index].show(figure))}
        ${convergence ? this.convergenceChart.show(convergence) : nothing}
      </div>
      ${faded ? html`<p class="muted small">A curve is faded where its phase fills less than 0.1 % of the tube.</p>` : nothing}
    </div>`;
  }

  protected render() {
    const { exact, noExactReason } = this.session;
    return html`<div
      class="stack ${this.dragging ? "dragging" : ""}"
      @dragover=${this.drag}
      @dragleave=${this.drag}
      @drop=${this.drag}
      @paste=${this.paste}
    >
      ${exact ? nothing : html`<p class="note warning">There is no exact solution to check against: ${noExactReason}</p>`}
      ${this.dropZone()} ${this.replacements()}
      ${this.faults.map((fault) => html`<p class="note error" role="alert">${fault}</p>`)}
      ${this.uploads.map((upload) => this.card(upload))}
      ${this.verdict && this.figures.length > 0 ? this.report(this.verdict) : nothing}
    </div>`;
  }
}

export const check: ViewDefinition = {
  id: "check",
  title: "Check my code",
  place: "tab",
  task: "Verify",
  only: "tube",
  styles,
  create: (host, root) => new Check(host, root),
};
