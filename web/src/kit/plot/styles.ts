import { css } from "lit";

export const plotStyles = css`
  .plot.card {
    padding: 4px 8px 6px;
    break-inside: avoid;
  }
  .plot figcaption {
    display: flex;
    align-items: center;
    gap: 0.6em;
    padding-left: 4px;
  }
  .plot-title {
    font-weight: 650;
    overflow-wrap: anywhere;
  }
  .plot figcaption .muted {
    flex: 1 1 0;
    font-variant-numeric: tabular-nums;
  }
  .plot figcaption button {
    --control: 1.8em;
    margin-left: auto;
    color: var(--muted);
  }
  .plot-box {
    position: relative;
    height: var(--plot-height, 17em);
    border-radius: 4px;
    touch-action: pan-y pinch-zoom;
    -webkit-user-select: none;
    user-select: none;
  }
  .plot-box[tabindex] {
    cursor: crosshair;
  }
  .plot-box > * {
    position: absolute;
    pointer-events: none;
  }
  .plot-cursor {
    background: repeating-linear-gradient(var(--muted) 0 3px, transparent 3px 6px);
  }
  .plot-mark {
    inset: -5px auto auto -5px;
    width: 10px;
    height: 10px;
    border: 2px solid var(--text);
    border-radius: 50%;
    box-shadow: 0 0 0 1.5px var(--surface);
  }
  /* A scale that is about to be replaced is not shown. Printing cannot wait, and gets the one in use. */
  @media screen {
    .provisional {
      position: relative;
    }
    .provisional .colour-bar {
      visibility: hidden;
    }
    .provisional::after {
      content: "Finding the colour scale…";
      position: absolute;
      inset: 0;
      color: var(--muted);
      font-size: 0.87em;
      text-align: center;
    }
  }
  .colour-bar {
    display: flex;
    gap: 1.4em;
    padding: 4px 1.2em 0 2px;
    line-height: 1;
    white-space: nowrap;
  }
  .colour-bar svg {
    flex: 1;
    min-width: 0;
    height: 28px;
    overflow: visible;
  }
  .colour-bar rect {
    stroke: var(--line);
  }
  .colour-bar text {
    fill: var(--muted);
    font-size: 0.92em;
    text-anchor: middle;
  }
  .plot-selection {
    background: var(--accent);
    opacity: 0.15;
  }
  .plot-readout {
    max-width: 95%;
    max-height: 100%;
    overflow: hidden;
    padding: 3px 8px;
    border: 1px solid var(--line);
    border-radius: 6px;
    background: color-mix(in srgb, var(--surface) 92%, transparent);
    font-size: 0.8em;
    font-variant-numeric: tabular-nums;
    white-space: nowrap;
  }
  /* A narrow chart has no free corner: the one in use shows its values above itself. */
  @container lab (max-width: 30em) {
    .plot-readout {
      inset: auto auto 100% 0 !important;
      z-index: 3;
      max-width: 100%;
    }
    .plot-box:not(.pointed) .plot-readout {
      display: none;
    }
  }
  .plot .scroll {
    max-height: 16em;
    margin-top: 6px;
  }
  .legend {
    display: flex;
    flex-wrap: wrap;
    gap: 2px 1.1em;
    min-width: 0;
    margin: 0;
    padding: 0;
    font-size: 0.87em;
    list-style: none;
  }
  .plot .legend {
    padding: 4px 2px 0;
  }
  .legend li {
    display: flex;
    align-items: center;
    gap: 0.4em;
    overflow-wrap: anywhere;
  }
  .swatch {
    flex: none;
    width: 2em;
    height: 0.8em;
  }
  @media print {
    .plot :is(button, .plot-cursor, .plot-mark, .plot-readout) {
      display: none;
    }
    .plot canvas {
      width: 100% !important;
      height: 100% !important;
      object-fit: contain;
    }
  }
`;
