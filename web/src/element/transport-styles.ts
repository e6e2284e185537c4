import { css } from "lit";

/** The time controls, and the sliders under them. */
export const transportStyles = css`
  .transport.card {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 4px 10px;
    padding: 6px;
  }
  @media (min-height: 500px) {
    .whole .transport {
      position: sticky;
      top: 4px;
      z-index: 2;
      box-shadow: 0 1px 4px rgb(0 0 0 / 6%);
    }
    /* What gets the focus is scrolled clear of the time controls. */
    .whole .view * {
      scroll-margin-top: 7em;
    }
  }
  .transport button.play {
    flex: none;
    width: 6.6em;
    min-height: 2.5em;
  }
  .transport svg:is(.play, .pause, .step, .reset) {
    fill: currentColor;
  }
  .transport [aria-disabled] {
    opacity: 0.45;
  }
  .transport input {
    flex: 1 1 5em;
  }
  .clock {
    flex: none;
    min-width: 11em;
    font-size: 0.93em;
    font-variant-numeric: tabular-nums;
    white-space: nowrap;
  }
  .settings {
    gap: 4px;
    margin-left: auto;
  }
  .settings select {
    border-color: var(--line);
    font-size: 0.93em;
  }
  /* A plane's estimate of time goes and comes with each edit. The map below must not move under a finger for that. */
  .main:has(> .view-map) .settings > select:last-child {
    width: 14em;
  }
  .main:has(> .view-map .slice) .settings > select:last-child {
    width: 16.5em;
  }
  @container main (max-width: 46em) {
    .clock {
      min-width: 7.5em;
    }
    .clock .muted {
      display: none;
    }
  }
  @container main (max-width: 40em) {
    .transport.card {
      gap: 4px;
    }
    .transport input {
      flex-basis: calc(100% - 13em);
      margin-right: 6px;
    }
    .transport .clock {
      min-width: 0;
      padding-left: 4px;
    }
  }
  @container main (max-width: 30em) {
    .transport .clock {
      min-width: 6.5em;
    }
    .transport .settings {
      gap: 2px;
      font-size: 0.9em;
    }
  }

  .sliders {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(min(100%, 13em), 1fr));
    gap: 6px 2em;
    padding-block: 8px 4px;
  }
  label.slider {
    display: grid;
    grid-template-columns: 1fr auto;
    gap: 0 1em;
    font-size: 0.93em;
    font-variant-numeric: tabular-nums;
    overflow-wrap: anywhere;
  }
  .slider input {
    grid-column: 1 / -1;
  }
`;
