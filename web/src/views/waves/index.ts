/** The exact solution's waves and star states, on their own. */
import { css } from "lit";
import type { ViewDefinition } from "../../kit/view.ts";
import { WavesView } from "../../kit/waves/view.ts";

export const waves: ViewDefinition = {
  id: "waves",
  title: "Waves",
  place: "tab",
  task: "Explain",
  only: "tube",
  unlisted: true,
  styles: css`
    table.waves tr > * {
      padding: 2px 6px;
      border: 0;
    }
    table.waves .state {
      background: color-mix(in srgb, var(--sunken) 65%, transparent);
    }
    table.waves .changed {
      font-weight: 600;
    }
    table.waves .wave td {
      padding: 3px 6px;
      font-size: 0.93em;
    }
  `,
  create: (host, root) => new WavesView(host, root),
};
