import { css, html, nothing } from "lit";
import { cellCount, extentAlongX, lengthOf } from "../../engine/mesh.ts";
import { areasOf } from "../../engine/jobs/preview.ts";
import type { Boundary, FullProblem, Lab, Snapshot } from "../../engine/types.ts";
import { formatNumber } from "../../kit/format.ts";
import { View, type ViewDefinition } from "../../kit/view.ts";
import { extent, type Range } from "../../kit/plot/axes.ts";
import { absence } from "../../engine/presence.ts";
import { pixelRatio } from "../../kit/plot/plot.ts";
import { isOneFluid, phaseName } from "../../kit/quantities.ts";
import { placeText } from "../../kit/units.ts";
import { addProbe, probeName } from "../../kit/probes.ts";
import { purposeOf } from "../../kit/purposes.ts";
import { shownRange } from "../../kit/zoom.ts";
import { TubePainter } from "./paint.ts";

const kindOf = (boundary: Boundary): string => (Array.isArray(boundary) ? "changing" : purposeOf(boundary, "left"));

function densityRanges(snapshots: Snapshot[]): [Range, Range] {
  const rangeOf = (name: "rho1" | "rho2") =>
    extent(
      snapshots.map(({ x, fields }) => ({ x, y: fields[name], faded: absence(name, fields.alpha1) })),
      "y",
      true,
    );
  return [rangeOf("rho1"), rangeOf("rho2")];
}

/** An area that fails between the run's own cells is drawn at those cells alone. */
function outlineOf(lab: Lab, problem: FullProblem, cells: number): Float64Array | undefined {
  try {
    return areasOf(lab, problem, cells);
  } catch {
    return areasOf(lab, problem, cellCount(problem));
  }
}

class Tube extends View {
  private readonly canvas = document.createElement("canvas");
  private readonly painter = new TubePainter();
  private readonly observer = new ResizeObserver(() => this.rendered(true));
  private size: { width: number; height: number; ratio: number } | undefined;
  private densities: { of: unknown; ranges: [Range, Range] } | undefined;
  private shape: { of: FullProblem; cells: number; outline?: Float64Array } | undefined;
  private painted: unknown[] = [];

  /** The part of the domain that is shown, as fractions of it. */
  private get window(): Range {
    const whole = extentAlongX(this.session.problem);
    const [from, to] = shownRange(this.session).range.map((x) => (x - whole[0]) / lengthOf(whole));
    return [from, to];
  }

  protected override shown(): void {
    this.observer.observe(this.canvas);
  }

  protected override hidden(): void {
    this.observer.disconnect();
  }

  protected override changed(): void {
    this.session.needPreview(this.session.runs[0]);
  }

  protected render() {
    const { problem, runs } = this.session;
    const { window } = this;
    // Where the picture is cut off, the tube goes on.
    const left = window[0] > 0 ? "open" : kindOf(problem.boundaries.left);
    const right = window[1] < 1 ? "open" : kindOf(problem.boundaries.right);
    const alpha = runs[0].frame?.fields.alpha1;
    const percent = (fraction = NaN) => `${formatNumber(100 * fraction, 3)} %`;
    const single = isOneFluid(problem);
    const description = single
      ? "The tube, shaded by density."
      : `The tube. Phase 1 fills ${percent(alpha?.at(0))} of it at the left end and ${percent(alpha?.at(-1))} at the right end; phase 2 fills the rest.`;
    const end = (x: number, kind: string) =>
      `${typeof problem.geometry === "string" ? "r" : "x"} = ${placeText(problem, x)}${kind === "open" || kind === "transmissive" ? "" : `, ${kind}`}`;
    const [from, to] = shownRange(this.session).range;
    const placing = this.host.controls === "full" && this.host.shows("probes");
    const place = ({ offsetX }: MouseEvent) =>
      placing && this.host.report(addProbe(this.session, offsetX / this.canvas.clientWidth, [from, to]));
    const marks = problem.probes?.map(
      (probe, i) =>
        html`<b
          class="probe"
          ?hidden=${probe.x < from || probe.x > to}
          title=${probeName(problem, i)}
          .style=${`left: ${(100 * (probe.x - from)) / (to - from)}%`}
          >${i + 1}</b
        >`,
    );
    return html`<div
        @click=${place}
        class="pipe left-${left} right-${right} ${problem.geometry ? "shaped" : ""} ${placing ? "placing" : ""}"
        role="img"
        aria-label=${description}
        aria-busy=${runs[0].previewState !== "ended"}
      >
        ${this.canvas} ${marks}
      </div>
      <div class="caption muted small">
        <span>${end(from, left)}</span>
        <span class="key">
          <span><i class="one"></i>${phaseName(problem, 1)}</span>
          ${single ? nothing : html`<span><i class="two"></i>${phaseName(problem, 2)}</span>`}
          <span class="hint"
            >Stronger colour and closer dots are denser; dots move with ${single ? "the flow" : "their phase"}</span
          >
        </span>
        <span>${end(to, right)}</span>
      </div>`;
  }

  protected override rendered(remeasure: boolean): void {
    if (remeasure) this.size = undefined;
    const { canvas } = this;
    const { problem, frame, preview } = this.session.runs[0];
    const { palette } = this.host;
    const size = (this.size ??= this.measure());
    const context = canvas.getContext("2d");
    const { window } = this;
    const state = [frame, preview, palette, size, ...window];
    if (!size || !context || state.every((part, i) => part === this.painted[i])) return;
    this.painted = state;
    if (frame && this.densities?.of !== (preview ?? frame)) {
      this.densities = { of: preview ?? frame, ranges: densityRanges(preview?.snapshots ?? [frame]) };
    }
    context.setTransform(size.ratio, 0, 0, size.ratio, 0, 0);
    const densities = this.densities?.ranges ?? densityRanges([]);
    const cells = Math.min(50_000, Math.ceil(1200 / lengthOf(window)));
    if (frame && (this.shape?.of !== problem || this.shape.cells !== cells))
      this.shape = { of: problem, cells, outline: outlineOf(this.session.lab, problem, cells) };
    const outline = this.shape?.outline;
    this.painter.paint(context, size.width, size.height, {
      problem,
      window,
      frame,
      preview,
      outline,
      palette,
      densities,
    });
  }

  private measure() {
    const { canvas } = this;
    const { clientWidth: width, clientHeight: height } = canvas;
    if (width === 0 || height === 0) return undefined;
    const ratio = pixelRatio(canvas);
    Object.assign(canvas, { width: Math.round(width * ratio), height: Math.round(height * ratio) });
    return { width, height, ratio };
  }
}

const styles = css`
  .view-tube .pipe {
    position: relative;
    height: 4.6em;
    border-block: 3px solid var(--muted);
    border-radius: 2px;
    background: var(--surface);
  }
  .view-tube .left-wall {
    border-left: 7px solid var(--muted);
  }
  .view-tube .right-wall {
    border-right: 7px solid var(--muted);
  }
  .view-tube .shaped {
    height: 6em;
    border: 0;
    background: none;
  }
  .view-tube .placing {
    cursor: crosshair;
  }
  .view-tube .probe {
    position: absolute;
    top: -0.75em;
    width: 1.5em;
    margin-left: -0.75em;
    border-radius: 50%;
    background: var(--text);
    color: var(--surface);
    font-size: 0.75em;
    line-height: 1.5;
    text-align: center;
    pointer-events: none;
  }
  .view-tube canvas {
    position: absolute;
    width: 100%;
    height: 100%;
  }
  .view-tube .caption {
    display: flex;
    justify-content: space-between;
    gap: 1em;
    padding-top: 3px;
  }
  .view-tube .caption > :not(.key) {
    white-space: nowrap;
  }
  .view-tube .key {
    display: flex;
    flex-wrap: wrap;
    justify-content: center;
    gap: 0 1.2em;
    overflow-wrap: anywhere;
  }
  .view-tube i {
    display: inline-block;
    width: 0.7em;
    height: 0.7em;
    margin-right: 0.45em;
    print-color-adjust: exact;
  }
  .view-tube .one {
    border-radius: 50%;
    background: var(--phase1);
  }
  .view-tube .two {
    background: var(--phase2);
    transform: rotate(45deg) scale(0.9);
  }
  @container lab (max-width: 46em) {
    .view-tube .hint {
      display: none;
    }
  }
`;

export const tube: ViewDefinition = {
  id: "tube",
  title: "The tube",
  place: "picture",
  only: "tube",
  light: true,
  styles,
  create: (host, root) => new Tube(host, root),
};
