/** The parts of the form that only a plane has. */
import { html, type TemplateResult } from "lit";
import { getAt, pathText, type Path } from "../../session/json.ts";
import type { Fields } from "./fields.ts";
import { listAt } from "./initial.ts";
import { named } from "./labels.ts";
import type { StateForm } from "./state.ts";

/** More shapes than this would make a form too long to use. */
const MAX_SHAPES = 24;

function outline(fields: Fields, path: Path, context: string): TemplateResult[] {
  const shape = fields.draft.get(path);
  const length = (label: string, ...keys: Path) =>
    fields.number([...path, ...keys], { label, context, unit: "m", formula: true });
  if (getAt(shape, ["shock"]))
    return [
      fields.number([...path, "shock", "mach"], { label: "Mach", context, formula: true, min: 1 }),
      length("Front x", "shock", "x"),
      fields.select([...path, "shock", "towards"], { label: "Runs to", context }, named(["right", "left"])),
    ];
  if (getAt(shape, ["disc"]))
    return [
      length("Centre x", "disc", "centre", 0),
      length("Centre y", "disc", "centre", 1),
      length("Radius", "disc", "radius"),
    ];
  if (!getAt(shape, ["box"])) return [fields.text([...path, "where"], { label: "Where", context, wide: true })];
  return ["x", "y"]
    .filter((axis) => getAt(shape, ["box", axis]))
    .flatMap((axis) => [length(`From ${axis}`, "box", axis, 0), length(`To ${axis}`, "box", axis, 1)]);
}

export function layersForm(fields: Fields, states: StateForm): unknown[] {
  const shapes = listAt(fields.draft.value, "initial", "shapes");
  const shape = (own: unknown, i: number): TemplateResult => {
    const [path, title] = [["initial", "shapes", i], `Shape ${i + 1}`];
    const remove = html`<button class="chip" @click=${() => fields.set(["initial", "shapes"], shapes.toSpliced(i, 1))}>
      Remove <span class="visually-hidden">${title}</span>
    </button>`;
    const kind = ["disc", "box", "shock"].find((key) => getAt(own, [key]));
    const [legend, before] = [kind ? `${title}: ${kind}` : title, outline(fields, path, title)];
    if (kind !== "shock")
      return states.render([...path, "state"], title, { legend, before, after: remove, wide: true });
    return html`<fieldset class="state wide">
      <legend>${legend}</legend>
      <div class="entries wide">${before}</div>
      ${remove} ${fields.remarks(pathText(path))}
    </fieldset>`;
  };
  return [
    states.render(["initial", "state"], "Background", { wide: true }),
    shapes.length > MAX_SHAPES
      ? html`<p class="muted">${shapes.length} shapes: edit them as JSON.</p>`
      : shapes.map(shape),
    html`<p class="muted small">
      Shapes are painted in this order. To add one, or a shock, choose Draw above the map.
    </p>`,
  ];
}

export function extentForm(fields: Fields): unknown[] {
  return ["x", "y"].map((axis) =>
    ["From", "To"].map((end, k) => fields.number(["domain", axis, k], { label: `${end} ${axis}`, unit: "m" })),
  );
}

export function gravityForm(fields: Fields): unknown[] {
  const path = ["sources", "gravity"];
  const given = fields.draft.get(path);
  return [
    html`<p>${fields.tick("Gravity", path, given ?? [0, -9.81])}</p>`,
    given
      ? ["x", "y"].map((axis, k) => fields.number([...path, k], { label: `Gravity along ${axis}`, unit: "m/s²" }))
      : [],
  ];
}
