import { css } from "lit";

export const styles = css`
  .view-editor .tools {
    --control: 2.1em;
    display: flex;
  }
  .view-editor .modes {
    display: flex;
    gap: 4px;
    margin-right: auto;
  }
  .view-editor .tools button:not(.icon) {
    padding: 0 0.55em;
  }
  .view-editor .starts {
    display: grid;
    gap: 4px;
  }
  .view-editor .starts button {
    display: grid;
    grid-template-columns: auto 3.4em minmax(0, 1fr);
    padding-block: 4px;
    text-align: left;
  }
  .view-editor .hint {
    margin-bottom: 8px;
  }
  .view-editor [aria-disabled="true"] {
    opacity: 0.4;
    cursor: default;
  }
  .view-editor details {
    border-top: 1px solid var(--line);
  }
  .view-editor summary {
    padding: 8px 0;
  }
  .view-editor summary .fault {
    margin-left: 0.5em;
  }
  .view-editor .entries {
    display: grid;
    grid-template-columns: repeat(2, minmax(0, 1fr));
    align-items: start;
    gap: 8px 14px;
    padding-bottom: 12px;
  }
  .view-editor .entries > :is(.wide, .long, p, .end:has(fieldset), .state:has(.long)) {
    grid-column: 1 / -1;
  }
  .view-editor .entries > :is(button, .tick) {
    min-height: var(--control);
    margin-top: 1.35em;
  }
  .view-editor legend {
    color: var(--text);
    font-size: 0.93em;
    font-weight: 600;
  }
  .view-editor .entry.wide:has(.number):not(.long) {
    --control: 2em;
    display: grid;
    grid-template-columns: minmax(0, 1fr) calc(50% - 7px);
    align-items: center;
    column-gap: 14px;
  }
  .view-editor .entry > label {
    display: block;
    color: var(--muted);
    font-size: 0.87em;
    line-height: 1.55;
  }
  .view-editor .entry :is(input, select, textarea) {
    display: block;
    width: 100%;
    text-overflow: ellipsis;
  }
  .view-editor .unit::before {
    content: "(";
  }
  .view-editor .unit::after {
    content: ")";
  }
  .view-editor .in-full {
    grid-column: 1 / -1;
    display: block;
    padding-top: 2px;
    color: var(--muted);
    font-size: 0.8em;
    overflow-wrap: anywhere;
  }
  .view-editor .caution {
    color: var(--warning);
    font-size: 0.87em;
  }
  .view-editor .end {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 4px;
  }
  .view-editor textarea.prose {
    font: inherit;
  }
  .view-editor .remarks {
    grid-column: 1 / -1;
  }
  .view-editor .remarks > * {
    margin: 3px 4px 0 0;
  }
  .view-editor .parts {
    grid-column: 1 / -1;
    display: grid;
    gap: 0.5em;
    align-content: start;
    justify-items: start;
    min-width: 0;
    margin: 0;
    padding: 0;
    border: 0;
  }
  .view-editor .parts > :not(button) {
    width: 100%;
  }
  /* One column of fields in half the form's width, and two in the whole. */
  .view-editor .state {
    --control: 2em;
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(min(100%, 9em), 1fr));
    align-items: start;
    gap: 4px 14px;
  }
  .view-editor .state > :is(.long, .wide, p, :has(.remarks > *)) {
    grid-column: 1 / -1;
  }
  .view-editor .state > .entries {
    grid-template-columns: inherit;
    gap: 4px 14px;
    padding-bottom: 4px;
  }
  .view-editor .state > button {
    justify-self: start;
  }
  .view-editor .state > .tick {
    min-height: var(--control);
    font-size: 0.93em;
  }
  .view-editor .state > .entry {
    display: grid;
    grid-template-columns: minmax(2.3em, auto) minmax(0, 1fr);
    align-items: center;
  }
  .view-editor .state > .entry > label {
    padding-right: 4px;
    color: var(--text);
    font-size: 0.93em;
    line-height: 1.15;
  }
  /* Under its symbol, which leaves the width to the number. */
  .view-editor .state > .entry .unit {
    display: block;
    color: var(--muted);
    font-size: 0.78em;
  }
  .view-editor .state > .entry .unit::before,
  .view-editor .state > .entry .unit::after {
    content: none;
  }

  .view-editor .number {
    position: relative;
    display: block;
  }
  .view-editor .number input {
    padding-inline: 0.4em 1.3em;
  }
  .view-editor .grip {
    position: absolute;
    inset: 1px 1px 1px auto;
    display: grid;
    place-content: center;
    width: 1.3em;
    border-radius: 0 6px 6px 0;
    color: var(--border);
    cursor: ew-resize;
    touch-action: pan-y;
  }
  .view-editor .grip::before {
    content: "";
    width: 0.9em;
    height: 0.55em;
    background: currentColor;
    clip-path: polygon(0 50%, 38% 0, 38% 100%, 0 50%, 100% 50%, 62% 0, 62% 100%, 100% 50%);
  }
  .view-editor .grip:is(:hover, :active) {
    background: var(--accent-soft);
    color: var(--accent);
  }
  .view-editor button.fault {
    justify-content: start;
    width: 100%;
    padding: 2px 4px;
    text-align: left;
    overflow-wrap: anywhere;
  }
  .view-editor .pending {
    position: sticky;
    bottom: calc(-1 * var(--gap));
  }
`;
