import { DERIVED, FIELDS, type DerivedName } from "../../engine/types.ts";
import { pageOptions } from "../../session/page-options.ts";
import type { Session } from "../../session/session.ts";
import { defineOptions, flag } from "../../session/view-options.ts";
import { cutOf, type Cut } from "../../kit/plane/cut.ts";
import type { Range } from "../../kit/plot/axes.ts";
import { groups, isOneFluid, shownAs, type Quantity } from "../../kit/quantities.ts";
import { shownRange } from "../../kit/zoom.ts";

export const profileOptions = defineOptions("profiles", {
  markers: { type: flag, initial: false },
  log: { type: flag, initial: false },
  /** Each phase on charts of its own. Unless chosen, as the problem's `view` has it. */
  apart: { type: flag, resets: ["problem"] },
});

export interface Choices {
  names: Quantity[];
  derived: DerivedName[];
  showExact: boolean;
  subtract: boolean;
  markers: boolean;
  log: boolean;
  apart: boolean;
  range: Range;
  zoomed: boolean;
  /** In a plane. */
  cut?: Cut;
}

/** The options, which may come from a link, as far as they make sense for the present problem. */
export function choicesOf(session: Session): Choices {
  const { fields = [...FIELDS], exact = "shown" } = session.options.of(pageOptions).value;
  const { markers, log, apart = session.problem.view?.apart ?? false } = session.options.of(profileOptions).value;
  const all = groups.flatMap(({ members }) => members);
  // Those that only a map can show leave the profiles as they usually are.
  const wanted: readonly string[] = fields.length > 0 && !all.some((name) => fields.includes(name)) ? FIELDS : fields;
  const chosen = all.filter((name) => wanted.includes(name)).map((name) => shownAs(name, session.problem));
  const names = all.filter((name) => chosen.includes(name));
  const cut = cutOf(session);
  return {
    names,
    derived: DERIVED.filter((name) => names.includes(name)),
    showExact: exact === "shown" || (exact === "difference" && cut !== undefined),
    subtract: exact === "difference" && session.exact !== undefined,
    markers,
    log,
    apart: apart && !isOneFluid(session.problem),
    ...shownRange(session),
    cut,
  };
}
