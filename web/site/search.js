// The search box of the course and the manual. Their text is loaded at the first key.
import { finder } from "./finder.js";

const root = new URL(".", document.currentScript.src);
const form = document.querySelector(".search");
const [input, list] = form.children;
const element = (tag, properties) => Object.assign(document.createElement(tag), properties);
const decoded = (html) => element("textarea", { innerHTML: html }).value.trim();

async function load() {
  await new Promise((onload) => document.head.append(element("script", { src: `${root}sections.js`, onload })));
  const entries = (section) => Object.entries(section).map(([key, html]) => [key, decoded(html)]);
  return finder(globalThis.bnlabSections.map((section) => Object.fromEntries(entries(section))));
}

function card({ id, book, page, heading, excerpt }) {
  const item = element("li");
  item.append(
    element("a", { href: root + id, textContent: heading ? `${page}: ${heading}` : page }),
    element("span", { textContent: `${book} · ${excerpt}` }),
  );
  return item;
}

let loaded;
async function search() {
  const find = await (loaded ??= load());
  list.replaceChildren(...find(input.value).map(card));
  if (input.value.trim() && !list.firstChild) list.append(element("li", { textContent: "Nothing found." }));
}

input.addEventListener("input", search);
form.addEventListener("submit", async (event) => {
  event.preventDefault();
  await search();
  list.querySelector("a")?.click();
});
