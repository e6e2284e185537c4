import { css } from "lit";

export const styles = css`
  .view-map {
    --slope: 0.5;
    --tallest: clamp(16em, 100vh - 22em, 44em);
  }
  .view-map > .card {
    gap: 4px;
    padding: 8px 10px 6px;
    break-inside: avoid;
  }
  .view-map .row {
    --control: 2em;
    gap: 4px var(--gap);
  }
  .view-map .together,
  .view-map .chips {
    display: inline-flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 4px;
  }
  .view-map .palette {
    flex-wrap: nowrap;
  }
  .view-map .palette > .muted {
    min-width: 2.5em;
    font-size: 0.93em;
  }
  .view-map .palette .chip {
    gap: 0.2em;
    padding-inline: 0.5em 0.7em;
    text-transform: capitalize;
  }
  /* Room for the chosen shape's fields on the same screen. */
  .view-map:has(.chosen) {
    --tallest: clamp(14em, 100vh - 29em, 44em);
  }
  .view-map .chosen {
    order: 1;
    gap: 4px;
  }
  .view-map .chosen .row {
    justify-content: center;
    column-gap: 1em;
  }
  .view-map .chosen input:not([type="range"]) {
    width: 5.8em;
    text-overflow: ellipsis;
  }
  .view-map .chosen .angle label input {
    width: 3.8em;
  }
  .view-map .chosen .angle > input {
    width: 7em;
  }
  .view-map .chosen .place {
    column-gap: 1em;
  }
  .view-map .chosen .place label input {
    width: 6.4em;
  }
  .view-map:has(.slice) {
    --tallest: clamp(16em, 100vh - 28em, 44em);
  }
  .view-map .slice {
    gap: 0 0.5em;
    width: 100%;
    max-width: 36em;
    margin-inline: auto;
    white-space: nowrap;
  }
  .view-map .slice b {
    min-width: 6em;
    font-weight: 600;
    font-variant-numeric: tabular-nums;
  }
  .view-map .slice input {
    flex: 1 0 10em;
  }
  .view-map .cube {
    flex: none;
    width: 2em;
    fill: none;
    stroke: var(--muted);
    stroke-width: 0.8;
    stroke-linejoin: round;
  }
  .view-map .cube .cut {
    fill: var(--accent);
    fill-opacity: 0.5;
    stroke: var(--accent);
  }
  .view-map .maps {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 4px var(--gap);
  }
  @container main (min-width: 40em) {
    .view-map .maps:not(.of-1) {
      grid-template-columns: repeat(2, minmax(0, 1fr));
    }
  }
  .view-map .maps > div {
    container-type: inline-size;
  }
  /* As high as true proportions ask at this width, with room for the axes. */
  .view-map .plot.card {
    --plot-height: clamp(7em, (100cqw - 4.2em) * var(--slope) + 2.8em, var(--tallest));
    padding: 0;
    border: 0;
  }
  /* No wider than the picture needs, since a canvas costs by its area. */
  .view-map .plot-box {
    max-width: calc((var(--tallest) - 2.8em) / var(--slope) + 5.5em);
    margin-inline: auto;
  }
  .view-map .grabs .plot-box {
    touch-action: none;
    cursor: move;
  }
  .view-map .colour-bar {
    max-width: 36em;
    min-height: 32px;
    margin-inline: auto;
  }
  .view-map .theory {
    order: 2;
    text-align: center;
  }
  .view-map .reading {
    order: 2;
    min-height: 1.45em;
    font-variant-numeric: tabular-nums;
    text-align: center;
  }
  @container main (max-width: 40em) {
    .view-map .reading {
      min-height: 2.9em;
    }
    .view-map .palette {
      flex: 1;
    }
    .view-map .palette svg {
      display: none;
    }
    .view-map .palette .chip {
      flex: auto;
      min-height: 2.2em;
    }
    .view-map .row .chip.quiet,
    .view-map .palette .chip {
      gap: 0.2em;
      padding-inline: 0.5em;
    }
  }
  .printing .view-map {
    --tallest: 30em;
  }
  @media print {
    .view-map :is(.row, .reading) {
      display: none;
    }
  }
`;
