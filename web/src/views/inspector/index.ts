/** The face inspector: what a relaxation solver does at one face, against the exact solution of the same two states. */
import { css, html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { cellCount, extentAlongX } from "../../engine/mesh.ts";
import type { Frame } from "../../engine/jobs/run.ts";
import { clamp } from "../../engine/numbers.ts";
import { FIELDS, type FaceInspection } from "../../engine/types.ts";
import { solveExactly } from "../../session/exactness.ts";
import type { Run } from "../../session/run.ts";
import { choice, defineOptions, number, numbers } from "../../session/view-options.ts";
import { formatNumber } from "../../kit/format.ts";
import { View, type ViewDefinition } from "../../kit/view.ts";
import { RunQuery } from "../../kit/run-query.ts";
import { extent, padded } from "../../kit/plot/axes.ts";
import type { Figure } from "../../kit/plot/figure.ts";
import { asDrawn } from "../../engine/presence.ts";
import { isOneFluid, phaseName, phasesOf, symbolOf } from "../../kit/quantities.ts";
import { letterOf, PHASES, symbol, type Phase } from "../../kit/waves/names.ts";
import { passageText } from "../../kit/waves/patterns.ts";
import { picker, runPicker } from "../../kit/pickers.ts";
import { body, row, table } from "../../kit/table.ts";
import { faceProblem, fanFigure, fanNames, profileFigure, quantities, type FanQuantity, type Fans } from "./figures.ts";
import { placeAxis, placeText, quantityAxis, timeText, unitOf, withUnit } from "../../kit/units.ts";

/** The first index of the greatest magnitude. A plain loop, as it runs over every cell in every frame. */
function largestAt(values: Float64Array): number {
  let at = 0;
  let largest = 0;
  for (let j = 0; j < values.length; j++) {
    const size = Math.abs(values[j]);
    if (size <= largest) continue;
    at = j;
    largest = size;
  }
  return at;
}

/** The face with the largest jump, each field measured by its own size. */
function busiestFace({ fields, x }: Frame): number {
  const jumps = new Float64Array(x.length);
  for (const name of FIELDS) {
    const values = fields[name];
    const size = Math.abs(values[largestAt(values)]) || 1;
    for (let j = 1; j < values.length; j++) jumps[j] += Math.abs(values[j] - values[j - 1]) / size;
  }
  return largestAt(jumps);
}

function stateTable(fans: Fans, phase: Phase): TemplateResult {
  const { problem, face } = fans;
  const { speeds, states } = face[`phase${phase}`];
  const names = fanNames(fans, phase);
  // One fluid has no alpha, and no state between its two contacts.
  const skipped = isOneFluid(problem) ? 1 : 0;
  const columns = (
    [
      ["α", "fraction"],
      ["ρ", "density"],
      ["u", "velocity"],
      ["π", "pressure"],
    ] as const
  ).slice(skipped);
  const title = `States of the ${face.solver} solver. ${phaseName(problem, phase)}`;
  const waveRow = (i: number) =>
    html`<tr class="wave muted">
      <td colspan="5">${names[i]} = ${withUnit(speeds[i], unitOf(problem, "velocity"), 6)}</td>
    </tr>`;
  const rows = states.flatMap(({ alpha, rho, u, pi }, i) => {
    if (names[i] === names[i - 1]) return [];
    const cells = [alpha, rho, u, pi]
      .slice(skipped)
      .map((value, k) => withUnit(value, unitOf(problem, columns[k][1]), 6));
    const isLast = i === speeds.length;
    return [row(i === 0 ? "L" : isLast ? "R" : `${i}*`, cells, "state"), isLast ? nothing : waveRow(i)];
  });
  const headings = ["State", ...columns.map(([letter]) => letterOf(problem, letter, phase))];
  return html`<div class="card">${table(title, headings, body(rows), { kind: "waves" })}</div>`;
}

/** How phase 1 gets through the jump of alpha, where that is out of the ordinary. */
function passage({ supersonic, dissipative }: FaceInspection): string {
  if (!supersonic) return dissipative ? "A phase is vanishing here, so the solver dissipates energy at that jump." : "";
  return `Phase 1 meets that jump faster than sound, and ${dissipative ? "a shock stands inside it" : "stays so"}.`;
}

const inspectorOptions = defineOptions("inspector", {
  run: { type: number, initial: 0 },
  /** The place that was picked, if one was. Unlike a face's number, it survives a change of mesh. */
  at: { type: numbers, initial: [], resets: ["domain"] },
  quantity: { type: choice(quantities.map(([name]) => name)), initial: "p" },
});

class InspectorView extends View {
  private readonly options = this.session.options.of(inspectorOptions);
  private readonly query = new RunQuery<Fans & { index: number; reason?: string }>(() => this.requestRender());
  private readonly tube = this.createPlot({ onPick: ({ x }) => this.options.set({ at: [x] }) });
  private readonly charts = PHASES.map(() => [this.createPlot(), this.createPlot()]);

  protected render(): TemplateResult {
    const { options } = this;
    const { runs } = this.session;
    const run = runs[options.value.run] ?? runs[0];
    const { quantity } = options.value;
    const [domain, cells] = [extentAlongX(run.problem), cellCount(run.problem)];
    const width = (domain[1] - domain[0]) / cells;
    const [at] = options.value.at;
    const picked = typeof at === "number" ? clamp(Math.round((at - domain[0]) / width), 0, cells) : undefined;
    const { answer, failure } = this.query.read(run, picked, () => this.inspect(run, picked));
    const index = picked ?? answer?.index;
    const type = (event: Event): void => {
      const face = (event.target as HTMLInputElement).valueAsNumber;
      options.set({ at: Number.isFinite(face) ? [domain[0] + face * width] : [] });
    };
    const place = index === undefined ? undefined : domain[0] + index * width;
    const number = this.root.querySelector("input:focus") ? String(index ?? "") : live(String(index ?? ""));
    return html`<div class="stack" aria-busy=${!answer && !failure}>
      <div class="row">
        <label
          ><span class="muted">Face</span><input type="number" min="0" max=${cells} .value=${number} @change=${type}
        /></label>
        <button
          class="chip"
          aria-pressed=${picked === undefined}
          @click=${() => options.set({ at: picked === undefined && place !== undefined ? [place] : [] })}
        >
          Follow the largest jump
        </button>
        ${picker("Show", quantities, quantity, (name) => options.set({ quantity: name }))}
        ${runPicker(runs, run, (chosen) => options.set({ run: chosen }))}
        <p class="muted small">Click the chart to pick a face.</p>
      </div>
      <div class="top">
        ${run.frame ? this.tube.show(this.tubeFigure(run, run.frame, quantity, place)) : nothing}
        ${answer ? this.summary(answer) : nothing}
      </div>
      ${failure ? html`<p class="note error">${failure}</p>` : nothing}
      ${answer?.reason ? html`<p class="note">At this face: ${answer.reason}</p>` : nothing}
      ${answer?.exact?.resonance ? html`<p class="note">In the exact solution at this face: ${passageText(answer.exact)}</p>` : nothing}
      ${
        answer && (run.problem.numerics.scheme !== answer.face.solver || run.problem.numerics.order !== 1)
          ? html`<p class="note">
              This run uses other fluxes. Shown is what the first-order ${answer.face.solver} scheme would do with its
              two cells.
            </p>`
          : nothing
      }
      <div class="columns">
        ${answer ? phasesOf(answer.problem).map((phase) => this.phase(answer, phase, quantity)) : nothing}
      </div>
    </div>`;
  }

  private async inspect(run: Run, picked?: number) {
    const { frame, problem } = run;
    const index = picked ?? (frame ? busiestFace(frame) : 0);
    const face = await run.ask("inspectFace", index);
    const { solution, reason } = solveExactly(this.session.lab, faceProblem(problem, face));
    return { problem, face, index, exact: solution, reason };
  }

  private tubeFigure({ problem }: Run, { x, fields, time }: Frame, quantity: FanQuantity, place?: number): Figure {
    const curves = phasesOf(problem).map((phase) => {
      const name = `${quantity}${phase}` as const;
      const [label, color] = [phaseName(problem, phase), `phase${phase}` as const];
      return {
        label,
        x,
        ...asDrawn(name, fields[name], fields.alpha1),
        color,
        sorted: true,
        tag: symbolOf(name, problem),
        marker: x.length > 200 ? undefined : phase === 1 ? ("circle" as const) : ("square" as const),
        width: 1.2,
      };
    });
    const [min, max] = padded(extent(curves, "y"));
    const mark = {
      label: "The face",
      x: [place ?? NaN, place ?? NaN],
      y: [min, max],
      color: "text" as const,
      width: 1.2,
      dash: [4, 3],
    };
    return {
      title: "Cells and faces",
      subtitle: `t = ${timeText(problem, time)}`,
      x: placeAxis(problem),
      y: { label: symbol(quantity), unit: quantityAxis(problem, `${quantity}1`).unit, min, max },
      series: [...curves, mark],
    };
  }

  private summary({ problem, face }: Fans): TemplateResult {
    const phases = phasesOf(problem);
    const parameters = phases.flatMap((phase): [string, number][] => {
      const [a, { aLeft, aRight }] = [letterOf(problem, "a", phase), face[`phase${phase}`]];
      return face.solver === "sided"
        ? [
            [`${a} left`, aLeft],
            [`${a} right`, aRight],
          ]
        : [[a, face[`a${phase}`]]];
    });
    const speeds = phases.map((phase) => [`${letterOf(problem, "u", phase)}*`, face[`u${phase}Star`]] as const);
    return html`<section class="card stack">
      <h3>At x = ${placeText(problem, face.x, 6)}</h3>
      <dl>
        ${[...parameters, ...speeds].map(
          ([name, value]) =>
            html`<div>
              <dt>${name}</dt>
              <dd>${formatNumber(value, 6)}</dd>
            </div>`,
        )}
      </dl>
      <p class="muted small">
        The solver replaces the pressure by π and each acoustic wave by a contact.
        ${isOneFluid(problem) ? "a exceeds ρc, and τ is 1/ρ." : `a₁ and a₂ exceed ρc, τ is 1/ρ, and α jumps at u₂*. ${passage(face)}`}
      </p>
    </section>`;
  }

  private phase(fans: Fans, phase: Phase, quantity: FanQuantity): TemplateResult {
    const [fan, profile] = this.charts[phase - 1];
    return html`<div class="stack phase">
      ${fan.show(fanFigure(fans, phase))} ${profile.show(profileFigure(fans, phase, quantity))}
      ${stateTable(fans, phase)}
    </div>`;
  }
}

export const inspector: ViewDefinition = {
  id: "inspector",
  title: "Face inspector",
  place: "tab",
  task: "Explain",
  only: "tube",
  styles: css`
    .view-inspector {
      --plot-height: 13em;
    }
    .view-inspector .phase {
      grid-row: span 3;
      grid-template-rows: subgrid;
    }
    .view-inspector input {
      width: 6em;
    }
    .view-inspector .top {
      display: flex;
      flex-wrap: wrap;
      gap: var(--gap);
    }
    .view-inspector .top > * {
      flex: 1 1 17em;
    }
    .view-inspector .top > .plot {
      flex: 4 1 25em;
    }
  `,
  create: (host, root) => new InspectorView(host, root),
};
