/** The parts of the form that only a plane or a box has. */
import { html, nothing, type TemplateResult } from "lit";
import { lengthOf } from "../../engine/mesh.ts";
import { times } from "../../kit/states.ts";
import { getAt, pathText, type Path, type Tree } from "../../session/json.ts";
import type { Fields } from "./fields.ts";
import { listAt } from "./initial.ts";
import { named } from "./labels.ts";
import type { StateForm } from "./state.ts";

/** More shapes, bodies or corners than this would make a form too long to use. */
const MAX_SHAPES = 24;

const tooMany = (count: number, what: string) => html`<p class="muted">${count} ${what}: edit them as JSON.</p>`;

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
  const round = ["disc", "ball"].find((key) => getAt(shape, [key]));
  if (round)
    return [
      ...fields.axes.slice(0, round === "disc" ? 2 : 3).map((axis, k) => length(`Centre ${axis}`, round, "centre", k)),
      length("Radius", round, "radius"),
    ];
  const corners = listAt(shape, "polygon");
  if (corners.length > MAX_SHAPES) return [tooMany(corners.length, "corners")];
  if (getAt(shape, ["polygon"]))
    return corners.flatMap((_, i) => ["x", "y"].map((axis, k) => length(`Corner ${i + 1}, ${axis}`, "polygon", i, k)));
  if (!getAt(shape, ["box"])) return [fields.text([...path, "where"], { label: "Where", context, wide: true })];
  return fields.axes
    .filter((axis) => getAt(shape, ["box", axis]))
    .flatMap((axis) => [length(`From ${axis}`, "box", axis, 0), length(`To ${axis}`, "box", axis, 1)]);
}

/** The entries of the list at `list`, of shapes or of bodies. Only a shape that is not a shock has a state. */
function listForm(fields: Fields, list: string[], noun: string, states?: StateForm): unknown {
  const items = listAt(fields.draft.value, ...list);
  if (items.length > MAX_SHAPES) return tooMany(items.length, list[list.length - 1]);
  return items.map((item, i) => {
    const [path, title] = [[...list, i], `${noun} ${i + 1}`];
    const rest = items.length > 1 ? items.toSpliced(i, 1) : undefined;
    const remove = html`<button class="chip" @click=${() => fields.set(list, rest)}>
      Remove <span class="visually-hidden">${title}</span>
    </button>`;
    const kind = ["disc", "ball", "box", "polygon", "shock"].find((key) => getAt(item, [key]));
    const [legend, before] = [kind ? `${title}: ${kind}` : title, outline(fields, path, title)];
    if (states && kind !== "shock")
      return states.render([...path, "state"], title, { legend, before, after: remove, wide: true });
    return html`<fieldset class="state wide">
      <legend>${legend}</legend>
      <div class="entries wide">${before}</div>
      ${remove} ${fields.remarks(pathText(path))}
    </fieldset>`;
  });
}

export function bodiesForm(fields: Fields): unknown[] {
  return [
    listForm(fields, ["bodies"], "Body"),
    html`<p class="muted small">
      Bodies are solid, and fluid slips along them. To add one, choose Draw above the map.
    </p>`,
  ];
}

/** In the middle of the domain. A ball or a box starts as the background, at twice its pressure. */
function newShapes({ draft, axes, space }: Fields): Record<string, Tree> {
  const ends = axes.map((axis) =>
    [0, 1].map((end) => draft.number(["domain", axis, end]) ?? space?.[axis][end] ?? end),
  );
  const short = (value: number) => Number(value.toPrecision(4));
  const at = (k: number, share: number) => short(ends[k][0] + share * lengthOf(ends[k]));
  const background = Object.entries(draft.get(["initial", "state"]) ?? {});
  const state = Object.fromEntries(background.map(([key, value]) => [key, key[0] === "p" ? times(value, 2) : value]));
  const radius = short(Math.min(...ends.map(lengthOf)) / 4);
  return {
    ball: { ball: { centre: axes.map((_, k) => at(k, 0.5)), radius }, state },
    box: { box: Object.fromEntries(axes.map((axis, k) => [axis, [at(k, 0.4), at(k, 0.6)]])), state },
    shock: { shock: { x: at(0, 0.1), mach: 1.5 } },
  };
}

/** The map draws only in a plane. */
function addButtons(fields: Fields): TemplateResult {
  const path = ["initial", "shapes"];
  const add = (name: string) => fields.set(path, [...listAt(fields.draft.value, ...path), newShapes(fields)[name]]);
  return html`<p class="row">
    ${["ball", "box", "shock"].map((name) => html`<button class="chip" @click=${() => add(name)}>Add a ${name}</button>`)}
  </p>`;
}

export function layersForm(fields: Fields, states: StateForm): unknown[] {
  const isSpace = fields.axes.length === 3;
  return [
    states.render(["initial", "state"], "Background", { wide: true }),
    listForm(fields, ["initial", "shapes"], "Shape", states),
    html`<p class="muted small">
      Shapes are painted in this order. ${isSpace ? nothing : "To add one, or a shock, choose Draw above the map."}
    </p>`,
    isSpace ? addButtons(fields) : nothing,
  ];
}

export function extentForm(fields: Fields): unknown[] {
  return fields.axes.map((axis) =>
    ["From", "To"].map((end, k) => fields.number(["domain", axis, k], { label: `${end} ${axis}`, unit: "m" })),
  );
}

export function gravityForm(fields: Fields): unknown[] {
  const path = ["sources", "gravity"];
  const given = fields.draft.get(path);
  return [
    html`<p>${fields.tick("Gravity", path, given ?? [0, -9.81, 0].slice(0, fields.axes.length))}</p>`,
    given
      ? fields.axes.map((axis, k) => fields.number([...path, k], { label: `Gravity along ${axis}`, unit: "m/s²" }))
      : [],
  ];
}
