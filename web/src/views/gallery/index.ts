import { css, html, nothing } from "lit";
import { guard } from "lit/directives/guard.js";
import { withNumerics } from "../../session/numerics.ts";
import type { Sketches } from "../../engine/jobs/sketches.ts";
import type { FullProblem, PresetInfo } from "../../engine/types.ts";
import { View, type ViewDefinition } from "../../kit/view.ts";
import { search } from "./search.ts";
import { sketch } from "./sketch.ts";
import { thumbnail } from "./thumbnail.ts";

/** The presets with the best pictures, on which the gallery opens. */
const highlights = ["forward-step", "shock-bubble", "wedge", "prism", "cavity-collapse", "rayleigh-taylor"];

/** A search sketches no more than its first results, since each is a run. */
const mostSketchedResults = 8;

class Gallery extends View {
  private readonly presets = this.session.lab.presets();
  private readonly groups = [...new Set(this.presets.map(({ group }) => group))];
  private readonly firstOpen = this.presets.find(({ name }) => name === this.session.preset)?.group ?? this.groups[0];
  private readonly highlights = highlights.flatMap((name) => this.presets.filter((preset) => preset.name === name));
  private sketches: Sketches = {};
  private readonly sketched = new Set<string>();
  private query = "";
  private typing: ReturnType<typeof setTimeout> | undefined;
  /** Choosing a preset must not lose a problem of one's own. */
  private own: FullProblem | undefined;

  protected override shown(): void {
    this.sketch([...this.highlights, ...this.inGroup(this.firstOpen)]);
  }

  protected override hidden(): void {
    clearTimeout(this.typing);
  }

  private inGroup(title: string): PresetInfo[] {
    return this.presets.filter(({ group }) => group === title);
  }

  /** Each once, when it is first shown. */
  private sketch(presets: PresetInfo[]): void {
    const names = [...new Set(presets.map(({ name }) => name))].filter((name) => !this.sketched.has(name));
    if (names.length === 0) return;
    for (const name of names) this.sketched.add(name);
    const show = (sketches: Sketches) => {
      this.sketches = { ...this.sketches, ...sketches };
      this.requestRender();
    };
    this.session.job("sketchPresets", names, { onProgress: show }).then(show, () => undefined);
  }

  protected render() {
    const { own, session, query } = this;
    const found = query ? search(this.presets, query) : undefined;
    // A key may come before the query is rendered. Escape empties the box before it closes the panel.
    const press = (event: KeyboardEvent): void => {
      if (!this.query) return;
      const best = event.key === "Enter" && search(this.presets, this.query).at(0);
      if (best) this.choose(best.name);
      if (event.key !== "Escape") return;
      event.preventDefault();
      this.find(((event.target as HTMLInputElement).value = ""));
    };
    return html`<input
        type="search"
        aria-label="Search the problems"
        placeholder="Search ${this.presets.length} problems"
        @input=${(event: Event) => this.find((event.target as HTMLInputElement).value)}
        @keydown=${press}
      />
      ${own && session.preset ? html`<button class="own" @click=${() => session.setProblem(own)}>Back to your own problem</button>` : nothing}
      <p class="muted small" aria-live="polite">
        ${found ? (found.length > 0 ? `${found.length} found` : "No problem has all of these words.") : nothing}
      </p>
      ${guard([session.preset, this.sketches, query], () => (found ? this.list(found) : this.shelves()))}`;
  }

  private find(query: string): void {
    this.query = query.trim();
    clearTimeout(this.typing);
    if (this.query)
      this.typing = setTimeout(() => this.sketch(search(this.presets, query).slice(0, mostSketchedResults)), 400);
    this.requestRender();
  }

  private shelves() {
    const highlight = (preset: PresetInfo) =>
      html`<button
        class="quiet"
        value=${preset.name}
        title=${preset.description}
        aria-current=${this.session.preset === preset.name}
        @click=${() => this.choose(preset.name)}
      >
        ${this.picture(preset)}${preset.title}
      </button>`;
    const group = (title: string) => {
      const presets = this.inGroup(title);
      return html`<details ?open=${title === this.firstOpen} @toggle=${() => this.sketch(presets)}>
        <summary>${title} <span class="muted small">${presets.length}</span></summary>
        ${this.list(presets)}
      </details>`;
    };
    return html`<div class="highlights" role="group" aria-label="Highlights">${this.highlights.map(highlight)}</div>
      ${this.groups.map(group)}`;
  }

  private list(presets: PresetInfo[]) {
    return html`<ul>
      ${presets.map((preset) => this.entry(preset))}
    </ul>`;
  }

  private picture({ name, dimensions }: PresetInfo) {
    const end = this.sketches[name];
    return guard([name, end], () =>
      end && dimensions > 1 ? thumbnail(this.session.lab, name, end) : sketch(end?.fields),
    );
  }

  private choose(name: string): void {
    const { session } = this;
    if (!session.preset) this.own = session.problem;
    session.playback.reset();
    session.setComparisons(session.comparisons.filter(({ finer }) => !finer));
    const { scheme } = session.problem.numerics;
    const gesture = `choose ${name}`;
    session.setProblem(name, gesture);
    // The other runs keep their schemes, so the first must too, or a scheme would be compared with itself.
    const { problem, comparisons } = session;
    if (comparisons.length > 0) session.setProblem(withNumerics(problem, { scheme }), gesture);
    this.host.announce(`${session.problem.title ?? name} is loaded.`);
    this.host.reveal();
  }

  private entry(preset: PresetInfo) {
    const { name, title, description, source } = preset;
    const current = this.session.preset === name;
    return html`<li class=${current ? "current" : ""}>
      ${this.picture(preset)}
      <div>
        <button aria-current=${current} data-preset=${name} @click=${() => this.choose(name)}>${title}</button>
        <p>${description}</p>
        <p class="muted source"><code>${name}</code> ${source}</p>
      </div>
    </li>`;
  }
}

const styles = css`
  .view-gallery input {
    width: 100%;
    margin-block: 4px 8px;
  }
  .view-gallery .highlights {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(9em, 1fr));
    margin: 0 -6px 8px;
  }
  .view-gallery .highlights button {
    flex-direction: column;
    justify-content: start;
    padding: 4px 6px;
    font-size: 0.82em;
    line-height: 1.25;
  }
  .view-gallery .highlights [aria-current="true"] {
    background: var(--accent-soft);
  }
  .view-gallery .highlights button .sketch {
    width: 100%;
    max-height: none;
    aspect-ratio: 2;
    object-fit: cover;
  }
  .view-gallery [value="wedge"] .sketch {
    object-position: bottom;
  }
  .view-gallery .own {
    margin-bottom: 8px;
  }
  .view-gallery details {
    border-top: 1px solid var(--line);
  }
  .view-gallery summary {
    padding: 8px 0;
  }
  .view-gallery ul {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(min(100%, 20em), 1fr));
    gap: 2px;
    margin: 0 -6px 8px;
    padding: 0;
    list-style: none;
  }
  .view-gallery li {
    position: relative;
    display: grid;
    grid-template-columns: 5em minmax(0, 1fr);
    gap: 10px;
    padding: 6px;
    border-radius: 8px;
  }
  .view-gallery li:hover {
    background: var(--sunken);
  }
  .view-gallery li.current {
    background: var(--accent-soft);
  }
  .view-gallery .sketch {
    margin-top: 3px;
    border: 1px solid var(--line);
    border-radius: 6px;
    background: var(--surface);
    fill: none;
    stroke: var(--phase1);
    stroke-width: 1.6;
    stroke-linejoin: round;
  }
  .view-gallery canvas.sketch {
    width: 100%;
    max-height: 5em;
    object-fit: contain;
  }
  .view-gallery .sketch .u2 {
    stroke: var(--phase2);
  }
  .view-gallery li button,
  .view-gallery li button:hover {
    min-height: 1.65em;
    padding: 0;
    border: 0;
    background: none;
    font-weight: 600;
    text-align: left;
  }
  /* The whole entry is the button's target. */
  .view-gallery li button::after {
    content: "";
    position: absolute;
    inset: 0;
  }
  .view-gallery li p {
    font-size: 0.82em;
    line-height: 1.35;
  }
  /* An entry is cut short until it is chosen. */
  .view-gallery li:not(.current) p {
    display: -webkit-box;
    overflow: hidden;
    -webkit-box-orient: vertical;
    -webkit-line-clamp: 2;
  }
  .view-gallery li:not(.current) p.source {
    -webkit-line-clamp: 1;
  }
  .view-gallery .source {
    margin-top: 3px;
  }
  .view-gallery code {
    margin-right: 0.3em;
    color: var(--text);
    white-space: nowrap;
  }
`;

export const gallery: ViewDefinition = {
  id: "gallery",
  title: "Problems",
  place: "side",
  icon: "gallery",
  styles,
  create: (host, root) => new Gallery(host, root),
};
