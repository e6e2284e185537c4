// A notebook in a real Jupyter server.
import { spawn } from "node:child_process";

/** The text of a notebook with these cells of code. */
export function notebookOf(...sources) {
  const blank = { cell_type: "code", metadata: {}, outputs: [], execution_count: null };
  const cells = sources.map((source, i) => ({ ...blank, id: `cell-${i}`, source }));
  const metadata = { kernelspec: { name: "python3", display_name: "Python" } };
  return JSON.stringify({ nbformat: 4, nbformat_minor: 5, metadata, cells });
}

/** Serves `cwd` by the command, and calls `use` with a page at `path` once its kernel is ready. */
export async function inJupyter(browser, [program, ...words], cwd, path, use) {
  const env = { ...process.env, JUPYTER_CONFIG_DIR: cwd, JUPYTER_DATA_DIR: cwd, IPYTHONDIR: cwd };
  const offline = [
    "--LabApp.news_url=",
    "--LabApp.extension_manager=readonly",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
  ];
  const server = spawn(program, [...words, "--no-browser", "--allow-root", "--ip=127.0.0.1", ...offline], { cwd, env });
  try {
    const [, origin, token] = await new Promise((resolve, reject) => {
      server.on("exit", () => reject(new Error("Jupyter stopped")));
      server.stderr.on("data", (log) => {
        const address = /(http:\/\/127\.0\.0\.1:\d+)\/\w+(\?token=\w+)/.exec(log);
        if (address) resolve(address);
      });
    });
    // A page outside the usual watch: Jupyter's own console is not quiet.
    const page = await browser.newPage({ viewport: { width: 1400, height: 1100 } });
    await page.goto(`${origin}/${path}${token}`);
    // The indicator also reads idle before there is a kernel.
    await page.locator(".jp-Toolbar-kernelName", { hasText: "Python" }).waitFor({ state: "attached" });
    await page.locator('.jp-Notebook-ExecutionIndicator[data-status="idle"]').waitFor({ state: "attached" });
    await use(page);
    await page.close();
  } finally {
    server.kill();
  }
}
