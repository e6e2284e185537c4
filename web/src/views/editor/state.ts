/** The fields of one state, under the keys by which it is given. */
import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { KINDS } from "../../../generated/constants.ts";
import { FIELDS, type Lab, type Parameter } from "../../engine/types.ts";
import { kindOf, phaseOf, storedFields, type StoredField as FieldName } from "../../kit/quantities.ts";
import { fractionOf, phasesIn, rangeNotice, valuesOf } from "../../kit/states.ts";
import { fieldTitle, symbol } from "../../kit/waves/names.ts";
import { getAt, isTree, pathText, setAt, type Path, type Tree } from "../../session/json.ts";
import type { Fields } from "./fields.ts";
import { statesIn } from "./initial.ts";
import { described } from "./labels.ts";
import { givenBy, thermalPhases } from "./restate.ts";

const temperatures = ["T", "T1", "T2"];

const isVelocity = (name: FieldName): boolean => /^[uvw]/.test(name);
/** It may be left out. */
const isSideways = (name: FieldName): boolean => /^[vw]/.test(name);

/** The key that gives a field: its own, a temperature, or the one for both phases. */
function keyOf(name: FieldName, state: Tree, single: boolean): string {
  const [both, phase] = [name.slice(0, -1), name.slice(-1)];
  // A v or w that is left out is shared by the phases wherever u is.
  if (isSideways(name) && state[name] === undefined && state.u !== undefined) return both;
  const others = kindOf(name) === "density" ? [`T${phase}`, "T"] : [both];
  const own = single ? both : name;
  return [own, ...others].find((key) => state[key] !== undefined) ?? own;
}

export interface StateOptions {
  /** Its heading, where that says more than its title. */
  legend?: string;
  /** Its title is only read out. */
  untitled?: boolean;
  wide?: boolean;
  /** Which keys have a field. By default all do. */
  shows?(key: string): boolean;
  /** Any of its values may be left out. */
  partial?: boolean;
  placeholder?: string;
  /** Other fields, above its own. */
  before?: unknown;
  after?: unknown;
}

export class StateForm {
  private readonly parameters: Parameter[];

  constructor(
    private readonly fields: Fields,
    private readonly lab: Lab,
  ) {
    this.parameters = lab.schema().fields;
  }

  render(path: Path, title: string, options: StateOptions = {}): TemplateResult {
    const { legend = title, untitled, wide, partial, placeholder, before, after } = options;
    const { draft } = this.fields;
    const given = draft.get(path);
    const state = isTree(given) ? given : {};
    const single = draft.get(["phase2"]) === undefined;
    // An absent phase needs no values, and has fields only for those that it has.
    const matters = (name: FieldName): boolean => {
      if (kindOf(name) === "fraction") return !single;
      const isAbsent = state.alpha1 !== undefined && fractionOf(state, phaseOf(name) === 2 ? 2 : 1) === 0;
      const key = keyOf(name, state, single);
      return partial === true || !isAbsent || key !== name || state[key] !== undefined;
    };
    const shown = storedFields(this.fields.axes.length).filter(
      (name) => matters(name) && (options.shows?.(name) ?? true),
    );
    const byKey = new Map(shown.map((name) => [keyOf(name, state, single), name]));
    const warnings = this.warnings(path, state, single);
    const rows = [...byKey].map(([key, name]) =>
      this.input([...path, key], name, state, { context: title, placeholder, warning: warnings.get(key) }),
    );
    return html`<fieldset class="state ${wide ? "wide" : ""}">
      <legend class=${untitled ? "visually-hidden" : ""}>${legend}</legend>
      ${before ? html`<div class="entries wide">${before}</div>` : nothing} ${rows}
      ${this.byTemperature(path, state, title)} ${after} ${this.fields.remarks(pathText(path))}
    </fieldset>`;
  }

  /** Only where a phase has a temperature. A formula cannot be turned into one of the other kind, and stays. */
  private byTemperature(path: Path, state: Tree, title: string): unknown {
    const { fields, lab } = this;
    const values = phasesIn(fields.draft.value).map((phase) => valuesOf(state, phase));
    const isOn = values.some(({ T }) => T !== undefined);
    const others = isOn
      ? values.map(({ T }) => T)
      : thermalPhases(fields.draft.value, state).map((phase) => valuesOf(state, phase).rho);
    if (others.length === 0 || others.some((value) => typeof value === "string")) return nothing;
    const convert = (problem: Tree, stem: string) =>
      setAt(problem, path, givenBy(lab, problem, getAt(problem, path), stem === "T" ? "T" : "rho")) as Tree;
    const [from, to] = isOn ? ["T", "rho"] : ["rho", "T"];
    const change = () => fields.switch({ name: `${pathText(path)} by`, from, to, convert });
    return html`<label class="tick"
      ><input type="checkbox" .checked=${live(isOn)} @change=${change} />By temperature
      <span class="visually-hidden">${title}</span></label
    >`;
  }

  /** By key, what the module says of a value outside its material's range. A fixed end takes the rest from inside. */
  private warnings(path: Path, state: Tree, single: boolean): Map<string, string> {
    const { value: problem, notices } = this.fields.draft;
    const isFixed = path.includes("fixed");
    // The problem's own notices cover all other states, and spare the search in the usual case.
    if (!isFixed && !notices.some(({ code }) => code === "material-range")) return new Map();
    const [inside = {}] = isFixed ? statesIn(getAt(problem, ["initial"])) : [];
    const found = phasesIn(problem).flatMap((phase) => {
      if (!getAt(problem, [`phase${phase}`, "material"]) || fractionOf({ ...inside, ...state }, phase) < 1e-3)
        return [];
      const [own, rest] = [state, inside].map((one) => valuesOf(one, phase));
      const values = { ...((own.rho ?? own.T) === undefined ? rest : own), p: own.p ?? rest.p };
      const { message } = rangeNotice(this.lab, problem, phase, values) ?? {};
      if (message === undefined) return [];
      return [
        [keyOf(message.startsWith("the pressure") ? `p${phase}` : `rho${phase}`, state, single), message] as const,
      ];
    });
    return new Map(found);
  }

  private input(
    path: Path,
    name: FieldName,
    state: Tree,
    options: { context: string; placeholder?: string; warning?: string },
  ): TemplateResult {
    const key = String(path.at(-1));
    const common = { ...options, label: symbol(key), formula: true };
    if (temperatures.includes(key))
      return this.fields.number(path, { ...common, help: "Temperature", unit: "K", min: 0 });
    const { title, unit } = KINDS[kindOf(name)];
    const [rho, p] = ["rho", "p"].map((stem) => Number(state[stem + phaseOf(name)] ?? state[stem]));
    // A velocity that starts at zero is dragged in steps that suit the state's own units.
    const speed = Math.sqrt(Math.abs(p / rho));
    const scale = isVelocity(name) && speed > 0 && speed < Infinity ? speed : 1;
    return this.fields.number(path, {
      ...described(this.parameters[FIELDS.findIndex((field) => field === name.replace(/[vw]/, "u"))]),
      ...common,
      placeholder: options.placeholder ?? (isSideways(name) ? "0" : undefined),
      help: key === name ? fieldTitle(name) : title,
      unit,
      scale,
    });
  }
}
