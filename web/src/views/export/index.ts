/** Take it away: a link, figures, numbers, a page, an embed snippet, the command line, and how to cite. */
import { css, html, nothing, type TemplateResult } from "lit";
import { guard } from "lit/directives/guard.js";
import { linkLimit, longLink, toFragment, type Settings } from "../../session/link.ts";
import { meshBytes, meshFileOf } from "../../engine/mesh-files.ts";
import { asComments, carriedBy, carriedBytes, canCarry } from "../../session/meshes.ts";
import type { Change } from "../../session/session.ts";
import { formatCount } from "../../kit/format.ts";
import { icon } from "../../kit/icons.ts";
import { View, type ViewDefinition } from "../../kit/view.ts";
import { savedPage } from "../../kit/files/saved-page.ts";
import type { Figure } from "../../kit/plot/figure.ts";
import { picker } from "../../kit/pickers.ts";
import { Delivery, type Parcel } from "../../kit/files/delivery.ts";
import { figuresIn, whenDrawn } from "./charts.ts";
import { filmFile } from "./film.ts";
import { csvFile, figureFile, stemOf, vtkFile } from "./files.ts";
import { sharedStyles } from "../../kit/files/shared-styles.ts";
import { citation, commandLine, elementSnippet, frameSnippet, problemFile } from "../../kit/files/texts.ts";

const ALL = -1;
const EXACT = -1;

const meshRefusal = `The mesh is too large for a link, which carries up to ${carriedBytes.link / 1000} kB.`;

class ExportView extends View {
  /** Counts the changes that matter here, which frames of playback do not. */
  private revision = 0;
  private readonly update = (): void => {
    this.revision++;
    this.requestRender();
  };
  private readonly delivery = new Delivery(this.update);
  private readonly choices = {
    figure: ALL,
    titled: true,
    run: 0,
    comments: true,
    frame: 0,
    controls: "playback",
    bibtex: 0,
    frames: 100,
  };
  private settings: Settings | undefined;
  private asked = 0;
  private filming: { controller: AbortController; share: number } | undefined;
  /** The section that shows the receipt. */
  private sender = "";

  protected override changed(changes: ReadonlySet<Change>): void {
    // A link to a moving picture would change under the hand that selects it.
    if (this.session.playback.playing && [...changes].every((change) => change === "frame" || change === "playback"))
      return;
    const asked = ++this.asked;
    void this.host.settings().then((settings) => {
      if (asked !== this.asked) return;
      this.settings = settings;
      this.update();
    });
  }

  protected override disposed(): void {
    this.filming?.controller.abort();
  }

  protected render(): unknown {
    return guard([this.revision], () => this.panel());
  }

  private panel(): TemplateResult {
    const sections: [string, unknown][] = [
      ["Link", this.link()],
      ["Figures", this.figures()],
      ["Film", this.film()],
      ["Numbers", this.numbers()],
      ["Files", this.files()],
    ];
    const folded: [string, unknown][] = [
      ["Embed in a page", this.embed()],
      ["Command line", this.command()],
      ["How to cite", this.cite()],
    ];
    const receipt = (title: string) => (this.sender === title ? this.delivery.receipt() : nothing);
    const pending = html`<p class="note warning">
      Your latest edits have a fault. What is shared here is the last valid problem, without them.
    </p>`;
    return html`${this.session.draft.pending ? pending : nothing}${sections.map(
      ([title, body]) =>
        html`<section class="stack">
          <h3>${title}</h3>
          ${body} ${receipt(title)}
        </section>`,
    )}
    ${folded.map(
      ([title, body]) =>
        html`<details>
          <summary>${title}</summary>
          <div class="stack">${body}</div>
        </details>`,
    )}`;
  }

  private choose(patch: Partial<ExportView["choices"]>): void {
    Object.assign(this.choices, patch);
    this.update();
  }

  private button(section: string, label: string, make: () => Parcel | Promise<Parcel>): TemplateResult {
    const send = (): void => {
      this.sender = section;
      void this.delivery.send(make);
    };
    return html`<button @click=${send}>${icon("download")} ${label}</button>`;
  }

  private tick(key: "titled" | "comments", label: string): TemplateResult {
    const toggle = () => this.choose({ [key]: !this.choices[key] });
    return html`<label class="small"
      ><input type="checkbox" .checked=${this.choices[key]} @change=${toggle} />${label}</label
    >`;
  }

  private get meshFitsLink(): boolean {
    return canCarry(this.session.problems, carriedBytes.link);
  }

  private link(): unknown {
    const address = this.host.address();
    const link = `${address ?? ""}#${toFragment(this.settings ?? {})}`;
    const local = address !== undefined && !/^https?:\/\/(?!localhost[:/]|127\.|\[::1\])/.test(address);
    const offer = this.button("Link", "Save as a page instead", () => this.page());
    const length = `This link has ${formatCount(link.length)} characters`;
    const refusal = this.meshFitsLink
      ? link.length > linkLimit.characters && `${length}, too many to open.`
      : meshRefusal;
    if (refusal)
      return html`<p class="note warning">${refusal}</p>
        <p>${offer}</p>`;
    let remark = "It restores the problem, the runs, the time and the view.";
    if (local) remark += " It works on this computer only: for others, save a page.";
    if (!address) remark = "This figure is part of another page. Put this after the address of any bnlab page.";
    return html`${this.delivery.copyBox("Link to this view", this.settings ? link : "", 3)}
    ${
      link.length > longLink
        ? html`<p class="note warning">${length}, and mail or chat programs may cut it.</p>
            <p>${offer}</p>`
        : html`<p class="muted small">${remark}</p>`
    }`;
  }

  /** The one that was chosen, or else all. */
  private chosen(figures: Figure[], index = this.choices.figure): Figure[] {
    return index in figures ? [figures[index]] : figures;
  }

  private figures(): unknown {
    const { choices } = this;
    const figures = figuresIn(this.host.front());
    const names = figures.map(
      ({ title, subtitle = "" }, i) =>
        [i, /^Phase/.test(subtitle) ? `${title}, ${subtitle.slice(0, 7)}` : title] as const,
    );
    const make = (format: "svg" | "png") => () =>
      figureFile(this.session, this.chosen(figuresIn(this.host.front())), format, choices.titled);
    return html`<div class="line" @focusin=${this.update} @pointerenter=${this.update}>
        ${picker<number>("Chart", [[ALL, "All of this tab"], ...names], choices.figure in figures ? choices.figure : ALL, (figure) => this.choose({ figure }))}
        ${this.button("Figures", "SVG", make("svg"))} ${this.button("Figures", "PNG", make("png"))}
      </div>
      ${this.tick("titled", "With the problem’s title")}`;
  }

  /** Of the views that are in front now, whatever comes before them while it is made. */
  private async shoot(kind: "video" | "gif"): Promise<Parcel> {
    const filming = (this.filming = { controller: new AbortController(), share: 0 });
    const { signal } = filming.controller;
    const onProgress = (done: number) => {
      filming.share = done;
      this.update();
    };
    onProgress(0);
    const { frames, titled, figure } = this.choices;
    const roots = this.host.front(signal);
    const figures = async () => {
      await whenDrawn(roots, signal);
      signal.throwIfAborted();
      return this.chosen(figuresIn(roots), figure);
    };
    try {
      return await filmFile(this.session, { kind, frames, titled, signal, onProgress, figures });
    } catch (error) {
      // The reason stands in this panel, which may have been closed since.
      if (!signal.aborted) this.host.open(share.id);
      throw error;
    } finally {
      filming.controller.abort();
      this.filming = undefined;
    }
  }

  private film(): unknown {
    const { filming } = this;
    if (filming) {
      return html`<div class="row">
        <progress aria-label="Making the film" .value=${filming.share}></progress>
        <button @click=${() => filming.controller.abort()}>Cancel</button>
      </div>`;
    }
    const counts = [25, 50, 100, 250].map((count) => [count, String(count)] as const);
    return html`<div class="line">
      ${picker<number>("Frames", counts, this.choices.frames, (frames) => this.choose({ frames }))}
      ${this.button("Film", "Video", () => this.shoot("video"))} ${this.button("Film", "GIF", () => this.shoot("gif"))}
    </div>`;
  }

  private numbers(): unknown {
    const { session, choices } = this;
    const sources = session.runs.map(({ label }, index): [number, string] => [index, label]);
    if (session.exact) sources.push([EXACT, "Exact solution"]);
    const chosen = sources.some(([index]) => index === choices.run) ? choices.run : 0;
    const make = () =>
      csvFile(session, session.runs[Math.max(0, chosen)], {
        exact: chosen === EXACT,
        comments: choices.comments,
        figures: figuresIn(this.host.front()),
      });
    return html`<div class="line">
        ${picker("From", sources, chosen, (run) => this.choose({ run }))} ${this.button("Numbers", "CSV", make)}
        ${session.plane ? this.button("Numbers", "VTK", () => vtkFile(session, session.runs[chosen])) : nothing}
      </div>
      ${this.tick("comments", "Version and problem in two # lines at the top")}`;
  }

  private files(): unknown {
    const { session } = this;
    const problem = () => ({
      name: `${stemOf(session)}.json`,
      content: problemFile(session.problem, session.lab),
    });
    const name = meshFileOf(session.problem);
    const mesh = (file: string) => () => ({ name: file, content: new Blob([meshBytes(file)?.slice() ?? ""]) });
    return html`<div class="row">
        ${this.button("Files", "Save as a page", () => this.page())} ${this.button("Files", "Problem file", problem)}
        ${name ? this.button("Files", "Mesh file", mesh(name)) : nothing}
      </div>
      ${canCarry([session.problem], carriedBytes.file) ? nothing : html`<p class="note warning">The mesh is too large for a problem file. Keep the two together.</p>`}
      <p class="muted small">The page is one file that opens on this view, offline: ready to mail or to upload.</p>`;
  }

  private async page(): Promise<Parcel> {
    const { problem, preset } = this.session;
    const attributes = await this.host.settings();
    const meshes = asComments(carriedBy(this.session.problems, carriedBytes.page));
    const content = savedPage({
      title: this.session.title ?? "bnlab",
      problem: preset && !meshes ? undefined : problem,
      meshes,
      attributes,
    });
    return { name: `${stemOf(this.session)}.html`, content };
  }

  private embed(): unknown {
    if (!this.meshFitsLink)
      return html`<p class="muted small">
        The mesh is too large for a snippet. Give the element a problem file as its <code>src</code>.
      </p>`;
    const { frame, controls } = this.choices;
    const { tab, ...rest } = this.settings ?? {};
    // With few controls there are no tabs to choose from, so the tab in front is named as the view.
    const settings = {
      ...rest,
      ...(tab && (controls === "full" ? { tab } : { views: `${this.session.plane ? "map" : "tube"},${tab}` })),
      controls,
    };
    const address = this.host.address();
    const script = document.querySelector<HTMLScriptElement>('script[src*="bn-lab.js"]')?.src;
    const hosted = script?.startsWith("http") ? script : undefined;
    // A page with the script inside it is its own frame; the site has a bare page for the purpose.
    const page = address?.startsWith("http") ? (hosted ? new URL("embed.html", address).href : address) : undefined;
    const snippet = frame
      ? frameSnippet(settings, page ?? "bnlab.html", this.session.title ?? "bnlab")
      : elementSnippet(settings, hosted ?? "bn-lab.js");
    const missing = frame ? !page && "bnlab.html" : !hosted && "bn-lab.js";
    return html`<div class="row">
        ${picker(
          "As",
          [
            [0, "Script"],
            [1, "Iframe"],
          ],
          frame,
          (chosen) => this.choose({ frame: chosen }),
        )}
        ${picker(
          "Controls",
          ["playback", "full", "none"].map((name) => [name, name] as const),
          controls,
          (chosen) => this.choose({ controls: chosen }),
        )}
      </div>
      ${this.delivery.copyBox("Embed snippet", snippet, 5)}
      <p class="muted small">
        ${missing ? `Put ${missing} beside your page. ` : ""}Where scripts are stripped, as in Canvas, use the iframe.
      </p>`;
  }

  private command(): unknown {
    const { runs, preset, presetProblem, time } = this.session;
    const base = preset && presetProblem ? { name: preset, numerics: presetProblem.numerics } : undefined;
    const commands = runs.map(({ problem, spec }, index) =>
      commandLine(this.session.lab, problem, time, spec.pinned ? undefined : base).replace(
        "result.csv",
        runs.length > 1 ? `result-${index + 1}.csv` : "$&",
      ),
    );
    return html`${this.delivery.copyBox("Command line", commands.join("\n"), 4)}
      <p class="muted small">Repeats each run up to the time shown or, from t = 0, to the end.</p>`;
  }

  private cite(): unknown {
    const { bibtex } = this.choices;
    const { source } = this.session.problem;
    return html`${picker(
      "Format",
      [
        [0, "Text"],
        [1, "BibTeX"],
      ],
      bibtex,
      (chosen) => this.choose({ bibtex: chosen }),
    )}
    ${this.delivery.copyBox("Citation", citation(this.session.lab.version, bibtex === 1), 7)}
    ${source ? html`<p class="muted small">Source named in the problem: ${source}</p>` : nothing}`;
  }
}

export const share: ViewDefinition = {
  id: "export",
  title: "Share",
  place: "side",
  icon: "share",
  styles: css`
    ${sharedStyles}
    .view-export .stack {
      gap: 6px;
      padding-bottom: 14px;
    }
    .view-export details {
      border-top: 1px solid var(--line);
    }
    .view-export summary {
      padding: 8px 0;
    }
    .view-export .line {
      display: flex;
      gap: 6px;
    }
    .view-export .line :is(label, select) {
      flex: 1;
      min-width: 0;
      text-overflow: ellipsis;
    }
    .view-export .line select {
      width: 0;
    }
  `,
  create: (host, root) => new ExportView(host, root),
};
