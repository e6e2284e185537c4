import { html, nothing, type TemplateResult } from "lit";

/** A table that scrolls on its own, by keyboard too, where the page is narrow. `bodies` are its `tbody` elements. */
export function table(
  label: string,
  headings: readonly unknown[],
  bodies: unknown,
  { kind = "", caption }: { kind?: string; caption?: unknown } = {},
): TemplateResult {
  return html`<div class="scroll" tabindex="0" role="group" aria-label=${label}>
    <table class=${kind}>
      ${
        caption
          ? html`<caption>
              ${caption}
            </caption>`
          : nothing
      }
      <thead>
        <tr>
          ${headings.map((heading) => html`<th scope="col">${heading}</th>`)}
        </tr>
      </thead>
      ${bodies}
    </table>
  </div>`;
}

/** A row with its heading. */
export const row = (heading: unknown, cells: readonly unknown[], kind = ""): TemplateResult =>
  html`<tr class=${kind}>
    <th scope="row">${heading}</th>
    ${cells.map((cell) => html`<td>${cell}</td>`)}
  </tr>`;

export const body = (rows: unknown, kind = ""): TemplateResult =>
  html`<tbody class=${kind}>
    ${rows}
  </tbody>`;
