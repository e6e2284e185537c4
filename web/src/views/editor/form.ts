/** The form: every key of a problem file, as the module's schema describes it. */
import { html, nothing, type TemplateResult } from "lit";
import { live } from "lit/directives/live.js";
import type { Schema } from "../../engine/types.ts";
import type { Session } from "../../session/session.ts";
import { icon } from "../../kit/icons.ts";
import { isSi } from "../../kit/states.ts";
import { PHASES, symbol } from "../../kit/waves/names.ts";
import { rewriting, type Fields } from "./fields.ts";
import { TableImport } from "./import.ts";
import { addRegion, convertInitial, stateKeys, kindOf, listAt, removeRegion, type InitialKind } from "./initial.ts";
import { changedNumerics, defaultCfl } from "../../session/numerics.ts";
import { isTree, within, type Path, type Tree } from "../../session/json.ts";
import { capital, named } from "./labels.ts";
import { parametersForm } from "./parameters.ts";
import { PhaseForm } from "./phase.ts";
import { bodiesForm, extentForm, layersForm } from "./plane.ts";
import { asOneFluid, asTwoPhases } from "./restate.ts";
import { SidesForm } from "./sides.ts";
import { sourcesForm } from "./sources.ts";
import { StateForm } from "./state.ts";

/** More regions than this would make a form too long to use, and slow to draw. */
const MAX_REGIONS = 24;

export class Form {
  private readonly schema: Schema;
  private readonly profile: TableImport;
  private readonly phases: PhaseForm[];
  private readonly states: StateForm;

  constructor(
    private readonly fields: Fields,
    private readonly session: Session,
    update: () => void,
  ) {
    const { lab } = session;
    this.profile = new TableImport(lab.tables.maxBytes, update);
    this.phases = PHASES.map((phase) => new PhaseForm(phase, fields, lab, update));
    this.states = new StateForm(fields, lab);
    this.schema = lab.schema();
  }

  render(): unknown[] {
    this.fields.placed.clear();
    const plane = this.fields.isPlane;
    const hint = isSi(this.fields.draft.value)
      ? "Numbers are in SI. You may type a unit, as in 5\u00a0bar, 20\u00a0°C or 50\u00a0ms, or a formula."
      : "Numbers are in any consistent units. You may type a formula.";
    return [
      html`<p class="muted small hint">${hint}</p>`,
      this.section(
        "Initial state",
        ["initial"],
        [this.legend(), plane ? layersForm(this.fields, this.states) : this.initial()],
        true,
      ),
      this.get("bodies") ? this.section("Bodies", ["bodies"], bodiesForm(this.fields), true) : nothing,
      this.section("Materials", ["phase1", "phase2", "units"], this.materials()),
      this.section(
        this.fields.hasMesh ? "Mesh, boundaries and time" : plane ? "Sides, domain and time" : "Ends, tube and time",
        ["mesh", "domain", "endTime", "boundaries", "geometry"],
        [
          this.tube(plane),
          this.fields.axes.length === 2
            ? this.fields.tick("Turned about the x axis", ["geometry"], "axisymmetric")
            : nothing,
          plane ? nothing : this.geometry(),
        ],
        this.fields.hasMesh,
      ),
      this.section("Sources", ["sources"], sourcesForm(this.fields, this.schema)),
      this.section("Parameters", ["parameters"], parametersForm(this.fields), this.get("parameters") !== undefined),
      this.section("Numerics", ["numerics"], this.numerics()),
      this.section("Title and notes", ["title", "description", "source", "group"], this.notes()),
    ];
  }

  private get(...path: Path): unknown {
    return this.fields.draft.get(path);
  }

  private get domain(): number[] {
    return [0, 1].map((end) => this.fields.draft.number(["domain", end]) ?? end);
  }

  private section(title: string, keys: string[], body: unknown, open = false): TemplateResult {
    const unread = [...this.fields.draft.typed].filter(([, { fault }]) => fault).map(([key]) => key);
    const paths = new Set([...this.fields.faults.map(({ path }) => path), ...unread]);
    const count = [...paths].filter((path) => keys.some((key) => within(path, key))).length;
    return html`<details ?open=${open}>
      <summary>${title} ${count > 0 ? html`<span class="fault">${count} to fix</span>` : nothing}</summary>
      <div class="entries">${body} ${keys.map((key) => this.fields.remarks(key))}</div>
    </details>`;
  }

  /** What the numbers 1 and 2 stand for, where the phases have names. */
  private legend(): unknown {
    const [first, second] = PHASES.map((k) => this.get(`phase${k}`, "name") ?? this.get(`phase${k}`, "material"));
    if (typeof first !== "string" || typeof second !== "string") return nothing;
    return html`<p class="muted small">Phase 1 is ${first}, and fills the share α₁. Phase 2 is ${second}.</p>`;
  }

  private initial(): unknown[] {
    const { fields, domain } = this;
    const initial = this.get("initial");
    const kind = kindOf(initial);
    const convert = rewriting(["initial"], (to, old) => convertInitial(old, to as InitialKind, domain));
    const place = { min: domain[0], max: domain[1], scale: domain[1] - domain[0], unit: "m" };
    const chooser = fields.options(
      ["initial"],
      { label: "Given as" },
      named(["jump", "regions", "profile", "state"]),
      kind,
      convert,
    );
    if (kind === "profile")
      return [
        chooser,
        this.profileImport(),
        ["x", ...stateKeys]
          .filter((key) => key === "x" || this.get("initial", "profile", key))
          .map((key) => fields.list(["initial", "profile", key], { label: symbol(key), context: "Profile" })),
      ];
    if (kind === "state") return [chooser, this.states.render(["initial", "state"], "Everywhere", { wide: true })];
    if (kind === "jump")
      return [
        chooser,
        fields.number(["initial", "x0"], { label: "Jump at x₀", ...place }),
        this.states.render(["initial", "left"], "Left"),
        this.states.render(["initial", "right"], "Right"),
      ];

    const path = ["initial", "regions"];
    const regions = listAt(initial, "regions");
    if (regions.length > MAX_REGIONS)
      return [chooser, html`<p class="muted">${regions.length} regions: edit them as JSON.</p>`];
    const region = (_: unknown, i: number): TemplateResult => {
      const title = `Region ${i + 1}`;
      const until =
        i < regions.length - 1 && fields.number([...path, i, "until"], { label: "to x", context: title, ...place });
      const remove = html`<button
        class="chip"
        ?disabled=${regions.length < 2}
        @click=${() => fields.set(path, removeRegion(regions, i))}
      >
        Remove <span class="visually-hidden">${title}</span>
      </button>`;
      return this.states.render([...path, i], title, { before: until, after: remove });
    };
    const add = html`<button @click=${() => fields.set(path, addRegion(regions, domain))}>
      ${icon("plus")} Add a region
    </button>`;
    return [chooser, add, regions.map(region)];
  }

  private profileImport(): TemplateResult {
    return this.profile.render("Read the profile from a table", "x,-,rho1,u1", (data, columns) => {
      const read = this.session.lab.readProfile(this.session.problem, data, columns);
      this.fields.set(["initial"], read.initial);
      return read;
    });
  }

  private tube(plane: boolean): unknown[] {
    const { fields } = this;
    return [
      fields.hasMesh ? fields.text(["mesh", "file"], { label: "Mesh: open or drop a .msh file", wide: true }) : nothing,
      new SidesForm(fields, this.states).render(),
      plane
        ? fields.hasMesh
          ? nothing
          : extentForm(fields)
        : ["From", "To"].map((end, k) => fields.number(["domain", k], { label: `${end} x`, unit: "m" })),
      fields.remarks("domain"),
      fields.number(["endTime"], { label: "End time", unit: "s", min: 0 }),
    ];
  }

  private geometry(): unknown[] {
    const { fields, domain } = this;
    const [geometry, area] = [this.get("geometry"), this.get("geometry", "area")];
    const starts = {
      uniform: undefined,
      formula: { area: "1" },
      points: { area: { x: domain, area: [1, 0.5] } },
      cylindrical: "cylindrical",
      spherical: "spherical",
    };
    const kind = isTree(geometry) ? (isTree(area) ? "points" : "formula") : String(geometry ?? "uniform");
    const convert = rewriting(["geometry"], (chosen) => starts[chosen as keyof typeof starts]);
    return [
      fields.options(["geometry"], { label: "Cross-section", wide: true }, named(Object.keys(starts)), kind, convert),
      kind === "formula"
        ? fields.number(["geometry", "area"], { label: "Area at x", formula: true, wide: true, min: 0 })
        : nothing,
      kind === "points"
        ? ["x", "area"].map((key) => fields.list(["geometry", "area", key], { label: key, context: "Cross-section" }))
        : nothing,
    ];
  }

  private materials(): unknown[] {
    const { fields } = this;
    const single = this.get("phase2") === undefined;
    const impliesSi = PHASES.some((phase) => this.get(`phase${phase}`, "material"));
    const toggle = (): void =>
      fields.switch({
        name: "fluids",
        from: single ? "one" : "two",
        to: single ? "two" : "one",
        convert: (problem: Tree, option, before) =>
          option === "one" ? asOneFluid(problem) : asTwoPhases(problem, before),
      });
    return [
      html`<p class="row">
        <label class="tick"><input type="checkbox" .checked=${live(single)} @change=${toggle} />One fluid</label>
        ${impliesSi ? nothing : fields.tick("SI units", ["units"], "SI")}
      </p>`,
      this.phases.slice(0, single ? 1 : 2).map((phase) => phase.render()),
    ];
  }

  private numerics(): unknown[] {
    const { fields, schema } = this;
    const at = (key: string): Path => ["numerics", key];
    const { cells, scheme, order } = schema.defaults;
    const cfl = defaultCfl(this.get("numerics", "order"));
    const count = (path: Path, label: string) =>
      fields.number(path, {
        label,
        integer: true,
        min: 1,
        max: this.session.lab.limits.cells,
        placeholder: String(cells),
      });
    return [
      fields.select(
        at("scheme"),
        { label: "Scheme" },
        named(schema.schemes),
        String(this.get("numerics", "scheme") ?? scheme),
      ),
      fields.hasMesh
        ? nothing
        : Array.isArray(this.get("numerics", "cells"))
          ? fields.axes.map((axis, k) => count([...at("cells"), k], `Cells along ${axis}`))
          : count(at("cells"), fields.isPlane ? "Cells along x" : "Cells"),
      fields.select(
        at("order"),
        { label: "Order" },
        named(["1", "2"]),
        String(this.get("numerics", "order") ?? order),
        (chosen) =>
          fields.set(["numerics"], changedNumerics(this.get("numerics") ?? {}, { order: Number(chosen) as 1 | 2 })),
      ),
      fields.select(at("limiter"), { label: "Limiter, at second order" }, named(schema.limiters)),
      fields.number(at("cfl"), { label: "CFL number", min: 0, max: 1, placeholder: String(cfl) }),
      fields.select(at("whitham"), { label: "Whitham’s condition" }, named(schema.whitham)),
      fields.tick("Sharpen interfaces", at("sharpen"), true, false),
      fields.tick("Allow tiny time steps", at("allowCrawl"), true),
    ];
  }

  private notes(): unknown[] {
    return ["title", "description", "source", "group"].map((key) =>
      this.fields.text([key], { label: capital(key), wide: true }, key === "description" ? 4 : 1),
    );
  }
}
