/** The ends of a tube and the sides of a plane or a mesh, each whole or in parts. */
import { html, nothing } from "lit";
import { newEnd, purposeOf, purposes, roleOf, rolesOf, sidesOfBox, withEnd } from "../../kit/purposes.ts";
import { heldAt } from "../../kit/states.ts";
import { getAt, isTree, pathText, setAt, type Path, type Tree } from "../../session/json.ts";
import type { Choice, Fields } from "./fields.ts";
import { endStates } from "./initial.ts";
import { capital } from "./labels.ts";
import { missingBoundaries } from "./mesh.ts";
import type { StateForm } from "./state.ts";

const PARTS = "in parts";

/** These need to know which way a side looks. */
const needSide = ["valve", "feed", "periodic"];

export class SidesForm {
  constructor(
    private readonly fields: Fields,
    private readonly states: StateForm,
  ) {}

  private get choices(): Choice[] {
    return Object.entries(purposes)
      .filter(([name]) => !(this.fields.hasMesh && needSide.includes(name)))
      .map(([name, { label }]) => [name, label]);
  }

  private get names(): string[] {
    const { hasMesh, draft, faults } = this.fields;
    if (hasMesh) return [...new Set([...Object.keys(draft.get(["boundaries"]) ?? {}), ...missingBoundaries(faults)])];
    return sidesOfBox.slice(0, 2 * this.fields.axes.length);
  }

  render(): unknown[] {
    const { fields } = this;
    return this.names.map((side) => {
      const path = ["boundaries", side];
      const end = fields.draft.get(path);
      const label = fields.hasMesh ? `Boundary “${side}”` : `${capital(side)} ${fields.isPlane ? "side" : "end"}`;
      const kind = Array.isArray(end) ? PARTS : this.purposeAt(path, side);
      const unset: Choice[] = kind === "" ? [["", "Choose one"]] : [];
      const convert = (problem: Tree, option: string) => this.withSide(problem, side, option);
      return html`<div class="end">
        ${fields.options(path, { label }, [...unset, ...this.choices, [PARTS, "In parts"]], kind, convert)}
        ${Array.isArray(end) ? this.parts(side, end) : this.values(path, side, label)}
      </div>`;
    });
  }

  /** Fixed values stay so while they are typed in, though they pass through a valve or an outlet on the way. */
  private purposeAt(path: Path, side: string): string {
    const end = this.fields.draft.get(path);
    if (this.fields.hasMesh && end === undefined) return "";
    const purpose = purposeOf(end, side);
    const isFixed =
      this.fields.lastChosen(pathText(path)) === "fixed" || (this.fields.hasMesh && needSide.includes(purpose));
    return isFixed && getAt(end, ["fixed"]) ? "fixed" : purpose;
  }

  /** The formulas of a tube's end cannot hold x. */
  private beside(problem: Tree, side: string): Tree {
    if (this.fields.isPlane) return (getAt(problem, ["initial", "state"]) ?? {}) as Tree;
    const end = side === "left" ? 0 : 1;
    return heldAt(endStates(problem.initial)[end], "x", this.fields.draft.number(["domain", end]) ?? end);
  }

  /** A part that holds over the first half of a plane's side, or of a tube's time. */
  private newPart(side: string, end: unknown): Tree {
    const { draft, isPlane } = this.fields;
    const along = !isPlane ? "t" : ["left", "right"].includes(side) ? "y" : "x";
    const [from = 0, to = 1] = isPlane
      ? [0, 1].map((end) => draft.number(["domain", along, end]))
      : [0, draft.number(["endTime"])];
    return { where: `${along} < ${(from + to) / 2}`, ...(isTree(end) ? end : { type: end }) };
  }

  private withSide(problem: Tree, side: string, kind: string): Tree {
    const old = getAt(problem, ["boundaries", side]);
    const end =
      kind === PARTS
        ? [this.newPart(side, isTree(old) ? old : "open"), "wall"]
        : newEnd(kind, side, old, this.beside(problem, side));
    return { ...problem, boundaries: withEnd(problem.boundaries, side, end) };
  }

  /** What the end does, and the fields of what it gives. */
  private values(path: Path, side: string, context: string): unknown {
    const name = this.purposeAt(path, side);
    if (!Object.hasOwn(purposes, name)) return nothing;
    const { hint, under, gives, numbers = {} } = purposes[name];
    const about = html`<p class="muted small">${hint}</p>`;
    if (!under) return about;
    const at = [...path, under];
    const own = Object.entries(numbers).map(([key, options]) =>
      this.fields.number([...at, key], { ...options, context }),
    );
    return [
      about,
      this.states.render(at, context, {
        untitled: true,
        shows: (key) => rolesOf(name).some((role) => role === roleOf(key, side)),
        placeholder: under === "fixed" ? "from inside" : undefined,
        partial: !gives,
        before: own.length > 0 ? own : undefined,
      }),
    ];
  }

  private parts(side: string, parts: unknown[]): unknown {
    const { fields } = this;
    const path = ["boundaries", side];
    const kinds = this.choices.filter(([kind]) => kind !== "periodic");
    const part = (_: unknown, i: number) => {
      const [at, isLast, context] = [[...path, i], i === parts.length - 1, `Part ${i + 1} of the ${side}`];
      const convert = (problem: Tree, kind: string): Tree => {
        const own = newEnd(kind, side, getAt(problem, at), this.beside(problem, side));
        const where = getAt(problem, [...at, "where"]);
        return setAt(problem, at, isLast ? own : { where, ...(isTree(own) ? own : { type: own }) }) as Tree;
      };
      const remove = html`<button
        class="chip"
        @click=${() => fields.set(path, parts.length > 2 ? parts.toSpliced(i, 1) : parts[1])}
      >
        Remove <span class="visually-hidden">${context}</span>
      </button>`;
      return [
        isLast ? nothing : fields.text([...at, "where"], { label: "Where", context }),
        fields.options(
          at,
          { label: isLast ? "Elsewhere" : "There", context },
          kinds,
          this.purposeAt(at, side),
          convert,
        ),
        this.values(at, side, context),
        isLast ? nothing : remove,
      ];
    };
    const add = () => fields.set(path, parts.toSpliced(-1, 0, this.newPart(side, "open")));
    return html`<fieldset class="parts">
      <legend class="visually-hidden">Parts of the ${side}</legend>
      ${parts.map(part)}
      <button class="chip" @click=${add}>Add a part <span class="visually-hidden">to the ${side}</span></button>
    </fieldset>`;
  }
}
