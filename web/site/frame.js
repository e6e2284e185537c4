// What the site's bar and footer need beyond plain links.
(() => {
  // The way back to the workbench leads to the problem that was left there.
  const workbench = document.querySelector(".bar nav a");
  const key = `bnlab ${workbench.href}`;
  const isWorkbench = document.querySelector("bn-lab[page]") !== null;
  try {
    if (isWorkbench) addEventListener("pagehide", () => sessionStorage.setItem(key, location.hash));
    else workbench.href += sessionStorage.getItem(key) ?? "";
  } catch {
    // A sandbox has no storage, and the link stays plain.
  }

  // A download bypasses the service worker, so with the network off it must be fetched by the page.
  for (const link of document.querySelectorAll("a[download]")) {
    link.addEventListener("click", async (event) => {
      if (!navigator.serviceWorker?.controller) return;
      event.preventDefault();
      const href = URL.createObjectURL(await (await fetch(link.href)).blob());
      Object.assign(document.createElement("a"), { href, download: link.href.split("/").pop() }).click();
    });
  }

  // An equation that is too wide shrinks, by about a quarter at most. Cut off, it could read as whole, and wrong.
  const fit = () => {
    for (const box of document.querySelectorAll(".equation")) {
      box.style.fontSize = "";
      box.style.fontSize = `${Math.max(0.72, Math.min(1, (box.clientWidth - 2) / (box.scrollWidth - 2)))}em`;
    }
  };
  addEventListener("resize", fit);
  void document.fonts.ready.then(fit);
})();
