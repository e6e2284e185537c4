/** Paths into a JSON document, and changes that leave the original alone. */

export type Path = readonly (string | number)[];
export type Tree = Record<string | number, unknown>;

export function isTree(value: unknown): value is Tree {
  return typeof value === "object" && value !== null;
}

export const isRecord = (value: unknown): value is Record<string, unknown> => isTree(value) && !Array.isArray(value);

export const same = (a: unknown, b: unknown): boolean => a === b || JSON.stringify(a) === JSON.stringify(b);

/** The path as the validation writes it: `initial.regions[1].p1`. */
export function pathText(path: Path): string {
  return path.map((key, i) => (typeof key === "number" ? `[${key}]` : i > 0 ? `.${key}` : key)).join("");
}

/** Whether `inner` is `outer` or lies within it. */
export function within(inner: string, outer: string): boolean {
  return inner === outer || inner.startsWith(`${outer}.`) || inner.startsWith(`${outer}[`);
}

export function getAt(root: unknown, path: Path): unknown {
  return path.reduce((node, key) => (isTree(node) ? node[key] : undefined), root);
}

/** A copy of `root` with `value` at `path`; `undefined` removes a key, and empties an item without moving the others. */
export function setAt(root: unknown, path: Path, value: unknown): unknown {
  const [key, ...rest] = path;
  if (key === undefined) return value;
  const child = setAt(getAt(root, [key]), rest, value);
  if (typeof key === "number") {
    const items = Array.isArray(root) ? [...(root as unknown[])] : [];
    items[key] = child ?? null;
    return items;
  }
  const entries = Object.entries({ ...(isTree(root) ? root : {}), [key]: child });
  return Object.fromEntries(entries.filter(([, item]) => item !== undefined));
}

/** Comments become blanks, so that nothing else moves. */
export function withoutComments(text: string): string {
  return text.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|\/\/.*|\/\*[^]*?(?:\*\/|$)/g, (part) =>
    part[0] === '"' ? part : " ".repeat(part.length),
  );
}

/** Roughly where in a JSON text a fault lies, as an offset for the caret. */
export function locate(text: string, fault: { path: string; line?: number; column?: number }): number {
  if (fault.line) {
    const before = text.split("\n").slice(0, fault.line - 1);
    return before.reduce((sum, line) => sum + line.length + 1, (fault.column ?? 1) - 1);
  }
  let offset = 0;
  for (const [, key, index] of fault.path.matchAll(/([^.[\]]+)(?:\[(\d+)\](?=\.))?/g)) {
    offset = Math.max(offset, text.indexOf(`"${key}"`, offset));
    for (let item = 0; index && item <= Number(index); item++) offset = Math.max(offset, text.indexOf("{", offset + 1));
  }
  return offset;
}
