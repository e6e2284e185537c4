/** The tool that adds, moves and resizes shapes, and its controls. Each change is one step to undo. */
import { html, nothing, type TemplateResult } from "lit";

import { messageOf } from "../../engine/messages.ts";
import type { Outline, Pair, PlaneProblem, Shape } from "../../engine/types.ts";
import { icon, iconButton } from "../../kit/icons.ts";
import { picker } from "../../kit/pickers.ts";
import type { Figure } from "../../kit/plot/figure.ts";
import { placeText, pointText } from "../../kit/units.ts";
import type { ViewHost } from "../../kit/view.ts";
import { describeIssues } from "../../session/session.ts";
import type { Tool } from "./gestures.ts";
import { outlineEnds } from "./lines.ts";
import { pointIn, type Choices, type Window } from "./options.ts";
import { fillings, newShape, withShapes, withShock } from "./new-shapes.ts";
import { covers, handlesOf, moved, resized, sizeOf, withOutline } from "./shapes.ts";

/** A handle is caught from this far, as a share of the window's longer side. */
const reach = 0.025;

export class Drawing {
  /** The selected shape as it is being dragged. */
  dragged: Outline | undefined;
  private selected = 0;
  private mach = "1.5";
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

  /** -1 where there is no shape. */
  private get index(): number {
    return Math.min(this.selected, this.shapes.length - 1);
  }

  tool({ window }: Choices): Tool {
    const bottom = this.plane.domain.y[0];
    const size = sizeOf(window);
    // The mirror image stands for the domain itself.
    const place = (share: Pair): Pair => {
      const [x, y] = pointIn(window, share);
      return [x, bottom + Math.abs(y - bottom)];
    };
    const select = (at: Pair): boolean => {
      const under = this.outlines.findLastIndex((outline) => covers(outline, at));
      if (under >= 0) this.selected = under;
      this.update();
      return under >= 0;
    };
    return {
      pick: (share) => select(place(share)),
      drag: (share) => {
        const from = place(share);
        const handle = handlesOf(this.outlines[this.index] ?? {}).find(
          ([x, y]) => Math.hypot(x - from[0], y - from[1]) < reach * size,
        );
        if (!handle && !select(from)) return () => undefined;
        const before = this.outlines[this.index];
        return (to, done) => {
          const [x, y] = place(to);
          const by = [x - from[0], y - from[1]].map((shift) =>
            Math.abs(shift) < 0.4 * reach * size ? 0 : shift,
          ) as Pair;
          this.dragged = handle
            ? resized(window, before, handle, [x, y])
            : moved(this.plane.domain, window, before, by);
          if (done) this.reshape(this.dragged);
          this.update();
        };
      },
      nudge: (direction, resize) => this.nudge(window, direction.map((sign) => 0.01 * size * sign) as Pair, resize),
      remove: () => this.remove(),
    };
  }

  /** The outlines, and the handles of the selected one. */
  overlay(): Pick<Figure, "segments" | "series"> {
    const { outlines, index } = this;
    const chosen = this.dragged ?? outlines[index] ?? {};
    const [x, y] = [0, 1].map((k) => handlesOf(chosen).map((handle) => handle[k]));
    return {
      segments: [
        { ends: outlines.filter((_, i) => i !== index).flatMap(outlineEnds), color: "muted" },
        { ends: outlineEnds(chosen), color: "accent", width: 2 },
      ],
      series: [{ label: "Handles", x, y, color: "accent", width: 0, marker: "square", unlisted: true }],
    };
  }

  controls({ mirror }: Choices): TemplateResult {
    const { plane, shapes, index } = this;
    const { draft } = this.host.session;
    const add = (kind: "disc" | "box") =>
      html`<button
        class="chip"
        aria-label="Add a ${kind}"
        @click=${() => this.add(() => withShapes(plane, [...shapes, newShape(plane, kind, this.outlines, mirror)]))}
      >
        ${icon("plus")} ${kind === "disc" ? "Disc" : "Box"}
      </button>`;
    const names = shapes.map(
      (shape, i) => [i, `${i + 1}: ${shape.disc ? "disc" : shape.box ? "box" : "formula"}`] as const,
    );
    const choose = (chosen: number): void => {
      this.selected = chosen;
      this.update();
    };
    return html`<div class="row drawing" role="group" aria-label="Drawing">
        <span class="together">${add("disc")} ${add("box")}</span>
        <span class="together">
          <button
            class="chip"
            aria-label="Add a shock"
            @click=${() => this.add(() => withShock(this.host.session.lab, plane, Number(this.mach.replace(",", "."))))}
          >
            ${icon("plus")} Shock
          </button>
          <label
            ><span class="muted">at Mach</span
            ><input
              inputmode="decimal"
              .value=${this.mach}
              @input=${({ target }: Event) => (this.mach = (target as HTMLInputElement).value)}
          /></label>
        </span>
        ${index < 0 ? nothing : html`${picker<number>("Shape", names, index, choose)} ${this.fillingMenu()}`}
        <button class="chip" aria-label="Remove the shape" aria-disabled=${index < 0} @click=${() => this.remove()}>
          Remove
        </button>
        <span class="together push"
          >${iconButton("undo", "Undo the change", () => draft.undo(), draft.history.canUndo)}
          ${iconButton("redo", "Redo the change", () => draft.redo(), draft.history.canRedo)}</span
        >
      </div>
      ${this.refusal ? html`<p class="note error" role="alert">${this.refusal}</p>` : nothing}`;
  }

  private fillingMenu(): TemplateResult {
    const { plane, shapes, index } = this;
    const all = fillings(plane);
    const chosen = all.findIndex(({ state }) => JSON.stringify(state) === JSON.stringify(shapes[index].state));
    const choices = [
      ...(chosen < 0 ? [[-1, "its own state"] as const] : []),
      ...all.map(({ name }, k) => [k, name] as const),
    ];
    return picker<number>("Filled with", choices, chosen, (k) =>
      this.commit(() => withShapes(plane, shapes.with(index, { ...shapes[index], state: all[k].state }))),
    );
  }

  private add(change: () => PlaneProblem): void {
    if (!this.commit(change)) return;
    this.selected = this.shapes.length - 1;
    this.announce();
  }

  private remove(): void {
    if (this.index >= 0 && this.commit(() => withShapes(this.plane, this.shapes.toSpliced(this.index, 1))))
      this.host.announce("The shape is removed.");
  }

  /** Resizing takes a disc's rim, or a box's upper right corner. */
  private nudge(window: Window, by: Pair, resize: boolean): void {
    const outline = this.outlines[this.index] ?? {};
    const handle = handlesOf(outline).at(outline.disc ? 0 : -1);
    if (!handle) return;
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
      this.refusal = describeIssues(session.setProblem(change(), gesture).issues);
    } catch (error) {
      this.refusal = messageOf(error)
        .replace(/^state:/, "The fluid ahead of the shock")
        .replace(/^mach:/, "The Mach number");
    }
    this.update();
    return this.refusal === "";
  }
}
