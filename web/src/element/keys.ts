/** Whether a key pressed inside the element is its own, and must not also turn the host's slides. */
export function isOwnKey(event: KeyboardEvent): boolean {
  if (event.ctrlKey || event.metaKey || event.altKey || event.key === "Tab") return false;
  const [target] = event.composedPath();
  if (event.defaultPrevented || !(target instanceof Element)) return true;
  // A presenter's clicker sends these, and should work after a slider was touched.
  if (event.key === "PageDown" || event.key === "PageUp") return target.matches("textarea");
  if (target.matches("input, textarea, select")) return true;
  if (target.matches("button, summary, a")) return event.key === " " || event.key === "Enter";
  return target.matches(".scroll") && event.key.startsWith("Arrow");
}

/** Whether the key asks to undo or redo a change of the problem. Text that is being typed has the browser's own undo. */
export function historyKey(event: KeyboardEvent, typed: ReadonlyMap<string, unknown>): "undo" | "redo" | undefined {
  const key = event.key.toLowerCase();
  if (!(event.ctrlKey || event.metaKey) || event.altKey || (key !== "z" && key !== "y")) return undefined;
  const [target] = event.composedPath();
  if (target instanceof Element && (target.matches(".json") || typed.has(target.getAttribute("name") ?? "")))
    return undefined;
  return key === "y" || event.shiftKey ? "redo" : "undo";
}
