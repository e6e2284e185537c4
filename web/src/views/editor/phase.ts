/** The part of the form for one phase: a material by name, or a law and its parameters. */
import { html, nothing, type TemplateResult } from "lit";
import type { Lab, Material, Parameter, Schema } from "../../engine/types.ts";
import { symbol, type Phase } from "../../kit/waves/names.ts";
import { withUnit } from "../../kit/units.ts";
import type { Choice, Fields } from "./fields.ts";
import { TableImport } from "./import.ts";
import { kindOf } from "./initial.ts";
import { getAt, setAt } from "../../session/json.ts";
import { described, named } from "./labels.ts";
import { writeNumber } from "./number.ts";

export class PhaseForm {
  private readonly key: string;
  private readonly context: string;
  private readonly laws: Schema["laws"];
  private readonly materials: Material[];
  private readonly table: TableImport;

  constructor(
    private readonly phase: Phase,
    private readonly fields: Fields,
    private readonly lab: Lab,
    update: () => void,
  ) {
    this.key = `phase${phase}`;
    this.context = `Phase ${phase}`;
    this.laws = lab.schema().laws;
    this.materials = lab.materials();
    this.table = new TableImport(lab.tables.maxBytes, update);
  }

  render(): TemplateResult {
    const { fields, key, context, materials } = this;
    const type = this.given("type");
    const { material } = this;
    const known: Choice[] = [["", "Your own"], ...materials.map(({ name, title }): Choice => [name, title])];
    const laws = named(this.laws.map((law) => law.type));
    const law = [
      fields.select([key, "eos", "type"], { label: "Law", context }, laws, undefined, (chosen) =>
        this.chooseLaw(chosen),
      ),
      type === "table" ? this.tableButton() : nothing,
      this.parametersOf(type).map((parameter) => this.input(parameter)),
    ];
    return html`<fieldset class="entries wide">
      <legend>${context}</legend>
      ${fields.select([key], { label: "Material", context, wide: true }, known, material?.name ?? "", (name) => this.chooseMaterial(name))}
      ${material ? this.about(material) : nothing} ${fields.text([key, "name"], { label: "Name", context })}
      ${material?.at ? fields.number([key, "at"], { label: "Fitted at", context, unit: "K", min: 275, max: 625 }) : nothing}
      ${material ? nothing : law} ${fields.remarks(key)}
    </fieldset>`;
  }

  private get material(): Material | undefined {
    const { material, at } = (this.fields.draft.get([this.key]) ?? {}) as { material?: string; at?: number };
    const fitted = typeof at === "number" && at >= 275 && at <= 625 ? this.lab.materials(at) : this.materials;
    return fitted.find(({ name }) => name === material);
  }

  private given(parameter: string): unknown {
    return this.fields.draft.get([this.key, "eos", parameter]);
  }

  private parametersOf(type: unknown): Parameter[] {
    return this.laws.find((law) => law.type === type)?.parameters ?? [];
  }

  /** "Your own" starts from the law of the material that was there. */
  private chooseMaterial(name: string): void {
    const { material: old } = this;
    const chosen = this.materials.find((material) => material.name === name);
    const at = old?.at ?? this.fields.draft.get([`phase${3 - this.phase}`, "at"]) ?? chosen?.at;
    if (chosen) this.fields.set([this.key], { name: chosen.title, material: name, ...(chosen.at && { at }) });
    else if (old) this.fields.set([this.key], { name: old.title, eos: old.eos });
  }

  /** Keeps the parameters that both laws have. */
  private chooseLaw(type: string): void {
    const start = ({ key, required, example }: Parameter) => this.given(key) ?? (required ? example : undefined);
    const eos = this.parametersOf(type).reduce<unknown>((law, p) => setAt(law, [p.key], start(p)), { type });
    this.fields.set([this.key, "eos"], eos);
  }

  private input(parameter: Parameter): TemplateResult {
    const { key, help, required, shape } = parameter;
    const path = [this.key, "eos", key];
    const options = {
      ...described(parameter),
      label: `${key} · ${help.split(/[:;,]/)[0]}`,
      context: this.context,
      wide: true,
    };
    if (!required) options.placeholder ??= "optional";
    return shape === "number" ? this.fields.number(path, options) : this.fields.list(path, options, shape === "matrix");
  }

  /** Its source, and the offer of its typical state, since a material in SI units rarely suits the state that was there. */
  private about({ source, rho, p, range, narrowsWhenCold }: Material): TemplateResult {
    const initial = this.fields.draft.get(["initial"]);
    const typical = { [`rho${this.phase}`]: Number(rho.toPrecision(6)), [`p${this.phase}`]: Number(p.toPrecision(6)) };
    const fill = (states: unknown, side: string) =>
      setAt(states, [side], { ...(getAt(states, [side]) as object), ...typical });
    const values = Object.entries(typical).map(([name, value]) => `${symbol(name)} = ${writeNumber(value)}`);
    const units: Record<string, string> = { p: "Pa", T: "K", rho: "kg/m³" };
    const good = Object.entries(range).map(
      ([name, ends]) => `${symbol(name)} from ${ends.map((end) => withUnit(end, units[name])).join(" to ")}`,
    );
    const proviso = narrowsWhenCold ? "; the colder, the lower the highest pressure" : "";
    return html`<p class="muted small">${source}. Good for ${good.join(", and ")}${proviso}.</p>
      <p ?hidden=${kindOf(initial) !== "jump" || getAt(initial, ["left", `rho${this.phase}`]) === undefined}>
        <button class="chip" @click=${() => this.fields.set(["initial"], ["left", "right"].reduce(fill, initial))}>
          Set ${values.join(" and ")} on both sides
        </button>
      </p>`;
  }

  private tableButton(): TemplateResult {
    return this.table.render(`Read the law of phase ${this.phase} from a table`, "rho,e,p", (data, columns) => {
      const read = this.lab.readLaw(data, columns);
      this.fields.set([this.key, "eos"], read.eos);
      return read;
    });
  }
}
