import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fromRoot } from "./paths.mjs";

const RULE = `\n\n${"-".repeat(72)}\n\n`;

const readText = (file) => readFileSync(file, "utf8").replaceAll("\r\n", "\n").trim();

/** The folder of the npm package that a bundled file belongs to, if any. */
export function packageFolder(id) {
  return /^(.*\/node_modules\/(?:@[^/]+\/)?[^/]+)\//.exec(id.replaceAll("\\", "/"))?.[1];
}

const MPL_ADDRESS = "It is subject to the Mozilla Public License, v. 2.0, which is at https://mozilla.org/MPL/2.0/";

function packageNotice(folder, isBrief) {
  const { name, version, license, repository } = JSON.parse(readText(join(folder, "package.json")));
  const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
  if (!licence) throw new Error(`${name} is bundled, but has no licence file to ship with it`);
  const notice = { name: `${name} ${version}`, text: readText(join(folder, licence)) };
  if (!/MPL/.test(license)) return notice;
  // Sections 3.1 and 3.2 of Mozilla's licence: whoever gets the program must be told where it and the source are.
  const source = `What bnlab never calls is left out. Its source is at ${repository.url.replace(/^git\+|\.git$/g, "")}`;
  return { ...notice, text: `${source}\n\n${isBrief ? MPL_ADDRESS : notice.text}` };
}

/** Libraries compiled into the module. Each file starts with a line that names its library. */
function moduleNotices() {
  const folder = fromRoot("web/licences");
  return readdirSync(folder)
    .sort()
    .map((file) => {
      const [name, ...lines] = readText(join(folder, file)).split("\n");
      return { name, text: lines.join("\n").trim() };
    });
}

const packagesOf = (bundledFiles) => [...new Set(bundledFiles.map(packageFolder).filter(Boolean))].sort();

/** Each text once, under the names of all that have it. */
function joined(notices) {
  const namesByText = new Map();
  for (const { name, text } of notices) namesByText.set(text, [...(namesByText.get(text) ?? []), name]);
  return `${[...namesByText].map(([text, names]) => `${names.join(", ")}\n\n${text}`).join(RULE)}\n`;
}

/** The licences of the npm packages among the bundled files. */
export const packageNotices = (bundledFiles) => joined(packagesOf(bundledFiles).map((folder) => packageNotice(folder)));

/**
 * bnlab's licence, then those of the module's libraries and of every npm package among the bundled files.
 * With `isBrief`, a licence that need not go with the program is given by its address.
 */
export function noticesFor(bundledFiles, { isBrief = false } = {}) {
  const packages = packagesOf(bundledFiles).map((folder) => packageNotice(folder, isBrief));
  return joined([{ name: "bnlab", text: readText(fromRoot("LICENSE")) }, ...moduleNotices(), ...packages]);
}
