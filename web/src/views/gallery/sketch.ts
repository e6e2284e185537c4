import { html, svg, type TemplateResult } from "lit";
import type { Fields } from "../../engine/types.ts";
import { extent, padded } from "../../kit/plot/axes.ts";
import { trace } from "../../kit/plot/trace.ts";
import { absence } from "../../engine/presence.ts";

const [width, height] = [76, 52];

/** The two velocities on one scale, where their phases are present. It is a decoration, and blank until computed. */
export function sketch(fields: Fields | undefined): TemplateResult {
  const curves = (["u1", "u2"] as const).flatMap((name) => {
    if (!fields) return [];
    const y = fields[name];
    return {
      label: name,
      color: "text" as const,
      x: y.map((_, i) => i / (y.length - 1)),
      y,
      faded: absence(name, fields.alpha1),
    };
  });
  const [low, high] = padded(extent(curves, "y"), false, 0.2);
  const lines = curves.map((curve) =>
    trace(
      curve,
      (x) => x * width,
      (y) => (height * (high - y)) / (high - low),
      0,
      width,
    )
      .filter(({ faded }) => !faded)
      .map(({ points }) => svg`<polyline class=${curve.label} points=${points.map((p) => p.toFixed(1)).join(" ")} />`),
  );
  return html`<svg class="sketch" viewBox="0 0 ${width} ${height}" aria-hidden="true">${lines}</svg>`;
}
