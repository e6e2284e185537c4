import { palettes } from "../palette.ts";

/** What a page in one file opens with. */
export interface PageContent {
  title: string;
  /** A problem file as an object. Without one, the `problem` attribute names a preset. */
  problem?: unknown;
  /** Comments to follow it, in ASCII and without a `<`. */
  meshes?: string;
  /** Attributes of `<bn-lab>` by name. A switch that is on has the empty string. */
  attributes: Record<string, string>;
}

const STYLE = `
:root { color-scheme: light dark; background: ${palettes.light.page}; }
@media (prefers-color-scheme: dark) { :root { background: ${palettes.dark.page}; } }
:root:has(bn-lab[theme="light"]) { color-scheme: light; background: ${palettes.light.page}; }
:root:has(bn-lab[theme="dark"]) { color-scheme: dark; background: ${palettes.dark.page}; }
body { margin: 0 auto; max-width: 100rem; }
`;

// Character references and JSON escapes keep the whole file ASCII, so that no host can serve it in a wrong encoding.
const escapeHtml = (text: string) => text.replace(/[&<>"]|[^ -~]/gu, (char) => `&#${char.codePointAt(0)};`);

const escapeJson = (json: string) =>
  json.replace(/<|[^\n -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);

function attributeText([name, value]: [string, string]): string {
  if (!/^[a-z][a-z0-9-]*$/.test(name)) throw new Error(`"${name}" is not the name of an attribute`);
  return value === "" ? ` ${name}` : ` ${name}="${escapeHtml(value)}"`;
}

/** A complete HTML page that needs no other file. `script` is the text of bn-lab.js. */
export function singlePage(script: string, { title, problem, meshes = "", attributes }: PageContent): string {
  const inline = problem !== undefined;
  const kept = Object.entries(attributes).filter(([name]) => !(inline && (name === "problem" || name === "src")));
  const child = inline
    ? `<script type="application/json">\n${escapeJson(JSON.stringify(problem))}\n${meshes}</script>`
    : "";
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(title)}</title>
<link rel="icon" href="data:,">
<style>${STYLE}</style>
</head>
<body>
<main>
<h1 style="position: absolute; clip-path: inset(50%); margin: 0">${escapeHtml(title)}</h1>
<bn-lab page${kept.map(attributeText).join("")}>${child}</bn-lab>
<noscript>This page computes its figures as you watch, and needs JavaScript.</noscript>
</main>
<script>
${script.trim()}
</script>
</body>
</html>
`;
}
