import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

function onPath(...names: string[]): string | undefined {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) => existsSync(path));
}

/** Undefined leaves the choice to Playwright, which then uses the browser that it installed itself. */
export const chromiumPath = process.env.BNLAB_CHROMIUM ?? onPath("chromium", "chromium-browser", "google-chrome");
export const firefoxPath = process.env.BNLAB_FIREFOX ?? onPath("firefox-esr", "firefox");
export const webKitPath = onPath("xvfb-run") && onPath("WebKitWebDriver");
