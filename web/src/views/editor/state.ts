/** The fields of one state, under the keys by which it is given. */
import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import { KINDS, PLANE_FIELDS } from "../../../generated/constants.ts";
import { FIELDS, type Lab, type Parameter, type Problem } from "../../engine/types.ts";
import { kindOf, phaseOf } from "../../kit/quantities.ts";
import { fieldTitle, symbol } from "../../kit/waves/names.ts";
import { isTree, pathText, type Path, type Tree } from "../../session/json.ts";
import type { Fields } from "./fields.ts";
import { described } from "./labels.ts";

type FieldName = (typeof PLANE_FIELDS)[number];

const temperatures = ["T", "T1", "T2"];
const densities = ["rho", "rho1", "rho2"];

const isVelocity = (name: FieldName): boolean => ["velocity", "transverse"].includes(kindOf(name));

/** The key that gives a field: its own, a temperature, or the one for both phases. */
function keyOf(name: FieldName, state: Tree, single: boolean): string {
  const [both, phase] = [name.slice(0, -1), name.slice(-1)];
  // A v that is left out is shared by the phases wherever u is.
  if (both === "v" && state[name] === undefined && state.u !== undefined) return both;
  const others = kindOf(name) === "density" ? [`T${phase}`, "T"] : [both];
  const own = single ? both : name;
  return [own, ...others].find((key) => state[key] !== undefined) ?? own;
}

/** The state with temperatures for its densities or the reverse, as the module finds them; at 20 °C if it cannot. */
function restated(lab: Lab, problem: Problem, state: Tree, byTemperature: boolean): Tree {
  const { until, ...alone } = state;
  const rest = Object.fromEntries(
    Object.entries(state).filter(([key]) => ![...temperatures, ...densities].includes(key)),
  );
  const value = (phase: 1 | 2): number => {
    const { phase1, phase2, parameters, domain } = problem;
    try {
      const one = { phase1, phase2, parameters, domain, endTime: 1, initial: { state: { u: 0, ...alone } } } as Problem;
      const solver = lab.createSolver(one, { cells: 1 });
      const { fields } = solver.snapshot();
      solver.dispose();
      return Number((byTemperature ? lab.derive(one, fields, `T${phase}`) : fields[`rho${phase}`])[0].toPrecision(7));
    } catch {
      return byTemperature ? 293.15 : 1;
    }
  };
  const stem = byTemperature ? "T" : "rho";
  return { ...rest, ...(problem.phase2 ? { [`${stem}1`]: value(1), [`${stem}2`]: value(2) } : { [stem]: value(1) }) };
}

export class StateForm {
  private readonly parameters: Parameter[];

  constructor(
    private readonly fields: Fields,
    private readonly lab: Lab,
  ) {
    this.parameters = lab.schema().fields;
  }

  /** A state at rest has no velocities. `extra` goes under the fields. */
  render(path: Path, title: string, extra?: unknown, placeholder?: string): TemplateResult {
    const { draft } = this.fields;
    const given = draft.get(path);
    const state = isTree(given) ? given : {};
    const single = draft.get(["phase2"]) === undefined;
    const shown = (this.fields.isPlane ? PLANE_FIELDS : FIELDS).filter(
      (name) => !(single && kindOf(name) === "fraction") && !(path.includes("reservoir") && isVelocity(name)),
    );
    const byKey = new Map(shown.map((name) => [keyOf(name, state, single), name]));
    const rows = [...byKey].map(([key, name]) =>
      this.input([...path, key], name, state, { context: title, placeholder }),
    );
    const byTemperature = temperatures.some((key) => byKey.has(key));
    const restate = () => this.fields.set(path, restated(this.lab, draft.value as Problem, state, !byTemperature));
    const canRestate = (byTemperature || draft.get(["units"])) && !path.includes("fixed");
    const tick = html`<label class="tick"
      ><input type="checkbox" .checked=${live(byTemperature)} @change=${restate} />By temperature
      <span class="visually-hidden">${title}</span></label
    >`;
    return html`<fieldset class="state">
      <legend>${title}</legend>
      ${rows} ${canRestate ? tick : nothing} ${extra} ${this.fields.remarks(pathText(path))}
    </fieldset>`;
  }

  private input(
    path: Path,
    name: FieldName,
    state: Tree,
    options: { context: string; placeholder?: string },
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
      ...described(this.parameters[FIELDS.findIndex((field) => field === name.replace("v", "u"))]),
      ...(kindOf(name) === "transverse" && { placeholder: "0" }),
      ...common,
      help: key === name ? fieldTitle(name) : title,
      unit,
      scale,
    });
  }
}
