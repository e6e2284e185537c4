/** The ends of a tube and the sides of a plane, each whole or in parts. */
import { html, nothing } from "lit";
import { BOUNDARIES } from "../../../generated/constants.ts";
import { isTree, type Path, type Tree } from "../../session/json.ts";
import type { Fields } from "./fields.ts";
import { capital, named } from "./labels.ts";
import type { StateForm } from "./state.ts";

const STATED = ["fixed", "reservoir"];
const PARTS = "in parts";

function kindOf(end: unknown): string {
  if (Array.isArray(end)) return PARTS;
  if (!isTree(end)) return String(end ?? "open");
  return STATED.find((kind) => kind in end) ?? String(end.type ?? "fixed");
}

export class SidesForm {
  constructor(
    private readonly fields: Fields,
    private readonly states: StateForm,
  ) {}

  private get names(): string[] {
    return this.fields.isPlane ? ["left", "right", "bottom", "top"] : ["left", "right"];
  }

  render(): unknown[] {
    const { fields, names } = this;
    const kinds = named([...BOUNDARIES, ...STATED, PARTS]);
    const label = (side: string) => `${capital(side)} ${fields.isPlane ? "side" : "end"}`;
    const detail = (side: string) => {
      const end = this.endAt(side);
      if (Array.isArray(end)) return this.parts(side, end);
      return this.state(["boundaries", side], `at the ${side}`) ?? html`<span></span>`;
    };
    return [
      names.map((side) =>
        fields.select(["boundaries", side], { label: label(side) }, kinds, kindOf(this.endAt(side)), (kind) =>
          this.choose(side, kind),
        ),
      ),
      names.some((side) => typeof this.endAt(side) === "object") ? names.map(detail) : nothing,
    ];
  }

  private endAt(side: string): unknown {
    return this.fields.draft.get(["boundaries", side]);
  }

  /** A new end, which starts from the state beside it. */
  private fresh(side: string, kind: string): Tree | string {
    if (!STATED.includes(kind)) return kind;
    const { draft } = this.fields;
    const beside = (draft.get(["initial", side]) ?? draft.get(["initial", "state"]) ?? {}) as Tree;
    return {
      [kind]: Object.fromEntries(Object.entries(beside).filter(([key]) => kind === "fixed" || !/^[uv]/.test(key))),
    };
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

  /** Opposite ends are periodic both or neither. */
  private choose(side: string, kind: string): void {
    const { names } = this;
    const old = this.endAt(side);
    const ends = Object.fromEntries(names.map((name) => [name, this.endAt(name)]));
    if (kind === "periodic" || old === "periodic")
      ends[names[names.indexOf(side) ^ 1]] = kind === "periodic" ? kind : "open";
    ends[side] = kind === PARTS ? [this.newPart(side, isTree(old) ? old : "open"), "wall"] : this.fresh(side, kind);
    this.fields.set(["boundaries"], ends);
  }

  private state(path: Path, place: string): unknown {
    const kind = kindOf(this.fields.draft.get(path));
    if (!STATED.includes(kind)) return undefined;
    return this.states.render(
      [...path, kind],
      `${capital(kind)} ${place}`,
      nothing,
      kind === "fixed" ? "from inside" : undefined,
    );
  }

  private parts(side: string, parts: unknown[]): unknown {
    const { fields } = this;
    const path = ["boundaries", side];
    const kinds = named([...BOUNDARIES.filter((kind) => kind !== "periodic"), ...STATED]);
    const part = (end: unknown, i: number) => {
      const [at, isLast, context] = [[...path, i], i === parts.length - 1, `Part ${i + 1} of the ${side}`];
      const choose = (kind: string): void => {
        const own = this.fresh(side, kind);
        const where = fields.draft.get([...at, "where"]);
        fields.set(at, isLast ? own : { where, ...(isTree(own) ? own : { type: own }) });
      };
      const remove = html`<button
        class="chip"
        @click=${() => fields.set(path, parts.length > 2 ? parts.toSpliced(i, 1) : parts[1])}
      >
        Remove <span class="visually-hidden">${context}</span>
      </button>`;
      return [
        isLast ? nothing : fields.text([...at, "where"], { label: "Where", context }),
        fields.select(at, { label: isLast ? "Elsewhere" : "There", context }, kinds, kindOf(end), choose),
        this.state(at, `in part ${i + 1} of the ${side}`) ?? nothing,
        isLast ? nothing : remove,
      ];
    };
    const add = () => fields.set(path, parts.toSpliced(-1, 0, this.newPart(side, "open")));
    return html`<fieldset class="parts">
      <legend>Parts of the ${side}</legend>
      ${parts.map(part)}
      <button class="chip" @click=${add}>Add a part <span class="visually-hidden">to the ${side}</span></button>
    </fieldset>`;
  }
}
