/** Hands a file or a text to the user. A sandbox drops downloads without a word, so each can also be copied by hand. */
import { html, nothing, type TemplateResult } from "lit";
import { isCancelled } from "../../engine/client.ts";
import { messageOf } from "../../engine/messages.ts";
import { icon } from "../icons.ts";

export interface Parcel {
  name: string;
  content: string | Blob;
  /** The address of a picture of it. */
  picture?: string;
}

const types: Record<string, string> = {
  csv: "text/csv",
  svg: "image/svg+xml",
  json: "application/json",
  html: "text/html",
  mp4: "video/mp4",
  webm: "video/webm",
  gif: "image/gif",
  vti: "application/octet-stream",
};

/** A file name that is safe in any shell and on any system. */
export function fileStem(title = ""): string {
  const words = title
    .normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .toLowerCase()
    .match(/[a-z0-9]+/g);
  return words?.join("-").slice(0, 48) ?? "problem";
}

function download({ name, content }: Parcel): void {
  const href = URL.createObjectURL(new Blob([content], { type: types[name.split(".").pop() ?? ""] ?? "image/png" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export class Delivery {
  private parcel: Parcel | undefined;
  private failure: string | undefined;
  private byHand = false;
  private copied: { text: string; message: string } | undefined;

  constructor(private readonly update: () => void) {}

  /** Makes a file and downloads it. What goes wrong is shown in place of the receipt. */
  async send(make: () => Parcel | Promise<Parcel>): Promise<void> {
    this.clear();
    try {
      download((this.parcel = await make()));
    } catch (error) {
      if (!isCancelled(error)) this.failure = messageOf(error);
    }
    this.update();
  }

  clear(): void {
    this.parcel = this.failure = undefined;
    this.byHand = false;
  }

  /** The last file sent, with the way to copy it by hand. */
  receipt(): unknown {
    const { parcel, failure } = this;
    if (failure) return html`<p class="note error" role="alert">${failure}</p>`;
    if (!parcel) return nothing;
    const toggle = (): void => {
      this.byHand = !this.byHand;
      this.update();
    };
    const { name, content, picture } = parcel;
    const byHand = html`${picture ? html`<img class="preview" src=${picture} alt="${name}, to copy or save from the context menu" />` : nothing}
    ${typeof content === "string" ? this.copyBox(name, content, 5) : nothing}`;
    return html`<div class="receipt">
      <p class="small">
        <span role="status">${name} is on its way. No download?</span>
        <button class="chip" aria-expanded=${this.byHand} @click=${toggle}>Copy by hand</button>
      </p>
      ${this.byHand ? byHand : nothing}
    </div>`;
  }

  /** A text with a Copy button, which selects the text where the clipboard refuses. */
  copyBox(label: string, text: string, rows = 3): TemplateResult {
    const copy = async (event: Event): Promise<void> => {
      const area = (event.currentTarget as Element).parentElement?.querySelector("textarea");
      try {
        await navigator.clipboard.writeText(text);
        this.copied = { text, message: "Copied." };
      } catch {
        area?.focus();
        area?.select();
        this.copied = { text, message: "The clipboard is blocked here. The text is selected: press Ctrl+C or ⌘C." };
      }
      this.update();
    };
    return html`<div class="copy-box">
      <textarea readonly rows=${rows} spellcheck="false" aria-label=${label} .value=${text}></textarea>
      <button class="icon" title="Copy" aria-label="Copy: ${label}" @click=${copy}>${icon("copy")}</button>
      <p class="muted small" role="status">${this.copied?.text === text ? this.copied.message : nothing}</p>
    </div>`;
  }
}
