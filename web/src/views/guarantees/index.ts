/** The scheme's theorems, checked on the step on screen: conservation, positivity and the entropy inequality. */
import { css, html, nothing, type TemplateResult } from "lit";
import type { EntropyProduction, Guarantees, Report } from "../../engine/types.ts";
import type { Run } from "../../session/run.ts";
import { defineOptions, number } from "../../session/view-options.ts";
import { formatCount, formatNumber } from "../../kit/format.ts";
import { icon } from "../../kit/icons.ts";
import { View, type ViewDefinition } from "../../kit/view.ts";
import { extent } from "../../kit/plot/axes.ts";
import type { Figure } from "../../kit/plot/figure.ts";
import { isOneFluid, phaseName, phasesOf } from "../../kit/quantities.ts";
import { placeAxis, timeText } from "../../kit/units.ts";
import { PHASES } from "../../kit/waves/names.ts";
import { runPicker } from "../../kit/pickers.ts";
import { RunQuery } from "../../kit/run-query.ts";
import { theorems, type Theorem } from "./theorems.ts";

interface Findings extends Guarantees {
  report: Report;
  entropy: EntropyProduction;
  figures: Figure[];
}

async function examine(run: Run): Promise<Findings> {
  const { frame, problem } = run;
  const [guarantees, entropy, report] = await Promise.all([
    run.ask("guarantees"),
    run.ask("entropyProduction"),
    run.ask("report"),
  ]);
  const figures = phasesOf(problem).flatMap((phase): Figure[] => {
    if ("reason" in entropy || !frame) return [];
    const series = [
      {
        label: phaseName(problem, phase),
        x: frame.x,
        y: entropy[`phase${phase}`],
        color: `phase${phase}`,
        sorted: true,
      } as const,
    ];
    // The axis is never so short that round-off would look like a signal.
    const [low, high] = extent(series, "y");
    const top = Math.max(high, -low, 10 * entropy.roundOff[phase - 1]) || 1;
    return [
      {
        title: "Entropy production",
        subtitle: `${phaseName(problem, phase)}, t = ${timeText(problem, report.time)}`,
        x: placeAxis(problem),
        y: {
          label: "per volume and time",
          min: Math.min(low, 0) - 0.07 * top,
          max: Math.max(high, 0.1 * top) + 0.07 * top,
        },
        series,
      },
    ];
  });
  return { ...guarantees, report, entropy, figures };
}

function card({ title, checks, holds, explanation }: Theorem): TemplateResult {
  const verdict = html`<span class="verdict push ${holds ? "good" : "fault"}">
    ${icon(holds ? "check" : "close")} ${holds ? "Holds" : "Does not hold"}
  </span>`;
  const entries = checks.map(
    ({ name, value, broken }) =>
      html`<div>
        <dt>${name}</dt>
        <dd class=${broken ? "broken" : ""}>${value === null ? "not defined" : formatNumber(value, 3)}</dd>
      </div>`,
  );
  return html`<section class="card stack">
    <div class="row">
      <h3>${title}</h3>
      ${holds === undefined ? nothing : verdict}
    </div>
    <dl ?hidden=${checks.length === 0}>${entries}</dl>
    <p class="muted small">${explanation}</p>
  </section>`;
}

const guaranteeOptions = defineOptions("guarantees", { run: { type: number, initial: 0 } });

class GuaranteesView extends View {
  private readonly options = this.session.options.of(guaranteeOptions);
  private readonly query = new RunQuery<Findings>(() => this.requestRender());
  private readonly charts = PHASES.map(() => this.createPlot({ legend: false }));

  protected render(): TemplateResult {
    const { runs } = this.session;
    const run = runs[this.options.value.run] ?? runs[0];
    const { answer, failure } = this.query.read(run, undefined, () => examine(run));
    const when =
      answer && `After step ${formatCount(answer.report.steps)}, at t = ${timeText(run.problem, answer.report.time)}`;
    return html`<div class="stack" aria-busy=${!answer && !failure}>
      <div class="row">
        ${runPicker(runs, run, (index) => this.options.set({ run: index }))}
        <p class="muted">${when ?? (failure ? nothing : "Computing…")}</p>
      </div>
      ${(run.failure ?? failure) ? html`<p class="note error">${run.failure ?? failure}</p>` : nothing}
      ${
        answer
          ? html`${this.hypotheses(run, answer.outside)}
              <div class="columns checks">
                ${theorems(answer, answer.entropy, run.failure !== undefined, isOneFluid(run.problem)).map(card)}
              </div>
              <div class="columns">${answer.figures.map((figure, i) => this.charts[i].show(figure))}</div>`
          : nothing
      }
    </div>`;
  }

  private hypotheses(run: Run, outside: string[]): TemplateResult {
    if (outside.length === 0) return html`<p class="note">This run meets every hypothesis of the theorems.</p>`;
    const { scheme, whitham } = run.problem.numerics;
    const offered =
      (scheme === "relaxation" || scheme === "sided") &&
      whitham !== "fan" &&
      !this.session.plane &&
      !run.spec.pinned &&
      !run.spec.whitham;
    return html`<div class="note row">
      <p><b>Measured here, not promised by the theorems.</b> ${outside.join(" ")}</p>
      ${offered ? html`<button class="chip" @click=${() => this.session.setNumerics({ whitham: "fan" })}>Use the faster waves</button>` : nothing}
    </div>`;
  }
}

export const guarantees: ViewDefinition = {
  id: "guarantees",
  title: "Guarantees",
  place: "tab",
  task: "Verify",
  styles: css`
    .view-guarantees .checks {
      grid-template-columns: repeat(auto-fit, minmax(min(100%, 17em), 1fr));
    }
    .view-guarantees .checks .card {
      grid-template-rows: auto 1fr auto;
      align-content: stretch;
    }
    .view-guarantees .verdict {
      display: flex;
      align-items: center;
      gap: 0.2em;
      font-size: 1em;
      font-weight: 600;
    }
    :is(.view-guarantees, .view-inspector) dl {
      display: grid;
      grid-template-columns: 1fr 1fr;
      align-content: start;
      gap: 6px 1.5em;
      margin: 0;
    }
    :is(.view-guarantees, .view-inspector) dt {
      color: var(--muted);
      font-size: 0.87em;
    }
    :is(.view-guarantees, .view-inspector) dd {
      margin: 0;
      font-size: 1.13em;
      font-weight: 600;
      font-variant-numeric: tabular-nums;
      line-height: 1.2;
    }
    .view-guarantees .broken {
      color: var(--danger);
      text-decoration: underline wavy;
    }
  `,
  create: (host, root) => new GuaranteesView(host, root),
};
