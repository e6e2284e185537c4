import { css } from "lit";

export const styles = css`
  .view-profiles {
    container: profiles / inline-size;
  }
  .view-profiles > .stack {
    gap: 8px;
  }
  .view-profiles .actions,
  .view-profiles .actions :is(label, select) {
    min-width: 0;
    max-width: 100%;
  }
  .view-profiles .legend {
    flex: 1 1 12em;
    padding-left: 4px;
  }
  /* Height is scarce: where there is room, a short legend moves up beside the tabs. */
  @container main (min-width: 84em) {
    #tab-panel .view-profiles .bar.short {
      min-height: 2.3em;
      margin: calc(-2.3em - 13px) 0 5px 56em;
    }
    #tab-panel .view-profiles .bar.short .legend {
      justify-content: end;
    }
  }
  .view-profiles .charts {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: var(--gap);
    --plot-height: var(--profile-height, 12em);
  }
  @container profiles (min-width: 36em) {
    .view-profiles .charts:not(.count-1) {
      grid-template-columns: repeat(2, minmax(0, 1fr));
    }
    .view-profiles .charts.count-1,
    .view-profiles .charts > :nth-child(odd):last-child {
      grid-column: 1 / -1;
    }
    .view-profiles .charts:is(.count-1, .count-2) {
      --plot-height: calc(1.4 * var(--profile-height, 12em));
    }
  }
  @container profiles (min-width: 54em) {
    .view-profiles .charts:is(.count-3, .count-5, .count-6, .count-9) {
      grid-template-columns: repeat(3, minmax(0, 1fr));
    }
    .view-profiles .charts:is(.count-3, .count-5, .count-9) > :nth-child(odd):last-child {
      grid-column: auto;
    }
  }
  .view-profiles .quantities,
  .view-profiles .switches {
    gap: 8px 1.4em;
  }
  .view-profiles .quantities button + button {
    margin-left: 4px;
  }
  .view-profiles .readout-rows {
    display: grid;
    gap: 0 1em;
  }
  .view-profiles .readout-rows.of-2 {
    grid-template-columns: auto auto;
  }
  .view-profiles .readout-rows.of-3 {
    grid-template-columns: auto auto auto;
  }
  .view-profiles .readout-rows .swatch {
    width: 1.4em;
  }
  .view-profiles .readout-rows > span {
    display: flex;
    align-items: center;
    gap: 0.4em;
  }
  .view-profiles .readout-rows b {
    margin-left: auto;
    font-weight: 600;
  }
  @media print {
    .view-profiles :is(.actions, .options, .no-exact button) {
      display: none;
    }
  }
`;
