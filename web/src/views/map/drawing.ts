/** The tool that adds, moves and resizes shapes, and its controls. Each change is one step to undo. */
import { html, nothing, type TemplateResult } from "lit";

import { lengthOf } from "../../engine/mesh.ts";
import { messageOf } from "../../engine/messages.ts";
import type { Issue, Outline, Pair, PlaneProblem, Shape } from "../../engine/types.ts";
import { icon, iconButton } from "../../kit/icons.ts";
import { picker } from "../../kit/pickers.ts";
import type { Figure } from "../../kit/plot/figure.ts";
import { placeText, pointText } from "../../kit/units.ts";
import type { ViewHost } from "../../kit/view.ts";
import { describeIssues } from "../../session/session.ts";
import type { Tool } from "../../kit/plot/gestures.ts";
import { layerFields } from "./layer-form.ts";
import { outlineEnds } from "./lines.ts";
import { frontEnds, wallEnds } from "./marks.ts";
import { pointIn, type Choices, type Window } from "./options.ts";
import { newShape, withShapes, withShock } from "./new-shapes.ts";
import { covers, frontOf, handleNear, handlesOf, moved, resized, sizeOf, withOutline } from "./shapes.ts";

const firstMach = 1.5;

/** What the last key of a fault's path is called here. */
const subjects: Partial<Record<string, string>> = { mach: "The Mach number", shock: "The shock", x: "The front" };

function refusalOf(issue: Issue): string {
  const subject = issue.path.includes(".shock") && subjects[issue.path.split(".").at(-1) ?? ""];
  return subject
    ? `${subject} ${issue.message}.`
    : describeIssues([issue]).replace(/^initial\.(shapes\[\d+]\.)?state\./, "");
}

export class Drawing {
  /** The selected shape as it is being dragged. */
  dragged: Outline | undefined;
  private selected = 0;
  private refusal = "";

  constructor(
    private readonly host: ViewHost,
    private readonly update: () => void,
  ) {}

  private get plane(): PlaneProblem {
    return this.host.session.plane as PlaneProblem;
  }

  private get shapes(): Shape[] {
    return this.plane.initial.shapes ?? [];
  }

  private get outlines(): Outline[] {
    return this.host.session.lab.outlines(this.plane);
  }

  /** -1 for the background. */
  private get index(): number {
    return Math.min(this.selected, this.shapes.length - 1);
  }

  /** The outline of the chosen shape, if it has handles. A shock is only moved. */
  private get resizable(): Outline {
    return this.index < 0 || this.shapes[this.index].shock ? {} : this.outlines[this.index];
  }

  tool({ window }: Choices): Tool {
    const bottom = this.plane.domain.y[0];
    const size = sizeOf(window);
    // The mirror image stands for the domain itself.
    const place = (share: Pair): Pair => {
      const [x, y] = pointIn(window, share);
      return [x, bottom + Math.abs(y - bottom)];
    };
    const select = (at: Pair, reach = 0): boolean => {
      const { outlines, shapes } = this;
      // What lies behind a shock comes last, so that a shape there can still be caught.
      const priority = ({ shock }: Shape, i: number): number => {
        if (shock && Math.abs(frontOf(shock, outlines[i])[0] - at[0]) <= reach) return 3;
        return !covers(outlines[i], at) ? 0 : shock ? 1 : 2;
      };
      const priorities = shapes.map(priority);
      this.choose(priorities.lastIndexOf(Math.max(1, ...priorities)));
      return this.index >= 0;
    };
    return {
      pick: (share) => select(place(share)),
      drag: (share, miss = 0) => {
        const [from, reach] = [place(share), miss * lengthOf(window.x)];
        const handle = handleNear(this.resizable, from, reach);
        if (!handle && !select(from, reach)) return () => undefined;
        const before = this.outlines[this.index];
        return (to, done) => {
          // A hand that means to go straight along one axis strays a little along the other.
          const by = place(to).map((end, k) => (Math.abs(end - from[k]) < 0.01 * size ? 0 : end - from[k])) as Pair;
          this.dragged = handle
            ? resized(window, before, handle, [handle[0] + by[0], handle[1] + by[1]])
            : moved(this.plane.domain, window, before, by);
          if (done) this.reshape(this.dragged);
          this.update();
        };
      },
      nudge: (direction, resize) => this.nudge(window, direction.map((sign) => 0.01 * size * sign) as Pair, resize),
      remove: () => this.remove(),
    };
  }

  /** The walls, the outlines, and the handles of the selected one. */
  overlay(): Pick<Figure, "segments" | "series"> {
    const { plane, shapes, index } = this;
    const outlines = this.outlines.map((outline, i) => (i === index && this.dragged) || outline);
    const ends = shapes.map(({ shock }, i) =>
      shock ? frontEnds(plane, shock, outlines[i]) : outlineEnds(outlines[i]),
    );
    const shock = index < 0 ? undefined : shapes[index].shock;
    const handles = shock ? [frontOf(shock, outlines[index])] : handlesOf(outlines[index] ?? {});
    const [x, y] = [0, 1].map((k) => handles.map((handle) => handle[k]));
    return {
      segments: [
        { ends: wallEnds(plane), color: "muted", width: 2 },
        { ends: ends.filter((_, i) => i !== index).flat(), color: "muted" },
        { ends: ends[index] ?? [], color: "accent", width: 2 },
      ],
      series: [{ label: "Handles", x, y, color: "accent", width: 0, marker: "square", unlisted: true }],
    };
  }

  /** All that changes with the chosen shape stands under the map, so that a drag never moves the picture. */
  controls({ mirror }: Choices): TemplateResult {
    const { plane, shapes, index } = this;
    const { draft, lab } = this.host.session;
    const adder = (kind: string, add: () => void) =>
      html`<button class="chip" aria-label="Add a ${kind.toLowerCase()}" @click=${add}>
        ${icon("plus")} ${kind}
      </button>`;
    const addShape = (kind: "disc" | "box") => () =>
      this.add(() => withShapes(plane, [...shapes, newShape(lab, plane, kind, mirror)]));
    const kindOf = (shape: Shape) => ["disc", "box", "shock"].find((key) => key in shape) ?? "formula";
    const names = [
      [-1, "Background"] as const,
      ...shapes.map((shape, i) => [i, `${i + 1}: ${kindOf(shape)}`] as const),
    ];
    const remove = html`<button class="chip" aria-label="Remove the shape" @click=${() => this.remove()}>
      Remove
    </button>`;
    return html`<div class="row drawing" role="group" aria-label="Drawing">
        <span class="together">
          ${adder("Disc", addShape("disc"))} ${adder("Box", addShape("box"))} ${adder("Shock", () => this.addShock())}
        </span>
        <span class="together push"
          >${iconButton("undo", "Undo the change", () => draft.undo(), draft.history.canUndo)}
          ${iconButton("redo", "Redo the change", () => draft.redo(), draft.history.canRedo)}</span
        >
      </div>
      <div class="stack chosen">
        <div class="row" role="group" aria-label="The chosen shape">
          ${picker<number>("Shape", names, index, (chosen) => this.choose(chosen))}
          ${layerFields({ lab, plane, index, commit: (change) => this.commit(change) })} ${index < 0 ? nothing : remove}
        </div>
        ${this.refusal ? html`<p class="note error" role="alert">${this.refusal}</p>` : nothing}
      </div>`;
  }

  private choose(index: number): void {
    [this.selected, this.refusal] = [index, ""];
    this.update();
  }

  private add(change: () => PlaneProblem): void {
    if (!this.commit(change)) return;
    this.selected = this.shapes.length - 1;
    this.announce();
  }

  /** A second one would start in the same place, and hide the first. */
  private addShock(): void {
    const present = this.shapes.findIndex(({ shock }) => shock);
    if (present < 0) return this.add(() => withShock(this.plane, firstMach));
    this.choose(present);
    this.refusal = "There is a shock already. Change its Mach number here, or drag its front.";
  }

  private remove(): void {
    if (this.index >= 0 && this.commit(() => withShapes(this.plane, this.shapes.toSpliced(this.index, 1))))
      this.host.announce("The shape is removed.");
  }

  /** Resizing takes a disc's rim, or a box's upper right corner. */
  private nudge(window: Window, by: Pair, resize: boolean): void {
    const outline = this.outlines[this.index] ?? {};
    const handle = handlesOf(outline).at(outline.disc ? 0 : -1);
    if (!handle || (resize && this.shapes[this.index].shock)) return;
    const to: Pair = outline.disc ? [handle[0] + by[0] + by[1], handle[1]] : [handle[0] + by[0], handle[1] + by[1]];
    this.reshape(
      resize ? resized(window, outline, handle, to) : moved(this.plane.domain, window, outline, by),
      `nudge shape ${this.index}`,
    );
    this.announce();
  }

  private reshape(outline: Outline, gesture?: string): void {
    this.commit(() => withOutline(this.plane, this.index, this.outlines[this.index], outline), gesture);
  }

  private announce(): void {
    const [{ disc, box }, { problem }] = [this.outlines[this.index], this.host.session];
    const { shock } = this.shapes[this.index];
    if (shock) return this.host.announce(`Shock at x = ${placeText(problem, frontOf(shock, { box })[0])}.`);
    if (disc)
      this.host.announce(`Disc at ${pointText(problem, disc.centre)}, of radius ${placeText(problem, disc.radius)}.`);
    if (box)
      this.host.announce(`Box from ${[0, 1].map((end) => pointText(problem, [box.x[end], box.y[end]])).join(" to ")}.`);
  }

  /** Whether the problem took the change. */
  private commit(change: () => PlaneProblem, gesture?: string): boolean {
    const { session } = this.host;
    session.playback.reset();
    try {
      if (session.draft.pending) throw new Error("The editor holds changes with a fault. Mend or undo them first.");
      this.refusal = session.setProblem(change(), gesture).issues.map(refusalOf).join(" ");
    } catch (error) {
      this.refusal = messageOf(error);
    }
    this.update();
    return this.refusal === "";
  }
}
