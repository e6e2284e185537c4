import { Script } from "node:vm";
import { build } from "vite";
import { noticesFor, packageNotices } from "./notices.mjs";
import { fromRoot, version } from "./paths.mjs";
import { tightTemplates } from "./templates.mjs";
import { withoutUnused } from "./unused.mjs";

// A second copy of the script does nothing, and neither does one imported on a server.
const ONCE = 'if (!globalThis.customElements || customElements.get("bn-lab")) return;';

// A browser that lacks what the element needs is told so, in place of each figure.
const TOO_OLD = `if (!globalThis.DecompressionStream || !("adoptedStyleSheets" in document)) return customElements.define("bn-lab", class extends HTMLElement {
connectedCallback() { this.dataset.state = "error"; if (!this.shadowRoot) this.attachShadow({ mode: "open" }).textContent =
"This browser is too old for bnlab, which needs Chrome 111, Firefox 115, Safari 16.4 or later."; } });`;

/**
 * The same program in printable ASCII, with nothing that ends or confuses an inline <script>.
 * The host page picks the character set, and a saved page pastes the script into HTML.
 */
export function portable(code) {
  return code
    .replace(/[^\t\n -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`)
    .replace(/<(?=!--|\/script)/gi, "\\x3C");
}

const banner = (notices) => `/*! bnlab ${version}\n\n${notices.replaceAll("*/", "* /")}*/`;

async function compile(entry, minify) {
  const modules = [];
  const recordModules = () => ({
    name: "bnlab-record-modules",
    generateBundle(_, files) {
      for (const file of Object.values(files)) {
        for (const [id, { renderedLength }] of Object.entries(file.modules ?? {})) {
          if (renderedLength > 0) modules.push({ id, length: renderedLength });
        }
      }
    },
  });
  const [{ output }] = await build({
    configFile: false,
    root: fromRoot("web"),
    publicDir: false,
    logLevel: "warn",
    plugins: [recordModules(), withoutUnused(), minify && tightTemplates()],
    // Module workers made from a blob fail on file:// and in sandboxed frames.
    worker: { format: "iife", plugins: () => [recordModules()] },
    build: {
      lib: { entry: fromRoot(entry), formats: ["iife"], name: "bnlab" },
      target: "es2022",
      minify,
      write: false,
      reportCompressedSize: false,
    },
  });
  if (output.length !== 1) {
    throw new Error(`${entry} must be one file, but Vite made ${output.map((file) => file.fileName).join(", ")}`);
  }
  return { code: output[0].code, modules };
}

/**
 * Builds the one classic script that defines <bn-lab>.
 * All of it, notices included, sits in a function named `bnlabBundle`. That keeps its names out of the host's global
 * scope, and lets "Save as a page" read the script's own text with no request, wherever the script came from.
 */
export async function bundleElement({ minify }) {
  const { code, modules } = await compile("web/src/app/main.ts", minify);
  if (modules.filter(({ id }) => id.endsWith("wasm-bytes.ts")).length > 1) {
    throw new Error("The worker imports the module's bytes. It must be sent the compiled module instead");
  }
  const files = modules.map(({ id }) => id);
  const notices = banner(noticesFor(files, { isBrief: true }));
  const script = portable(`(function bnlabBundle() {\n${notices}\n${ONCE}\n${TOO_OLD}\n${code}\n})();\n`);
  new Script(script, { filename: "bn-lab.js" }); // Throws if escaping broke the syntax.
  return { script, notices: noticesFor(files), modules };
}

/** The search box of the course and the manual, with its libraries. */
export async function bundleSearch() {
  const { code, modules } = await compile("web/site/search.js", true);
  return `${banner(packageNotices(modules.map(({ id }) => id)))}\n${code}`;
}
