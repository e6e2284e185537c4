import { html, svg, type TemplateResult } from "lit";
import { formatNumber } from "../format.ts";
import { resolveAxis, toPixels } from "./axes.ts";
import { colourStops, type ColourKey } from "./colours.ts";

export function colourBar({ map, ...axis }: ColourKey): TemplateResult {
  const scale = resolveAxis({ title: "", x: axis, y: axis, series: [] }, "x", 380);
  const share = toPixels(scale, 0, 100);
  const stops = colourStops(map).map(
    (colour, i, all) => svg`<stop offset=${i / (all.length - 1)} stop-color=${colour} />`,
  );
  return html`<div class="colour-bar small">
    <span>${scale.label}</span>
    <svg role="img" aria-label="Colour scale from ${formatNumber(axis.min)} to ${formatNumber(axis.max)}">
      <linearGradient id="colours-${map}">${stops}</linearGradient>
      <rect width="100%" height="10" rx="2" fill="url(#colours-${map})" />
      ${scale.ticks.map((tick) => svg`<text x="${share(tick.value)}%" y="24">${tick.label}</text>`)}
    </svg>
  </div>`;
}
