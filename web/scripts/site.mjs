import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { bundleSearch } from "./bundle.mjs";
import { framed } from "./frame.mjs";
import { fromRoot } from "./paths.mjs";

const ASSETS = ["frame.js", "icon.svg", "offline.js", "prose.css", "site.css"];

const asset = (name) => readFileSync(fromRoot("web/site", name), "utf8");

function elementPage({ section, attributes = "" }) {
  const title = "bnlab: two-phase compressible flow";
  const body = `<main class="stage">
<h1 class="unseen">${title}</h1>
<bn-lab page${attributes}></bn-lab>
<noscript>This page computes its figures as you watch, and needs JavaScript.</noscript>
</main>`;
  return framed({ title, body, section });
}

/** The service worker of a site. Its text changes whenever a file does, which is how a browser learns of a release. */
export function serviceWorker(files) {
  const names = Object.keys(files).sort();
  const hash = createHash("sha256");
  for (const name of names) hash.update(name).update(files[name]);
  const release = { id: hash.digest("hex").slice(0, 16), files: names };
  return `const RELEASE = ${JSON.stringify(release)};\n\n${asset("service-worker.js")}`;
}

/** Every file of the static site, by relative name. Without `prose`, the course and the manual are left out. */
export async function siteFiles(bundles, { prose }) {
  const files = {
    ...bundles,
    ...(prose ? { ...(await import("./books.mjs")).proseFiles(), "search.js": await bundleSearch() } : {}),
    ...Object.fromEntries(ASSETS.map((name) => [name, asset(name)])),
    "index.html": elementPage({ section: "Workbench" }),
    "embed.html": elementPage({ attributes: ' controls="playback"' }),
  };
  return { ...files, "service-worker.js": serviceWorker(files), ".nojekyll": "" };
}
