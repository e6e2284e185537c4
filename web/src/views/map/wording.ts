/** What Draw calls things, and what it says of them. */
import type { FullProblem, Issue, Shape } from "../../engine/types.ts";
import { placeText, pointText } from "../../kit/units.ts";
import { describeIssues } from "../../session/session.ts";
import type { Drawn } from "./outlines.ts";
import { wedgeAngle } from "./polygons.ts";
import { frontOf } from "./shapes.ts";

export function nameOf({ shock, state }: Shape, outline: Drawn): string {
  if (shock) return "shock";
  const kind = wedgeAngle(outline.polygon) ? "wedge" : (Object.keys(outline).at(0) ?? "formula");
  return state ? kind : `solid ${kind}`;
}

/** For a screen reader. */
export function placeOf(problem: FullProblem, { shock }: Shape, { disc, box, polygon }: Drawn, corner: number): string {
  if (shock) return `Shock at x = ${placeText(problem, frontOf(shock, { box })[0])}.`;
  if (disc) return `Disc at ${pointText(problem, disc.centre)}, of radius ${placeText(problem, disc.radius)}.`;
  if (box) return `Box from ${[0, 1].map((end) => pointText(problem, [box.x[end], box.y[end]])).join(" to ")}.`;
  return polygon ? `Corner ${corner + 1} of ${polygon.length} at ${pointText(problem, polygon[corner])}.` : "";
}

/** What the last key of a fault's path is called here. */
const subjects: Partial<Record<string, string>> = { mach: "The Mach number", shock: "The shock", x: "The front" };

export function refusalOf(issue: Issue): string {
  if (issue.path.endsWith(".polygon"))
    return issue.code === "conflict" ? "The edges of a polygon may not cross." : `The polygon ${issue.message}.`;
  const subject = issue.path.includes(".shock") && subjects[issue.path.split(".").at(-1) ?? ""];
  return subject
    ? `${subject} ${issue.message}.`
    : describeIssues([issue]).replace(/^initial\.(shapes\[\d+]\.)?state\./, "");
}
