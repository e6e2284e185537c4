import { relative } from "node:path";
import { gzipSync } from "node:zlib";
import { packageFolder } from "./notices.mjs";
import { root } from "./paths.mjs";

/** The most that bn-lab.js may weigh, in bytes, under gzip at its default level. */
export const BUDGET = 700_000;

const kilobytes = (bytes) => `${(bytes / 1000).toFixed(1)} KB`.padStart(10);

export const gzippedSize = (content) => gzipSync(content).length;

export function sizeLine(name, contents) {
  const sum = (measure) => contents.reduce((total, content) => total + measure(content), 0);
  return `${name.padEnd(22)}${kilobytes(sum(Buffer.byteLength))}${kilobytes(sum(gzippedSize))} gzipped`;
}

export function checkBudget(script) {
  const size = gzippedSize(script);
  if (size > BUDGET) {
    throw new Error(`bn-lab.js is ${kilobytes(size).trim()} gzipped, over its budget of ${kilobytes(BUDGET).trim()}`);
  }
}

/** Bytes before minification by package or source folder, heaviest first. */
export function weightLines(modules) {
  const weights = new Map();
  for (const { id, length } of modules) {
    const source = id.startsWith(root) ? relative(root, id).split("/").slice(0, 4).join("/") : id.replace("\0", "");
    const part = packageFolder(id)?.split("node_modules/").at(-1) ?? source;
    weights.set(part, (weights.get(part) ?? 0) + length);
  }
  return [...weights].sort((a, b) => b[1] - a[1]).map(([part, length]) => `${kilobytes(length)}  ${part}`);
}
