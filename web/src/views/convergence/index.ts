/** The convergence study: error against mesh size and against CPU time. It starts only on a click. */
import { css, html, nothing, type TemplateResult } from "lit";
import type { Scheme } from "../../engine/types.ts";
import { schemeNames } from "../../session/run.ts";
import type { Change } from "../../session/session.ts";
import { defineOptions, number, numbers, text, texts } from "../../session/view-options.ts";
import { formatCount } from "../../kit/format.ts";
import { icon } from "../../kit/icons.ts";
import { View, type ViewDefinition } from "../../kit/view.ts";
import { Delivery, fileStem } from "../../kit/files/delivery.ts";
import { provenance } from "../../kit/files/texts.ts";
import { fieldTitle } from "../../kit/waves/names.ts";
import { chips, oneOf, picker } from "../../kit/pickers.ts";
import { studyCsv, studyFigures, studyNotes, studyTable } from "./results.ts";
import { Study, subjectOf } from "./study.ts";
import { stateFieldsOf } from "../../kit/quantities.ts";

/** The paper's meshes, 100 times a power of two, and two coarser ones. */
const MESHES = Array.from({ length: 13 }, (_, n) => 25 * 2 ** n);
const SCHEMES = Object.entries(schemeNames) as [Scheme, string][];
const ORDERS = [
  [1, "1"],
  [2, "2"],
] as const;

const studyOptions = defineOptions("convergence", {
  schemes: { type: texts, initial: ["relaxation", "rusanov"] },
  orders: { type: numbers, initial: [1] },
  from: { type: number, initial: 100 },
  to: { type: number, initial: 1600 },
  field: { type: text, initial: "rho1" },
});

class ConvergenceView extends View {
  private readonly options = this.session.options.of(studyOptions);
  private readonly charts = [this.createPlot(), this.createPlot()];
  private readonly delivery = new Delivery(() => this.requestRender());
  private study: Study | undefined;
  /** Those of earlier problems, by subject: an Undo brings its study back. */
  private readonly earlier = new Map<string, Study>();

  protected override changed(changes: ReadonlySet<Change>): void {
    const { study, session, earlier } = this;
    if (!changes.has("problem")) return;
    const subject = subjectOf(session.problem);
    if (!study || subjectOf(study.problem) !== subject) {
      study?.cancel();
      if (study) earlier.set(subjectOf(study.problem), study);
      this.study = earlier.get(subject) ?? Study.restored(session, () => this.requestRender());
      this.delivery.clear();
    }
    this.study?.keep();
  }

  protected override disposed(): void {
    this.study?.cancel();
  }

  /** What the options ask for, as far as it makes sense. */
  private plan(): { cells: number[]; schemes: Scheme[]; orders: (1 | 2)[] } {
    const { schemes, orders, from, to } = this.options.value;
    const first = oneOf(MESHES.slice(0, -1), from);
    const last = oneOf(
      MESHES.filter((cells) => cells > first),
      to,
    );
    return {
      schemes: SCHEMES.map(([scheme]) => scheme).filter((scheme) => schemes.includes(scheme)),
      orders: ORDERS.map(([order]) => order).filter((order) => orders.includes(order)),
      cells: MESHES.filter((cells) => cells >= first && cells <= last),
    };
  }

  private async toggle(): Promise<void> {
    if (this.study?.state === "running") return this.study.cancel();
    this.delivery.clear();
    this.study = new Study(this.session, this.plan(), () => this.requestRender());
    this.study.keep();
    await this.study.run();
  }

  protected render(): TemplateResult {
    const { options, study, session } = this;
    const { schemes, orders, cells: meshes } = this.plan();
    const [first, last] = [meshes[0], meshes[meshes.length - 1]];
    const running = study?.state === "running";
    const counts = (list: number[]) => list.map((cells) => [cells, formatCount(cells)] as const);
    const finer = session.exact
      ? undefined
      : (study?.finer ?? session.lab.planStudy(session.problem, { cells: [last] }).reference);
    return html`<div class="stack">
      <div class="row">
        ${chips<string>("Schemes", SCHEMES, options.value.schemes, (schemes) => options.set({ schemes }))}
        ${chips<number>("Order", ORDERS, options.value.orders, (orders) => options.set({ orders }))}
        <div class="chips">
          ${picker("Cells from", counts(MESHES.slice(0, -1)), first, (from) => options.set({ from }))}
          ${picker("up to", counts(MESHES.filter((cells) => cells > first)), last, (to) => options.set({ to }))}
        </div>
        <button
          class="start ${running ? "" : "primary"}"
          ?disabled=${!running && schemes.length * orders.length === 0}
          @click=${this.toggle}
        >
          ${running ? "Cancel" : "Run the study"}
        </button>
      </div>
      ${
        !finer
          ? nothing
          : html`<p class="note">
              ${session.noExactReason} Errors are measured against a finer run: the ${finer.scheme} scheme at second
              order on ${formatCount(finer.cells)} cells.
            </p>`
      }
      ${
        study
          ? this.results(study)
          : html`<p class="card empty muted">
              Runs each scheme to the end time on meshes that double, and plots the error against mesh size and CPU
              time. At first order, expect a rate of ½ wherever a contact jumps.
            </p>`
      }
    </div>`;
  }

  private results(study: Study): TemplateResult {
    const { options, session } = this;
    const fields = stateFieldsOf(study.problem);
    const field = oneOf(fields, options.value.field);
    const done = study.rows.filter(({ result }) => result).length;
    const failed = study.rows.filter(({ failure }) => failure).length;
    const count = `${done} of ${study.rows.length} runs done${failed ? `, ${failed} failed` : ""}.`;

    const reference = `errors against ${study.finer ? `a finer run of ${study.finer.cells} cells` : "the exact solution"}`;
    const save = () =>
      this.delivery.send(async () => ({
        name: `${session.preset ?? fileStem(study.problem.title)}-convergence.csv`,
        content: await studyCsv(study, provenance(session.lab.version, study.problem, reference)),
      }));
    return html`<div class="row">
        ${picker(
          "Field",
          fields.map((name) => [name, fieldTitle(name, study.problem)] as const),
          field,
          (name) => options.set({ field: name }),
        )}
        ${study.state === "running" ? html`<progress aria-label="Progress of the study" .value=${study.progress}></progress>` : nothing}
        <p class="muted" role="status">
          ${{ running: "", finished: "Finished. ", cancelled: "Cancelled. " }[study.state]}${count}
        </p>
        <button class="push" ?disabled=${done === 0} @click=${save}>${icon("download")} Table as CSV</button>
      </div>
      ${this.delivery.receipt()}
      ${study.finer?.failure ? html`<p class="note error">The finer run failed. ${study.finer.failure}</p>` : nothing}
      ${studyNotes(study).map((message) => html`<p class="note">${message}</p>`)}
      <div class="columns">${studyFigures(study, field).map((figure, i) => this.charts[i].show(figure))}</div>
      <div class="card stack">
        ${studyTable(study)}
        <p class="muted small">
          Errors are Σ|q − reference| / Σ|reference| over the cells. Rates are least-squares fits over all meshes. Times
          are this browser’s, for stepping alone, and grow when the computer is busy.
        </p>
      </div>`;
  }
}

export const convergence: ViewDefinition = {
  id: "convergence",
  title: "Convergence",
  place: "tab",
  task: "Verify",
  only: "tube",
  styles: css`
    .view-convergence {
      --plot-height: 20em;
    }
    .view-convergence .start {
      min-width: 9em;
    }
    .view-convergence .empty {
      padding: 4em max(var(--gap), 50% - 17em);
      text-align: center;
    }
    .view-convergence .method {
      background: color-mix(in srgb, var(--sunken) 65%, transparent);
      font-weight: 600;
    }
    .view-convergence :is(.method .muted, [scope="row"]) {
      font-weight: 400;
    }
    .view-convergence .words {
      text-align: left;
      white-space: normal;
    }
  `,
  create: (host, root) => new ConvergenceView(host, root),
};
