import { html, type TemplateResult } from "lit";

/** Outlines on a 24 by 24 grid. */
const paths = {
  play: "M7 4.5v15l12.5-7.5z",
  pause: "M7 5h3v14H7zM14 5h3v14h-3z",
  step: "M6 6v12l9-6zM18.5 6v12",
  reset: "M18 6v12l-9-6zM5.5 6v12",
  again: "M4 5v5h5M4.5 10a8 8 0 1 1 .5 5.5",
  loop: "M17 3l3 3-3 3M20 6H8a4 4 0 0 0-4 4v1M7 21l-3-3 3-3M4 18h12a4 4 0 0 0 4-4v-1",
  gallery: "M4 4h6.5v6.5H4zM13.5 4H20v6.5h-6.5zM4 13.5h6.5V20H4zM13.5 13.5H20V20h-6.5z",
  edit: "M4 20l1-4.5L16.5 4 20 7.5 8.5 19zM14 6.5l3.5 3.5",
  compare: "M3 17c6 0 5-11 10-11h8M3 20h5c6 0 5-8 10-8h3",
  share: "M12 15V3.5M8 7l4-4 4 4M5 12v8h14v-8",
  options: "M4 7h9M17 7h3M4 17h3M11 17h9M15 4.5v5M9 14.5v5",
  expand: "M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5",
  shrink: "M9 4v5H4M20 9h-5V4M15 20v-5h5M4 15h5v5",
  theme: "M12 3.5a8.5 8.5 0 1 0 8.5 9.5A7 7 0 0 1 12 3.5z",
  close: "M6 6l12 12M18 6L6 18",
  plus: "M12 5v14M5 12h14",
  minus: "M5 12h14",
  cut: "M7 17L17 7M3 19a2 2 0 1 0 4 0a2 2 0 1 0-4 0M17 5a2 2 0 1 0 4 0a2 2 0 1 0-4 0",
  move: "M12 3v18M3 12h18M9 6l3-3 3 3M9 18l3 3 3-3M6 9l-3 3 3 3M18 9l3 3-3 3",
  pin: "M9 3h6l-.5 7 3.5 4H6l3.5-4zM12 14v7",
  table: "M4 5h16v14H4zM4 10h16M4 14.5h16M10 5v14",
  copy: "M9 9h11v11H9zM5 15H4V4h11v1",
  download: "M12 4v11M8 11l4 4 4-4M5 20h14",
  open: "M3 19V5h6l2 3h10v11z",
  undo: "M8 5L4 9l4 4M4 9h10a5 5 0 0 1 0 10h-3",
  redo: "M16 5l4 4-4 4M20 9H10a5 5 0 0 0 0 10h3",
  check: "M5 12.5l4.5 4.5L19 7",
};

export type IconName = keyof typeof paths;

/** A decoration: the button around it carries the name. */
export function icon(name: IconName): TemplateResult {
  return html`<svg class="icon ${name}" viewBox="0 0 24 24" aria-hidden="true"><path d=${paths[name]} /></svg>`;
}

/** One that is not `enabled` keeps its place in the order of the Tab key. */
export function iconButton(name: IconName, label: string, action: () => unknown, enabled = true): TemplateResult {
  return html`<button class="quiet icon" title=${label} aria-label=${label} aria-disabled=${!enabled} @click=${action}>
    ${icon(name)}
  </button>`;
}
