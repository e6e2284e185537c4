import { css } from "lit";
import { controls } from "../kit/controls.ts";
import { tokens } from "../kit/tokens.ts";
import { views } from "../views/index.ts";
import { plotStyles } from "../kit/plot/styles.ts";
import { noteStyles } from "./notes.ts";
import { transportStyles } from "./transport-styles.ts";

const layout = css`
  :host {
    display: block;
    /* Its contents give it no width, which a flex row or a shrinking parent would take at its word. */
    width: -moz-available;
    width: -webkit-fill-available;
  }
  /* Its least and its wanted width, for a parent that asks: a table cell, a flex row or a float. */
  :host::before {
    content: "";
    display: grid;
    grid-template-columns: minmax(min(320px, 70vw), 720px);
  }
  :host([hidden]) {
    display: none;
  }
  :host(:fullscreen) {
    overflow: auto;
  }
  .lab {
    position: relative;
    container: lab / inline-size;
    padding: 10px;
    border-radius: 14px;
    background: var(--page);
    -webkit-text-size-adjust: 100%;
  }
  /* The page and full screen: type and charts grow with the window, for a projector. */
  .lab.whole {
    --profile-height: clamp(10.5em, 50vh - 14.6em, 24em);
    padding: 10px clamp(10px, 1.8vw, 32px) 16px;
    border-radius: 0;
    font-size: clamp(15px, min(1vw, 1.9vh), 26px);
  }
  :host(:fullscreen) .lab {
    min-height: 100%;
  }
  .lab.whole:where(:has(.body:not(.full))) {
    --profile-height: clamp(8em, 50vh - 11em, 24em);
  }
  /* Canvases are drawn before the paper's size is known, so for a width that fits A4 and Letter. */
  .lab.printing {
    --profile-height: 13em;
    width: 690px;
    max-width: 100%;
    padding: 0;
    font-size: 13px;
  }
  .printing .body.with-side {
    display: block;
  }
  .loading {
    display: grid;
    place-items: center;
    min-height: 24em;
  }

  .header {
    display: grid;
    grid-template-columns: minmax(0, 1fr) auto;
    align-items: center;
    gap: 0 var(--gap);
    padding: 0 0 10px 2px;
    row-gap: 2px;
  }
  .header h2 {
    font-size: 1.35em;
    line-height: 1.2;
    letter-spacing: -0.01em;
  }
  .description {
    grid-column: 1 / -1;
    font-size: 0.93em;
  }
  .tools,
  .panels,
  .keys,
  .settings {
    display: flex;
    align-items: center;
    gap: 2px;
  }

  .body,
  .main {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    align-items: start;
    align-content: start;
    gap: var(--gap);
  }
  .main {
    container: main / inline-size;
    gap: 10px;
  }
  .side.card {
    max-height: 70vh;
    overflow: auto;
    padding-top: 0;
    outline: none;
    position: relative;
  }
  .side-head {
    position: sticky;
    top: 0;
    z-index: 1;
    display: flex;
    align-items: center;
    justify-content: space-between;
    margin: 0 calc(-1 * var(--gap)) 4px;
    padding: 6px 6px 4px var(--gap);
    background: var(--surface);
  }
  .side-head h3 {
    font-size: 1.1em;
  }
  @container lab (min-width: 58em) {
    .body.with-side {
      grid-template-columns: minmax(0, 1fr) 26em;
    }
    .side.card {
      position: sticky;
      top: 8px;
      order: 1;
      max-height: calc(100vh - 16px);
    }
  }

  .tab-bar {
    display: flex;
    align-items: center;
    gap: 2px 1em;
    border-bottom: 1px solid var(--line);
  }
  .tasks {
    display: flex;
    padding: 2px;
    border-radius: 9px;
    background: color-mix(in srgb, var(--line) 60%, transparent);
  }
  .tasks button {
    flex: 1;
    min-height: calc(var(--control) - 8px);
    border: 0;
    border-radius: 7px;
    background: none;
    font-size: 0.87em;
  }
  .tasks button[aria-pressed="true"] {
    background: var(--surface);
    box-shadow: 0 0 0 1px var(--border);
    color: var(--text);
    font-weight: 600;
  }
  .tabs {
    display: flex;
    flex-wrap: wrap;
    gap: 0 2px;
  }
  .tabs button {
    margin-bottom: -1px;
    padding-inline: 0.6em;
    border: 0;
    border-bottom: 2px solid transparent;
    border-radius: 6px 6px 0 0;
    background: none;
    color: var(--muted);
  }
  .tabs button:hover {
    color: var(--text);
  }
  .tabs button[aria-selected="true"] {
    border-color: var(--accent);
    color: var(--accent);
    font-weight: 600;
  }

  .message {
    display: flex;
    align-items: start;
    justify-content: space-between;
    gap: var(--gap);
  }
  .lines {
    white-space: pre-line;
  }
  .message button {
    --control: 1.7em;
  }
  .heavy {
    justify-items: center;
    padding-block: 4em;
    text-align: center;
  }
  .heavy .row {
    justify-content: center;
  }

  @container lab (max-width: 44em) {
    .tools {
      display: contents;
    }
    .header {
      grid-template-columns: minmax(0, 1fr) auto auto;
      gap: 2px;
    }
    .header h2 {
      font-size: 1.2em;
    }
    .description {
      order: 1;
    }
    .panels {
      order: 2;
      grid-column: 1 / -1;
      gap: 4px;
      margin-top: 6px;
    }
    .panels button.quiet {
      flex: 1 1 auto;
      gap: 0.25em;
      padding: 0 0.2em;
      border-color: var(--line);
      font-size: 0.87em;
      min-height: 2.7em;
    }
  }
  @container main (max-width: 38em) {
    .tab-bar {
      gap: 2px 0.5em;
    }
    .tasks button,
    .tabs button {
      padding-inline: 0.4em;
      font-size: 0.87em;
    }
  }
  @container main (max-width: 34em) {
    .tab-bar {
      display: grid;
      grid-template-columns: minmax(0, 1fr);
    }
    .tasks button {
      min-height: var(--control);
    }
    .tabs button {
      flex: auto;
      padding-inline: 0.2em;
    }
  }

  @media print {
    .lab {
      background: none;
    }
    .body:not(.full) {
      break-inside: avoid;
    }
    .view:empty::after {
      content: "This figure is computed when it is first on screen. Scroll to it, and print again.";
      color: var(--muted);
    }
    .tools,
    .panels,
    .tab-bar,
    .side,
    .transport.card,
    .slider input {
      display: none !important;
    }
  }
`;

/** Constructed sheets are shared between elements, and a strict Content-Security-Policy does not block them. */
export function styleSheets(): CSSStyleSheet[] {
  const all = [tokens, controls, plotStyles, layout, transportStyles, noteStyles, ...views.map(({ styles }) => styles)];
  return all.flatMap((styles) => styles?.styleSheet ?? []);
}
