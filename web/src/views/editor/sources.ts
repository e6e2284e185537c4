/** The part of the form for the exchanges, gravity and friction. */
import { html, nothing } from "lit";
import { DEFAULTS } from "../../../generated/constants.ts";
import type { Parameter, Schema } from "../../engine/types.ts";
import { isTree } from "../../session/json.ts";
import { rewriting, type Fields } from "./fields.ts";
import { described, named } from "./labels.ts";
import { gravityForm } from "./plane.ts";

const titles: Record<string, string> = {
  velocity: "Drag",
  pressure: "Pressure relaxation",
  temperature: "Heat exchange",
  chemical: "Mass transfer",
};

const starts = {
  rate: undefined,
  time: { time: 1e-3 },
  spheres: { diameter: 1e-3, viscosity: 1.8e-5, dispersed: 2 },
  delayed: "delayed",
};
/** The form that one exchange has beside a rate and a time. */
const ownForms: Record<string, string[] | undefined> = { velocity: ["spheres"], chemical: ["delayed"] };

function exchange(fields: Fields, parameter: Parameter): unknown[] {
  const { key } = parameter;
  const [path, title] = [["sources", key], titles[key]];
  const value = fields.draft.inForce(path);
  const followsSpheres = key === "pressure" && fields.draft.get(["sources", "velocity", "diameter"]) !== undefined;
  const form = value === "delayed" ? value : !isTree(value) ? "rate" : "diameter" in value ? "spheres" : "time";
  const forms = named(["rate", "time", ...(ownForms[key] ?? [])]);
  const chooser = fields.options(
    [...path, "form"],
    { label: `${title}, given as`, wide: true },
    forms,
    form,
    rewriting(path, (chosen) => starts[chosen as keyof typeof starts]),
  );
  const number = (name: string, label: string, unit?: string) =>
    fields.number([...path, name], { label, context: title, unit, min: 0 });
  if (form === "delayed") return [chooser];
  if (form === "time") return [chooser, number("time", "Relaxation time", "s")];
  if (form === "spheres") {
    const at = [...path, "dispersed"];
    const phases = [
      ["1", "Phase 1"],
      ["2", "Phase 2"],
    ] as const;
    const dispersed = fields.select(at, { label: "The spheres are", wide: true }, phases, undefined, (phase) =>
      fields.set(at, Number(phase)),
    );
    return [
      chooser,
      number("diameter", "Diameter", "m"),
      number("viscosity", "Viscosity round them", "Pa s"),
      dispersed,
    ];
  }
  return [
    chooser,
    fields.number(path, {
      ...described(parameter),
      label: `${title} Θ`,
      placeholder: value === "instant" ? "instant" : followsSpheres ? "by the spheres" : "0",
    }),
    fields.tick(html`Instant <span class="visually-hidden">${key} relaxation</span>`, path, "instant", 0),
  ];
}

export function sourcesForm(fields: Fields, schema: Schema): unknown[] {
  const { draft } = fields;
  const friction = ["sources", "friction"];
  const outside = fields.isPlane
    ? gravityForm(fields)
    : [
        fields.number(["sources", "gravity"], { label: "Gravity along x", unit: "m/s²", placeholder: "0" }),
        draft.get(["sources", "gravity"]) ? fields.tick("Falls freely", ["sources", "freeFall"], true) : nothing,
        fields.tick("Wall friction", friction, draft.get(friction) ?? { factor: 0.02, diameter: 0.05 }),
        draft.get(friction)
          ? [
              fields.number([...friction, "factor"], { label: "Darcy’s factor", min: 0 }),
              fields.number([...friction, "diameter"], { label: "Bore", unit: "m", min: 0 }),
            ]
          : nothing,
      ];
  const heat = fields.number(["sources", "heat"], {
    ...{ label: "Heat", unit: "W/m³", help: schema.heat.help },
    ...{ placeholder: "0", formula: true, wide: true },
  });
  if (draft.get(["phase2"]) === undefined) return [outside, heat];
  return [
    schema.sources.filter(({ key }) => key in titles).map((parameter) => exchange(fields, parameter)),
    html`<p>${fields.tick("Mass transfer by evaporation only", ["sources", "evaporationOnly"], true)}</p>`,
    fields.select(
      ["sources", "traces"],
      {
        label: "A vanishing phase",
        help: "Under pressure relaxation, whether a trace is tied to its host",
        wide: true,
      },
      named(schema.traces),
      String(draft.inForce(["sources", "traces"]) ?? DEFAULTS.traces),
    ),
    outside,
    heat,
  ];
}
