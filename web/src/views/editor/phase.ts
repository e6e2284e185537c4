/** The part of the form for one phase: a material by name, or a law and its parameters. */
import { html, nothing, type TemplateResult } from "lit";
import type { Lab, Material, Parameter, Schema } from "../../engine/types.ts";
import { symbol, type Phase } from "../../kit/waves/names.ts";
import { withUnit } from "../../kit/units.ts";
import { rewriting, type Choice, type Fields } from "./fields.ts";
import { TableImport } from "./import.ts";
import { getAt, setAt, type Tree } from "../../session/json.ts";
import { described, named } from "./labels.ts";
import { fittingRange, withMaterial } from "./restate.ts";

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
      fields.options(
        [key, "eos", "type"],
        { label: "Law", context },
        laws,
        String(type),
        rewriting([key, "eos"], (chosen, old) => this.newLaw(chosen, old)),
      ),
      type === "table" ? this.tableButton() : nothing,
      this.parametersOf(type).map((parameter) => this.input(parameter)),
    ];
    const copyLaw = () => fields.set([], withMaterial(this.lab, fields.draft.value as Tree, this.phase, ""));
    return html`<fieldset class="entries wide">
      <legend>${fields.draft.get(["phase2"]) ? context : "The fluid"}</legend>
      ${fields.options([key], { label: "Material", context, wide: true }, known, material?.name ?? "", (problem, name) => withMaterial(this.lab, problem, this.phase, name))}
      ${material ? this.about(material) : nothing} ${fields.text([key, "name"], { label: "Name", context })}
      ${material?.at ? fields.number([key, "at"], { label: "Fitted at", context, unit: "K", ...fittingRange }) : nothing}
      ${
        material
          ? html`<p ?hidden=${this.parametersOf(material.eos.type).length === 0}>
              <button class="chip" @click=${copyLaw}>
                Edit a copy of its law <span class="visually-hidden">${context}</span>
              </button>
            </p>`
          : law
      }
      ${fields.remarks(key)}
    </fieldset>`;
  }

  private get material(): Material | undefined {
    const { material, at } = (this.fields.draft.get([this.key]) ?? {}) as { material?: string; at?: number };
    const fitted =
      typeof at === "number" && at >= fittingRange.min && at <= fittingRange.max
        ? this.lab.materials(at)
        : this.materials;
    return fitted.find(({ name }) => name === material);
  }

  private given(parameter: string): unknown {
    return this.fields.draft.get([this.key, "eos", parameter]);
  }

  private parametersOf(type: unknown): Parameter[] {
    return this.laws.find((law) => law.type === type)?.parameters ?? [];
  }

  /** Keeps the parameters that both laws have. */
  private newLaw(type: string, old: unknown): unknown {
    const start = ({ key, required, example }: Parameter) => getAt(old, [key]) ?? (required ? example : undefined);
    return this.parametersOf(type).reduce<unknown>((law, p) => setAt(law, [p.key], start(p)), { type });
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

  private about({ source, range, narrowsWhenCold }: Material): TemplateResult {
    const units: Record<string, string> = { p: "Pa", T: "K", rho: "kg/m³" };
    const good = Object.entries(range).map(
      ([name, ends]) => `${symbol(name)} from ${ends.map((end) => withUnit(end, units[name])).join(" to ")}`,
    );
    const proviso = narrowsWhenCold ? "; the colder, the lower the highest pressure" : "";
    return html`<p class="muted small">
      ${source}.${good.length > 0 ? ` Good for ${good.join(", and ")}${proviso}.` : ""}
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
