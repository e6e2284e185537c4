/** The editor: the problem as a form or as JSON, with undo, open and save. */
import { html, nothing, type TemplateResult } from "lit";
import { guard } from "lit/directives/guard.js";
import { live } from "lit/directives/live.js";
import { meshFileOf } from "../../engine/mesh-files.ts";
import { messageOf } from "../../engine/messages.ts";
import type { Issue } from "../../engine/types.ts";
import { readLoosely } from "../../session/draft.ts";
import { renamed, takeMeshes } from "../../session/meshes.ts";
import { describeIssues, type Change } from "../../session/session.ts";
import { spaceOf } from "../../session/slice.ts";
import { icon, iconButton, type IconName } from "../../kit/icons.ts";
import { View, type ViewDefinition } from "../../kit/view.ts";
import { Delivery, fileStem } from "../../kit/files/delivery.ts";
import { meshComments, problemFile } from "../../kit/files/texts.ts";
import { Fields } from "./fields.ts";
import { acceptDrops, dropped, isMeshFile, readText } from "./files.ts";
import { Form } from "./form.ts";
import { locate } from "../../session/json.ts";
import { keepAcrossReloads } from "./keeping.ts";
import { onMesh, readMesh } from "./mesh.ts";
import { newProblems } from "./new-problem.ts";
import { styles } from "./styles.ts";

class EditorView extends View {
  /** Counts the editor's own changes: playback asks for a rendering on every frame, and changes nothing here. */
  private revision = 0;
  private readonly update = (): void => {
    this.revision++;
    this.requestRender();
  };
  private readonly draft = this.session.draft;
  private readonly fields = new Fields(this.draft, {
    update: this.update,
    space: () => spaceOf(this.session.problem),
    // At the start every solution is its initial state, and a drag would show nothing of the waves.
    dragStarted: () => {
      if (this.session.playback.status === "ready" && this.session.exact) this.session.playback.seek(Infinity);
    },
  });
  private readonly form = new Form(this.fields, this.session, this.update);
  private readonly delivery = new Delivery(this.update);
  private json = false;
  private offersNew = false;
  private refusal = "";

  protected override changed(changes: ReadonlySet<Change>): void {
    if (changes.has("draft")) this.revision++;
  }

  protected override rendered(): void {
    const files = dropped.get(this.host)?.files;
    dropped.set(this.host, { wake: this.update });
    if (files) void this.open(files);
  }

  protected override disposed(): void {
    this.fields.dispose();
  }

  protected render(): unknown {
    return guard([this.revision, this.session.problem], () => this.panel());
  }

  private panel(): TemplateResult {
    const { draft } = this;
    // Text that is not JSON has no form, and the form of another problem must not stand in for it.
    this.json ||= draft.textIsFaulty;
    const form = draft.textIsFaulty ? nothing : this.form.render();
    const mode = (json: boolean, name: string) =>
      html`<button
        aria-pressed=${this.json === json}
        ?disabled=${!json && draft.textIsFaulty}
        @click=${() => this.act(() => (this.json = json))}
      >
        ${name}
      </button>`;
    const tool = (name: IconName, label: string, action: () => unknown, enabled = true) =>
      iconButton(name, label, () => this.act(action), enabled);
    return html`<div class="stack">
      <div class="tools">
        <div class="modes" role="group" aria-label="Edit as">${mode(false, "Form")}${mode(true, "JSON")}</div>
        ${tool("undo", "Undo", () => draft.undo(), draft.history.canUndo || draft.typed.size > 0)}
        ${tool("redo", "Redo", () => draft.redo(), draft.history.canRedo)}
        <button class="quiet new" aria-label="New problem" aria-expanded=${this.offersNew} @click=${this.toggleNew}>
          New
        </button>
        ${tool("open", "Open a problem file", () => this.root.querySelector<HTMLElement>(".tools [type=file]")?.click())}
        ${tool("download", "Save the problem file", () => this.save())}
        <input type="file" accept=".json,.jsonc,.txt,.msh,application/json" multiple hidden @change=${this.pick} />
      </div>
      ${this.offersNew ? this.starts() : nothing}
      ${this.refusal ? html`<p class="note error" role="alert">${this.refusal}</p>` : nothing}
      ${this.delivery.receipt()}
      <div ?hidden=${this.json}>${form} ${this.fields.remarks("")}</div>
      ${this.json ? this.text() : nothing} ${this.status()}
    </div>`;
  }

  private toggleNew(): void {
    this.act(() => (this.offersNew = !this.offersNew));
  }

  private starts(): TemplateResult {
    const start = ({ name, problem }: (typeof newProblems)[number]): void => {
      this.toggleNew();
      this.session.playback.reset();
      this.draft.setText(this.session.lab.format(problem));
      this.root.querySelector<HTMLElement>(".new")?.focus();
      this.host.announce(`A new ${name.toLowerCase()} is open.`);
    };
    return html`<div class="starts" role="group" aria-label="Start from">
      ${newProblems.map(
        (one) =>
          html`<button
            aria-label="New ${one.name.toLowerCase()}"
            aria-description=${one.about}
            @click=${() => start(one)}
          >
            ${icon("plus")} <b>${one.name}</b> <span class="muted small">${one.about}</span>
          </button>`,
      )}
    </div>`;
  }

  private text(): TemplateResult {
    const { draft } = this;
    const type = (event: Event): void =>
      this.act(() => draft.setText((event.target as HTMLTextAreaElement).value, "text"));
    const reveal = (issue: Issue): void => {
      const area = this.root.querySelector<HTMLTextAreaElement>(".json");
      const at = locate(draft.text, issue);
      area?.setSelectionRange(at, at + 1);
      area?.focus();
    };
    return html`<textarea
        class="json"
        rows="20"
        spellcheck="false"
        aria-label="The problem as JSON"
        aria-invalid=${draft.issues.length > 0}
        aria-describedby="edit-json-faults"
        .value=${live(draft.text)}
        @input=${type}
        @blur=${() => draft.history.endGesture()}
      ></textarea>
      <div id="edit-json-faults" aria-live="polite">
        ${draft.issues.map(
          (issue) =>
            html`<button class="quiet fault" title="Show the place" @click=${() => reveal(issue)}>
              ${describeIssues([issue])}
            </button>`,
        )}
        ${draft.notices.map((notice) => html`<p class="muted small">${describeIssues([notice])}</p>`)}
      </div>`;
  }

  /** Says that the figures lag behind the form, and shows any fault that found no field. */
  private status(): unknown {
    const { draft, fields } = this;
    if (!draft.pending) return nothing;
    const homeless = this.json ? [] : fields.faults.filter((issue) => !fields.placed.has(issue));
    return html`<p class="note warning pending" role="status">
      Not applied yet. The figures show the last valid problem. ${describeIssues(homeless)}
    </p>`;
  }

  private act(action: () => unknown): void {
    this.refusal = "";
    this.delivery.clear();
    action();
    this.update();
  }

  private pick(event: Event): void {
    const input = event.target as HTMLInputElement;
    if (input.files?.length) void this.open([...input.files]);
    input.value = "";
  }

  /** A problem, a mesh for the present problem, or the two together. */
  private async open(files: File[]): Promise<void> {
    const { lab, playback } = this.session;
    const [mesh, problem] = [files.find(isMeshFile), files.find((file) => !isMeshFile(file))];
    try {
      let text = problem ? takeMeshes(lab, await readText(problem, lab)) : "";
      if (mesh) {
        const name = await readMesh(lab, mesh);
        const named = meshFileOf(readLoosely(lab, text));
        const old = problem ? readLoosely(lab, text) : this.draft.value;
        if (named !== undefined) text = renamed(text, named, name);
        else if (old !== undefined || !problem) text = lab.format(onMesh(lab, old, name));
        playback.reset();
      }
      this.act(() => this.draft.setText(text));
      this.host.announce(`${(problem ?? files[0]).name} ${this.draft.pending ? "has faults" : "is open"}.`);
    } catch (error) {
      this.act(() => (this.refusal = messageOf(error)));
    }
  }

  /** Work with faults is saved as it stands, so that none is lost. */
  private save(): void {
    const { draft, session } = this;
    const unfinished = draft.unfinishedFile;
    const content =
      unfinished === undefined ? problemFile(session.problem, session.lab) : unfinished + meshComments(draft.value);
    void this.delivery.send(() => ({ name: `${session.preset ?? fileStem(session.problem.title)}.json`, content }));
  }
}

export const editor: ViewDefinition = {
  id: "editor",
  title: "Edit",
  place: "side",
  icon: "edit",
  styles,
  attach(host, root) {
    acceptDrops(host, root);
    keepAcrossReloads(host);
  },
  create: (host, root) => new EditorView(host, root),
};
