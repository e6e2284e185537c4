/** The scales of a map's colours and arrows. They are found from the run's preview, so that they hold still while it plays. */
import type { CoarseSnapshot } from "../../engine/jobs/preview.ts";
import type { Frame } from "../../engine/jobs/run.ts";
import { shapeOf } from "../../engine/mesh.ts";
import type { Lab } from "../../engine/types.ts";
import { valuesIn } from "../../kit/plane/grid.ts";
import { canBeLog, scaleFor, thinned, valuesAt } from "../../kit/plane/picture.ts";
import { extent } from "../../kit/plot/axes.ts";
import type { ColourScale } from "../../kit/plot/colours.ts";
import { wherePresent } from "../../engine/presence.ts";
import { type AnyQuantity } from "../../kit/quantities.ts";
import type { Run } from "../../session/run.ts";
import { flips, type Choices } from "./options.ts";

/** That of a schlieren picture is left alone, as it is set by the gradients that are usual now. */
function widened(scale: ColourScale, earlier?: ColourScale): ColourScale {
  if (scale.map === "grey" || earlier?.map !== scale.map || earlier.log !== scale.log) return scale;
  return { ...scale, min: Math.min(scale.min, earlier.min), max: Math.max(scale.max, earlier.max) };
}

export class MapScales {
  /** The volume fraction midway between the fluids, and whether they are pure. */
  readonly interface: { level: number; sharp: boolean };
  readonly fastest: number;
  private readonly known = new Map<string, ColourScale>();
  private readonly earlier: Map<string, ColourScale>;

  /** Until the run's preview has come, its frame on screen must do. A scale then only widens from the `last` frame's. */
  constructor(
    private readonly lab: Lab,
    readonly run: Run,
    readonly instants: readonly CoarseSnapshot[] | readonly [Frame],
    last?: MapScales,
  ) {
    this.earlier = new Map(last?.run === run && "derived" in instants[0] ? last.known : []);
    const alpha1 = thinned(instants[0].fields.alpha1);
    const [least, most] = extent([{ x: alpha1, y: alpha1 }], "y");
    this.interface = { level: most - least > 1e-3 ? (least + most) / 2 : 0.5, sharp: most - least > 0.9 };
    const greatest = (...velocity: (Float64Array | undefined)[]) => {
      const [u, v = u, w] = velocity.flatMap((all) => (all ? [thinned(all)] : []));
      return u.reduce((top, _, j) => Math.max(top, u[j] ** 2 + v[j] ** 2 + (w?.[j] ?? 0) ** 2), 0);
    };
    const peaks = instants.map(({ fields }) =>
      Math.max(greatest(fields.u1, fields.v1, fields.w1), greatest(fields.u2, fields.v2, fields.w2)),
    );
    // Not the very greatest, or one brief jet would shrink every other arrow.
    this.fastest = Math.sqrt(peaks.sort((a, b) => a - b)[Math.floor(0.6 * peaks.length)]);
  }

  scale(name: AnyQuantity, choices: Choices): ColourScale {
    const [{ fields, log, range }, flipped] = [choices, flips(name, choices)];
    const key = String([name, log, flipped]);
    const scale =
      this.known.get(key) ?? widened(this.measure(name, log && canBeLog(name), flipped), this.earlier.get(key));
    const [first] = this.instants;
    if (!("derived" in first) || valuesIn(first, name)) this.known.set(key, scale);
    const [min, max] = range.slice(2 * fields.indexOf(name));
    return min < max && (min > 0 || !scale.log) ? { ...scale, min, max } : scale;
  }

  private measure(name: AnyQuantity, log: boolean, flipped: boolean): ColourScale {
    const [first] = this.instants;
    if ("derived" in first) {
      const shown = valuesIn(first, name);
      return scaleFor(name, shown ? [wherePresent(name, shown, first.fields.alpha1)] : [], log, flipped);
    }
    const values = valuesAt(this.lab, this.run.problem, this.instants, name);
    const [own, coarse] = [undefined, first.cells].map((cells) => shapeOf(this.run.problem, cells)[0]);
    return scaleFor(name, values, log, flipped, own / coarse);
  }
}
