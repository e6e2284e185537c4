// The minifier leaves Lit's templates as they are written, though their indentation means nothing to HTML or CSS.
import ts from "typescript";
import { fromRoot } from "./paths.mjs";

const unindented = (text) => text.replace(/\n\s*/g, " ");
const TIGHTENERS = {
  html: unindented,
  svg: unindented,
  css: (text) =>
    unindented(text.replace(/\/\*[^]*?\*\//g, ""))
      .replace(/ *([{};]) */g, "$1")
      .replace(/([:,]) /g, "$1"),
};

/** The literal parts of each tagged template, between its `${...}`. */
function* literalParts(node, file) {
  const tighten = ts.isTaggedTemplateExpression(node) && TIGHTENERS[node.tag.getText(file)];
  if (tighten) {
    const { template } = node;
    const parts = template.head ? [template.head, ...template.templateSpans.map(({ literal }) => literal)] : [template];
    for (const part of parts) yield { start: part.getStart(file) + 1, end: part.end - 1, tighten };
  }
  for (const child of node.getChildren(file)) yield* literalParts(child, file);
}

/** A plug-in for Vite. */
export const tightTemplates = () => ({
  name: "bnlab-tight-templates",
  enforce: "pre",
  transform(code, id) {
    if (!id.startsWith(fromRoot("web/src")) || !code.includes('from "lit"')) return null;
    const file = ts.createSourceFile(id, code, ts.ScriptTarget.Latest);
    return [...literalParts(file, file)]
      .sort((a, b) => b.start - a.start)
      .reduce(
        (text, { start, end, tighten }) => text.slice(0, start) + tighten(text.slice(start, end)) + text.slice(end),
        code,
      );
  },
});
