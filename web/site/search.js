// Searches the sections of the book that this page belongs to. Their index is loaded at the first key.
(() => {
  const form = document.querySelector(".search");
  const [input, list] = form.children;
  const decoded = (html) => new DOMParser().parseFromString(html, "text/html").body.textContent;
  const element = (tag, properties) => Object.assign(document.createElement(tag), properties);
  let index;
  const load = () =>
    new Promise((onload) => document.head.append(element("script", { src: "sections.js", onload }))).then(() =>
      globalThis.bnlabSections.map(([href, title, text]) => ({ href, title: decoded(title), text: decoded(text) })),
    );

  /** A section must have every word. One in a heading counts for ten in the text. */
  function score({ title, text }, words) {
    const count = (within, word) => within.toLowerCase().split(word).length - 1;
    return words.reduce((product, word) => product * (10 * count(title, word) + count(text, word)), 1);
  }

  function card({ href, title, text }, word) {
    const at = Math.max(0, text.toLowerCase().indexOf(word) - 50);
    const item = element("li");
    item.append(
      element("a", { href, textContent: title }),
      element("span", { textContent: `…${text.slice(at, at + 150)}…` }),
    );
    return item;
  }

  input.addEventListener("input", async () => {
    const sections = await (index ??= load());
    const words = input.value.toLowerCase().match(/\S+/g) ?? [];
    const found = sections
      .map((section) => ({ ...section, score: words.length > 0 ? score(section, words) : 0 }))
      .filter((section) => section.score > 0)
      .sort((a, b) => b.score - a.score);
    list.replaceChildren(...found.slice(0, 8).map((section) => card(section, words[0])));
    if (words.length > 0 && found.length === 0) list.append(element("li", { textContent: "Nothing found." }));
  });
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    list.querySelector("a")?.click();
  });
})();
