/** The tool that adds and changes shapes, bodies, streams and sides, and its controls. Each change is one step to undo. */
import { html, nothing, type TemplateResult } from "lit";

import { lengthOf } from "../../engine/mesh.ts";
import { messageOf } from "../../engine/messages.ts";
import type { Pair, PlaneProblem, Shape, Side } from "../../engine/types.ts";
import { icon, iconButton } from "../../kit/icons.ts";
import { picker } from "../../kit/pickers.ts";
import type { Figure } from "../../kit/plot/figure.ts";
import { sides } from "../../kit/purposes.ts";
import type { ViewHost } from "../../kit/view.ts";
import type { Tool } from "../../kit/plot/gestures.ts";
import { reshaped, withBody, withoutItem, type BodyKind } from "./bodies.ts";
import { layerFields, type Layer } from "./layer-form.ts";
import { outlineEnds } from "./lines.ts";
import { frontEnds, sideEdge, wallEnds } from "./marks.ts";
import { pointIn, type Choices, type Window } from "./options.ts";
import { newShape, withShapes, withShock } from "./new-shapes.ts";
import { outlineFields } from "./outline-form.ts";
import { itemsOf, outlinesOf, shapeCount, type Drawn } from "./outlines.ts";
import { angleAt, distanceToEdge, middleOf, turned } from "./polygons.ts";
import { cornersOf, covers, frontOf, handleNear, handlesOf, knobOf, moved, resized, sizeOf } from "./shapes.ts";
import { sideFields } from "./side-form.ts";
import { machOf, withStream } from "./stream.ts";
import { nameOf, placeOf, refusalOf } from "./wording.ts";

const firstMach = { shock: 1.5, stream: 2 };

export class Drawing {
  /** The chosen outline as it is being dragged. */
  dragged: Drawn | undefined;
  /** Where the knob is held, while that drag is a turn. */
  private heldKnob: Pair | undefined;
  private selected: number | Side = 0;
  private selectedCorner = 0;
  private refusal = "";

  constructor(
    private readonly host: ViewHost,
    private readonly update: () => void,
  ) {}

  private get plane(): PlaneProblem {
    return this.host.session.plane as PlaneProblem;
  }

  private get items(): Shape[] {
    return itemsOf(this.plane);
  }

  private get outlines(): Drawn[] {
    return outlinesOf(this.host.session.lab, this.plane);
  }

  /** A mesh has its own outline, and takes no bodies. */
  private get isGrid(): boolean {
    return !("mesh" in this.plane);
  }

  private get side(): Side | undefined {
    return typeof this.selected === "string" && this.isGrid ? this.selected : undefined;
  }

  /** Of the chosen item; -1 for the background or a side. */
  private get index(): number {
    return typeof this.selected === "string" ? -1 : Math.min(this.selected, this.items.length - 1);
  }

  /** The outline of the chosen item, if it has handles. A shock is only moved. */
  private get resizable(): Drawn {
    return this.index < 0 || this.items[this.index].shock ? {} : this.outlines[this.index];
  }

  private get corner(): number {
    return Math.min(this.selectedCorner, (this.resizable.polygon?.length ?? 1) - 1);
  }

  private get canTurn(): boolean {
    const { box, polygon } = this.resizable;
    return Boolean(polygon ?? (box && this.index >= shapeCount(this.plane)));
  }

  tool({ window }: Choices): Tool {
    const bottom = this.plane.domain.y[0];
    const size = sizeOf(window);
    // The mirror image stands for the domain itself, except at a corner or a knob that lies down there.
    const placing = (pressed: Pair, reach: number) => {
      const isOwn = this.canTurn && this.handleAt(window, pointIn(window, pressed), reach).handle !== undefined;
      return (share: Pair): Pair => {
        const [x, y] = pointIn(window, share);
        return [x, isOwn ? y : bottom + Math.abs(y - bottom)];
      };
    };
    const width = lengthOf(window.x);
    return {
      pick: (share, miss = 0) => this.pick(window, placing(share, miss * width)(share), miss * width),
      drag: (share, miss = 0) => {
        const place = placing(share, miss * width);
        const from = place(share);
        const taken = this.grab(window, from, miss * width);
        return (to, done) => {
          if (!taken) return;
          // A hand that means to go straight along one axis strays a little along the other.
          const by = place(to).map((end, k) => (Math.abs(end - from[k]) < 0.01 * size ? 0 : end - from[k])) as Pair;
          this.dragged = taken(by);
          if (done) this.reshape(this.dragged);
          this.update();
        };
      },
      nudge: (direction, resize) => this.nudge(window, direction.map((sign) => 0.01 * size * sign) as Pair, resize),
      remove: () => this.remove(),
      keys: {
        r: (back) => this.turn(back ? -1 : 1, `turn shape ${this.index}`),
        c: () => this.chooseCorner((this.corner + 1) % (this.resizable.polygon?.length ?? 1)),
      },
    };
  }

  /** The walls, the outlines, and the handles of the chosen one. */
  overlay({ window }: Choices): Pick<Figure, "segments" | "series"> {
    const { plane, items, index, side, dragged } = this;
    const outlines = this.outlines.map((outline, i) => (i === index && dragged) || outline);
    const ends = items.map(({ shock }, i) => (shock ? frontEnds(plane, shock, outlines[i]) : outlineEnds(outlines[i])));
    const [shock, own] = [items[index]?.shock, outlines[index] ?? {}];
    const handles = shock ? [frontOf(shock, own)] : handlesOf(own);
    const knobs = this.canTurn ? [(dragged && this.heldKnob) ?? knobOf(window, own)] : [];
    const centre = own.polygon?.[this.corner];
    const ring = centre ? outlineEnds({ disc: { centre, radius: sizeOf(window) / 90 } }) : [];
    const marked = (points: Pair[], marker: "square" | "circle") => {
      const [x, y] = [0, 1].map((k) => points.map((point) => point[k]));
      return { label: "Handles", x, y, color: "accent" as const, width: 0, marker, unlisted: true };
    };
    return {
      segments: [
        { ends: this.isGrid ? wallEnds(plane) : [], color: "muted", width: 2 },
        { ends: ends.filter((_, i) => i !== index).flat(), color: "muted" },
        { ends: [...knobs.flatMap((knob) => [...middleOf(handles), ...knob]), ...ring], color: "accent", width: 1 },
        {
          ends: side ? sideEdge(plane.domain, side).flat() : (ends[index] ?? []),
          color: "accent",
          width: side ? 8 : 2,
        },
      ],
      series: [marked(handles, "square"), marked(knobs, "circle")],
    };
  }

  /** All that changes with the chosen shape stands under the map, so that a drag never moves the picture. */
  controls({ mirror }: Choices): TemplateResult {
    const { plane, items, index, side, isGrid } = this;
    const { draft, lab } = this.host.session;
    const adder = (kind: string, add: () => void, name = kind) =>
      html`<button class="chip" aria-label="Add a ${name}" @click=${add}>${icon("plus")}<span>${kind}</span></button>`;
    const shape = (kind: "disc" | "box") => {
      const shapes = plane.initial.shapes ?? [];
      return adder(kind, () =>
        this.add(shapes.length, () => withShapes(plane, [...shapes, newShape(lab, plane, kind, mirror)])),
      );
    };
    const body = (kind: BodyKind) =>
      adder(kind, () => this.add(items.length, () => withBody(lab, plane, kind, mirror)), `solid ${kind}`);
    const palette = (name: string, adders: unknown[]) =>
      html`<span class="together palette"><span class="muted">${name}</span>${adders}</span>`;
    const names: [number | Side, string][] = [
      [-1, "Background"],
      ...items.map((item, i): [number, string] => [i, `${i + 1}: ${nameOf(item, this.outlines[i])}`]),
      ...(isGrid ? sides : []).map((name): [Side, string] => [name, `The ${name} side`]),
    ];
    const layer: Layer = { lab, plane, index, commit: (change) => this.commit(change) };
    return html`<div class="row drawing" role="group" aria-label="Drawing">
        ${palette("Fluid", [shape("disc"), shape("box"), adder("shock", () => this.addShock()), adder("stream", () => this.addStream())])}
        ${isGrid ? palette("Solid", (["disc", "box", "wedge", "polygon"] as const).map(body)) : nothing}
      </div>
      <div class="stack chosen">
        <div class="row" role="group" aria-label="The chosen shape">
          <span class="together">
            ${iconButton("undo", "Undo the change", () => draft.undo(), draft.history.canUndo)}
            ${iconButton("redo", "Redo the change", () => draft.redo(), draft.history.canRedo)}
            ${picker("Shape", names, side ?? index, (chosen) => this.choose(chosen))}
          </span>
          ${side ? sideFields(layer, side) : layerFields(layer)} ${index < 0 ? nothing : this.outlineControls(layer)}
        </div>
        ${this.refusal ? html`<p class="note error" role="alert">${this.refusal}</p>` : nothing}
      </div>`;
  }

  private outlineControls(layer: Layer): TemplateResult {
    const fields = outlineFields({
      ...layer,
      corner: this.corner,
      chooseCorner: (corner) => this.chooseCorner(corner),
      turn: this.canTurn ? (degrees) => this.turn(degrees) : undefined,
      slide: (change) => this.change(change, "slide the angle"),
      release: () => this.host.session.draft.history.endGesture(),
    });
    return html`${fields}<button class="chip" aria-label="Remove the shape" @click=${() => this.remove()}>
        Remove
      </button>`;
  }

  /** The item on top at a point, or -1. What lies behind a shock comes last, so that a shape there can still be caught. */
  private itemAt(at: Pair, reach: number): number {
    const priorities = this.outlines.map((outline, i): number => {
      const { shock } = this.items[i];
      if (shock && Math.abs(frontOf(shock, outline)[0] - at[0]) <= reach) return 4;
      if (covers(outline, at)) return shock ? 1 : 3;
      return covers(outline, at, reach) ? 2 : 0;
    });
    return priorities.lastIndexOf(Math.max(1, ...priorities));
  }

  /** The handle or the knob of the chosen outline that a press means. A polygon's corner becomes the chosen one. */
  private handleAt(window: Window, at: Pair, reach: number): { handle?: Pair; isKnob: boolean } {
    const { resizable } = this;
    const [handles, knobs] = [handlesOf(resizable), this.canTurn ? [knobOf(window, resizable)] : []];
    const handle = handleNear([...handles, ...knobs], middleOf(handles), at, reach);
    const isKnob = handle !== undefined && handle === knobs[0];
    if (handle && !isKnob && resizable.polygon) this.chooseCorner(handles.indexOf(handle));
    return { handle, isKnob };
  }

  /** A side answers from half the reach, except where a body stands on it. */
  private pick(window: Window, at: Pair, reach: number): void {
    const { plane } = this;
    if (this.handleAt(window, at, reach).handle) return;
    const index = this.itemAt(at, reach);
    const side = sides.find((name) => distanceToEdge(sideEdge(plane.domain, name), at) <= reach / 2);
    this.choose(side && this.isGrid && index < shapeCount(plane) ? side : index);
  }

  /** What a drag from there makes of an outline, given how far it has gone. */
  private grab(window: Window, from: Pair, reach: number): ((by: Pair) => Drawn) | undefined {
    const { handle, isKnob } = this.handleAt(window, from, reach);
    this.heldKnob = undefined;
    if (!handle) this.choose(this.itemAt(from, reach));
    if (this.index < 0) return undefined;
    const before = this.outlines[this.index];
    return (by) => {
      if (!handle) return moved(this.plane.domain, window, before, by);
      const to: Pair = [handle[0] + by[0], handle[1] + by[1]];
      if (!isKnob) return resized(window, before, handle, to);
      this.heldKnob = to;
      const degrees = Math.round(angleAt(middleOf(cornersOf(before)), handle, to));
      return degrees === 0 ? before : { polygon: turned(cornersOf(before), degrees) };
    };
  }

  private choose(selected: number | Side): void {
    [this.selected, this.refusal] = [selected, ""];
    this.update();
  }

  private chooseCorner(corner: number): void {
    this.selectedCorner = corner;
    this.announce();
    this.update();
  }

  private add(index: number, change: () => PlaneProblem): void {
    if (!this.commit(change)) return;
    this.selected = index;
    this.chooseCorner(this.resizable.polygon?.length === 3 ? 2 : 0);
  }

  /** A second one would start in the same place, and hide the first. */
  private addShock(): void {
    const present = this.items.findIndex(({ shock }) => shock);
    if (present < 0) return this.add(shapeCount(this.plane), () => withShock(this.plane, firstMach.shock));
    this.choose(present);
    this.refusal = "There is a shock already. Change its Mach number here, or drag its front.";
  }

  private addStream(): void {
    const { lab } = this.host.session;
    this.choose(-1);
    if (machOf(lab, this.plane)) this.refusal = "There is a stream already. Change its Mach number here.";
    else if (this.commit(() => withStream(lab, this.plane, firstMach.stream)))
      this.host.announce(`A stream flows from the left at Mach ${firstMach.stream}.`);
  }

  private remove(): void {
    if (this.index >= 0 && this.commit(() => withoutItem(this.host.session.lab, this.plane, this.index)))
      this.host.announce("The shape is removed.");
  }

  /** Resizing takes a disc's rim, a box's upper right corner, or the chosen corner of a polygon. */
  private nudge(window: Window, by: Pair, resize: boolean): void {
    const outline = this.outlines[this.index] ?? {};
    const handle = handlesOf(outline).at(outline.box ? -1 : this.corner);
    if (!handle || (resize && this.items[this.index].shock)) return;
    const to: Pair = outline.disc ? [handle[0] + by[0] + by[1], handle[1]] : [handle[0] + by[0], handle[1] + by[1]];
    this.reshape(
      resize ? resized(window, outline, handle, to) : moved(this.plane.domain, window, outline, by),
      `nudge shape ${this.index}`,
    );
  }

  private turn(degrees: number, gesture?: string): void {
    if (this.canTurn) this.reshape({ polygon: turned(cornersOf(this.resizable), degrees) }, gesture);
  }

  private reshape(outline: Drawn, gesture?: string): void {
    if (this.commit(() => reshaped(this.host.session.lab, this.plane, this.index, outline), gesture)) this.announce();
  }

  private announce(): void {
    const { index } = this;
    if (index >= 0)
      this.host.announce(placeOf(this.host.session.problem, this.items[index], this.outlines[index], this.corner));
  }

  /** Whether the problem took the change, which is shown from its start. */
  private commit(change: () => PlaneProblem, gesture?: string): boolean {
    this.host.session.playback.reset();
    return this.change(change, gesture);
  }

  private change(change: () => PlaneProblem, gesture?: string): boolean {
    const { session } = this.host;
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
