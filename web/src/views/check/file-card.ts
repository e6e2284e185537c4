/** One file: what was read, a menu for each column, and what is wrong with it. */
import { html, nothing, type TemplateResult } from "lit";
import type { Cause } from "../../engine/check-types.ts";
import type { ShownFile } from "../../engine/jobs/check.ts";
import type { Issue } from "../../engine/types.ts";
import { formatCount, formatNumber } from "../../kit/format.ts";
import { icon } from "../../kit/icons.ts";
import { menu } from "../../kit/menus.ts";

export interface CardActions {
  setColumns(list: string): void;
  apply(remedy: NonNullable<Cause["remedy"]>): void;
  remove(): void;
}

export interface Card {
  name: string;
  /** Missing until the file has been read. */
  result?: ShownFile;
  /** The user's choice, which the result may not have caught up with. */
  columns?: string;
  swatch?: unknown;
}

const stems: Partial<Record<string, string>> = {
  "-": "Not used",
  x: "x, position",
  time: "t, time",
  alpha: "α#, volume fraction",
  rho: "ρ#, density",
  u: "u#, velocity",
  p: "p#, pressure",
  e: "e#, internal energy",
  etot: "E#, total energy",
  evol: "ρ#e#, internal energy per volume",
  rhou: "ρ#u#",
  rhoE: "ρ#E#",
  alpharho: "α#ρ#",
  alpharhou: "α#ρ#u#",
  alpharhoE: "α#ρ#E#",
};

function roleTitle(role: string): string {
  return (
    stems[role.replace(/\d$/, "")]?.replaceAll("#", role.endsWith("1") ? "₁" : role.endsWith("2") ? "₂" : "") ?? role
  );
}

/** Gives `role` to one column, and takes it from any other. */
export function withRole(roles: readonly string[], column: number, role: string): string {
  return roles.map((old, k) => (k === column ? role : old === role ? "-" : old)).join();
}

function sentence({ path, message }: Issue): string {
  const text = path ? `${path}: ${message}` : message;
  return text.charAt(0).toUpperCase() + text.slice(1).replace(/\.?$/, ".");
}

function columnMenus({ columns }: ShownFile, roles: string[], known: readonly string[], actions: CardActions) {
  const choices = [...new Set([...known, ...roles])].map((role) => [role, roleTitle(role)] as const);
  return html`<div class="menus">
    ${columns.map(({ name, first, last }, k) => {
      const title = name || `Column ${k + 1}`;
      return html`<div class="menu ${roles[k] === "-" ? "unused" : ""}">
        <code title=${title}>${title}</code>
        ${menu(`What ${title} holds`, choices, roles[k], (role) => actions.setColumns(withRole(roles, k, role)))}
        <span class="muted small">${formatNumber(first ?? NaN, 3)} … ${formatNumber(last ?? NaN, 3)}</span>
      </div>`;
    })}
  </div>`;
}

function causeNote({ message, remedy }: Cause, actions: CardActions) {
  const label = remedy?.columns ? "Swap them" : "Change the problem";
  return html`<div class="note warning row cause">
    <span>${message}</span>
    ${remedy ? html`<button class="chip" @click=${() => actions.apply(remedy)}>${label}</button>` : nothing}
  </div>`;
}

function verdictNote({ verdict }: ShownFile) {
  return verdict
    ? html`<p class="note verdict ${verdict.code === "sound" ? "" : "warning"}">${verdict.message}</p>`
    : nothing;
}

function issueNote(issue: Issue) {
  return issue.code === "columns"
    ? html`<p class="note">
        ${sentence(issue)} Choose what each column holds: at least one field, and x unless the rows are equal cells.
      </p>`
    : html`<p class="note error" role="alert">${sentence(issue)}</p>`;
}

function details(result: ShownFile, chosen: string | undefined, known: readonly string[], actions: CardActions) {
  const roles = chosen?.split(",") ?? result.columns.map(({ role }) => role);
  const used = result.columns.flatMap(({ name }, k) =>
    roles[k] === "-" ? [] : [name && name !== roles[k] ? `${roles[k]} = ${name}` : roles[k]],
  );
  // Once the user has been asked, the menus stay open while the answers come in.
  const open = chosen !== undefined || result.issues?.some(({ code }) => code === "columns");
  return html`${result.issues?.map(issueNote)} ${result.causes.map((cause) => causeNote(cause, actions))}
  ${verdictNote(result)}
  ${
    roles.length > 0
      ? html`<details ?open=${open}>
          <summary>Columns <span class="muted small mapping">${used.join(", ")}</span></summary>
          ${columnMenus(result, roles, known, actions)}
        </details>`
      : nothing
  }
  ${result.notices.map((notice) => html`<p class="muted small">${sentence(notice)}</p>`)}`;
}

export function fileCard(
  { name, result, columns, swatch }: Card,
  known: readonly string[],
  actions: CardActions,
): TemplateResult {
  const rows = result?.cells ? `${formatCount(result.cells)} ${result.cells === 1 ? "row" : "rows"}; ` : "";
  return html`<section class="card stack file-card" aria-label=${name}>
    <div class="row heading">
      ${swatch}
      <h3>${name}</h3>
      <span class="muted small">${result ? rows + result.format : ""}</span>
      <button class="quiet icon push" title="Remove" aria-label="Remove ${name}" @click=${() => actions.remove()}>
        ${icon("close")}
      </button>
    </div>
    ${result ? details(result, columns, known, actions) : nothing}
  </section>`;
}
