/** The page's address holds only a valid problem. What the editor has beyond that outlives a reload in the tab's storage. */
import type { ViewHost } from "../../kit/view.ts";
import { same } from "../../session/json.ts";

const key = "bnlab draft";

/** The workbench that is the page. A link that is followed replaces it. */
let page: ViewHost | undefined;

function keep(): void {
  if (!page) return;
  const { problem, draft } = page.session;
  const text = draft.unfinishedFile;
  try {
    if (text === undefined) sessionStorage.removeItem(key);
    else sessionStorage.setItem(key, JSON.stringify({ problem, text }));
  } catch {
    // A sandbox has no storage, and a long table may not fit. Save still writes the file as it stands.
  }
}

/** What was kept beside this very problem. */
function kept({ session }: ViewHost): string | undefined {
  try {
    const { problem, text } = JSON.parse(sessionStorage.getItem(key) ?? "{}") as { problem?: unknown; text?: string };
    sessionStorage.removeItem(key);
    return same(problem, session.problem) ? text : undefined;
  } catch {
    return undefined;
  }
}

/** A figure in another page stores nothing. */
export function keepAcrossReloads(host: ViewHost): void {
  if (host.address() === undefined) return;
  page = host;
  addEventListener("pagehide", keep);
  // A phone may discard a tab in the background, with no word to it.
  document.addEventListener("visibilitychange", keep);
  const text = kept(host);
  if (text === undefined) return;
  host.session.draft.setText(text);
  if (host.session.draft.pending) queueMicrotask(() => host.open("editor"));
}
