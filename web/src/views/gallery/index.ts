import { css, html, nothing } from "lit";
import { guard } from "lit/directives/guard.js";
import { withNumerics } from "../../session/numerics.ts";
import type { Sketches } from "../../engine/jobs/sketches.ts";
import type { FullProblem, PresetInfo } from "../../engine/types.ts";
import { View, type ViewDefinition } from "../../kit/view.ts";
import { sketch } from "./sketch.ts";
import { thumbnail } from "./thumbnail.ts";

class Gallery extends View {
  private readonly presets = this.session.lab.presets();
  private readonly groups = [...new Set(this.presets.map(({ group }) => group))];
  private readonly firstOpen = this.presets.find(({ name }) => name === this.session.preset)?.group ?? this.groups[0];
  private sketches: Sketches = {};
  private readonly sketched = new Set<string>();
  /** Choosing a preset must not lose a problem of one's own. */
  private own: FullProblem | undefined;

  protected override shown(): void {
    this.sketchGroup(this.firstOpen);
  }

  /** Once, when it is first opened. */
  private sketchGroup(title: string): void {
    if (this.sketched.has(title)) return;
    this.sketched.add(title);
    const show = (sketches: Sketches) => {
      this.sketches = { ...this.sketches, ...sketches };
      this.requestRender();
    };
    const names = this.presets.flatMap(({ name, group }) => (group === title ? name : []));
    this.session.job("sketchPresets", names, { onProgress: show }).then(show, () => undefined);
  }

  protected render() {
    const { own, session } = this;
    const group = (title: string) => {
      const presets = this.presets.filter(({ group }) => group === title);
      return html`<details ?open=${title === this.firstOpen} @toggle=${() => this.sketchGroup(title)}>
        <summary>${title} <span class="muted small">${presets.length}</span></summary>
        <ul>
          ${presets.map((preset) => this.entry(preset))}
        </ul>
      </details>`;
    };
    return html`${own && session.preset ? html`<button class="own" @click=${() => session.setProblem(own)}>Back to your own problem</button>` : nothing}
    ${guard([session.preset, this.sketches], () => this.groups.map(group))}`;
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

  private entry({ name, title, description, source, dimensions }: PresetInfo) {
    const end = this.sketches[name];
    const current = this.session.preset === name;
    return html`<li class=${current ? "current" : ""}>
      ${guard([end !== undefined], () => (end && dimensions === 2 ? thumbnail(this.session.lab, name, end) : sketch(end?.fields)))}
      <div>
        <button aria-current=${current} data-preset=${name} @click=${() => this.choose(name)}>${title}</button>
        <p>${description}</p>
        <p class="muted source"><code>${name}</code> ${source}</p>
      </div>
    </li>`;
  }
}

const styles = css`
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
