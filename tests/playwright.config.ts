import { defineConfig } from "@playwright/test";
import { chromiumPath } from "./browser/find-browser.ts";

// The tests open what build-wasm.sh left in dist/, and start the servers they need on free ports.
export default defineConfig({
  testDir: "browser",
  testMatch: "**/*.spec.ts",
  outputDir: "../test-results",
  workers: 1,
  // Some tests act faster than the page draws. One that passes only the second time is listed as flaky.
  retries: process.env.CI ? 1 : 0,
  timeout: 120_000,
  expect: { timeout: 30_000 },
  forbidOnly: true,
  reporter: "list",
  use: { launchOptions: { executablePath: chromiumPath }, screenshot: "only-on-failure" },
});
