// The course and the manual: two folders of Markdown, each turned into pages with a list of contents.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { escapeHtml, framed, link } from "./frame.mjs";
import { renderMarkdown } from "./markdown.mjs";
import { fromRoot } from "./paths.mjs";

/** Pages come in the order given, then by name. A book's `index` opens it, and is followed by its list of pages. */
const BOOKS = [
  {
    section: "Course",
    source: "web/course",
    folder: "course",
    index: "web/course/index.md",
    order: [
      "one-gas",
      "alpha-contact",
      "schemes",
      "vanishing-phases",
      "relaxation",
      "choking",
      "wedge",
      "valve",
      "bubble",
      "water",
      "reactor",
    ],
  },
  {
    section: "Manual",
    source: "docs",
    folder: "docs",
    index: "web/site/manual.md",
    order: [
      ...["tutorial", "workbench", "views", "map", "embedding", "element", "problem-file", "recipes", "notices"],
      ...[
        "model",
        "laws",
        "real-fluids",
        "sources",
        "ducts",
        "plane",
        "bodies",
        "space",
        "step",
        "mesh-step",
        "scheme",
        "sided",
        "exact-solver",
      ],
      ...["verification", "validation", "performance"],
      ...["command-line", "cluster", "check", "python", "javascript", "cpp", "architecture", "building", "citing"],
    ],
  },
];

const isLocal = (address) => !/^([a-z][a-z0-9+.-]*:|[/#])/i.test(address);

/** Where a file of the repository is on the site, if it belongs to a book. */
function sitePath(file) {
  const book = BOOKS.find(({ source }) => file.startsWith(`${source}/`));
  if (!book || !existsSync(fromRoot(file))) return undefined;
  return book.folder + file.slice(book.source.length).replace(/\.md$/, ".html");
}

function locator({ source, folder }) {
  return (address) => {
    if (!isLocal(address)) return address;
    const [path, fragment = ""] = address.split(/(?=#)/);
    if (path.endsWith(".html")) return address;
    const target = sitePath(posix.join(source, path));
    return target && posix.relative(folder, target) + fragment;
  };
}

function readPage(book, name, file) {
  try {
    return { href: `${name}.html`, ...renderMarkdown(readFileSync(fromRoot(file), "utf8"), locator(book)) };
  } catch (error) {
    throw new Error(`${file}: ${error.message}`, { cause: error });
  }
}

function contents(pages, current) {
  const sections = current.sections.map(({ id, text }) => `<li><a href="#${id}">${text}</a></li>`).join("");
  const item = (page) =>
    page === current
      ? `<li>${link(page.href, page.title, "page")}${sections && `<ul>${sections}</ul>`}</li>`
      : `<li>${link(page.href, page.title)}</li>`;
  return `<nav class="contents" aria-label="Contents"><ul>${pages.map(item).join("")}</ul></nav>`;
}

function cards(pages) {
  const card = ({ href, title, sections }) =>
    `<li>${link(href, title)}<span>${sections.map(({ text }) => text).join(" · ")}</span></li>`;
  return `<ul class="cards">${pages.map(card).join("")}</ul>`;
}

function turns(previous, next) {
  const turn = (page, rel, word) =>
    page ? `<a rel="${rel}" href="${page.href}"><span>${word}</span> ${escapeHtml(page.title)}</a>` : "";
  return `<nav class="turns" aria-label="Pages">${turn(previous, "prev", "Previous")}${turn(next, "next", "Next")}</nav>`;
}

const SEARCH = `<form class="search" role="search"><input type="search" aria-label="Search the course and the manual" placeholder="Search">
<ul class="cards" aria-live="polite"></ul></form>\n`;

/** What the search looks through: each section's address, headings and plain text, still with HTML's entities. */
function sectionsOf({ section: book, folder }, pages) {
  const plain = (html) =>
    html
      .replace(/<script[^]*?<\/script>|<math[^]*?<\/math>/g, " ")
      .replace(/<\/?(span|code|a|b|em|strong)\b[^>]*>/g, "")
      .replace(/<[^>]*>/g, " ")
      .replace(/\s+/g, " ");
  return pages.flatMap(({ href, title, html }) =>
    html.split(/(?=<h2 )/).map((part) => {
      const [, id, heading = ""] = /^<h2 id="([^"]*)">(.*?)<\/h2>/.exec(part) ?? [];
      const text = plain(part.replace(/<h[12] .*?<\/h[12]>/, ""));
      return {
        id: `${folder}/${href}${id ? `#${id}` : ""}`,
        book,
        page: escapeHtml(title),
        heading: plain(heading),
        text,
      };
    }),
  );
}

function readBook(book) {
  const { section, source, folder, order } = book;
  const entries = existsSync(fromRoot(source)) ? readdirSync(fromRoot(source), { recursive: true }).sort() : [];
  const names = entries.filter((file) => /^(?!index\.)[^/]+\.md$/.test(file)).map((file) => file.slice(0, -3));
  const ordered = [...new Set([...order.filter((name) => names.includes(name)), ...names])];
  const index = readPage(book, "index", book.index);
  const chapters = ordered.map((name) => readPage(book, name, `${source}/${name}.md`));
  const pages = [index, ...chapters];

  const written = pages.map((page, i) => {
    const ending = page === index ? cards(chapters) : turns(pages[i - 1], pages[i + 1]);
    const body = `<div class="book ${folder}"><main class="prose">\n${SEARCH}${page.html}${ending}</main>\n${contents(pages, page)}</div>`;
    return [`${folder}/${page.href}`, framed({ title: `${page.title} · bnlab`, body, section, up: "../" })];
  });
  const copied = entries
    .filter((file) => /\.(?!md$)\w+$/.test(file))
    .map((file) => [`${folder}/${file}`, readFileSync(fromRoot(source, file))]);
  return { files: [...written, ...copied], sections: sectionsOf(book, chapters) };
}

/** Temml's styles and a font that can stretch brackets, which many machines lack. */
function mathFiles() {
  const read = (file) => readFileSync(fromRoot("node_modules", file));
  const licences = ["temml/LICENSE", "@fontsource/stix-two-math/LICENSE"].map((file) => `${file}\n\n${read(file)}`);
  return [
    ["math/temml.css", read("temml/dist/Temml-STIX2.css")],
    ["math/STIXTwoMath.woff2", read("@fontsource/stix-two-math/files/stix-two-math-latin-400-normal.woff2")],
    ["math/LICENCES.txt", licences.join("\n\n")],
  ];
}

/** The files of both books, by name relative to the site. */
export function proseFiles() {
  const books = BOOKS.map(readBook);
  // A script, which a page opened from a disk can load too.
  const sections = `globalThis.bnlabSections = ${JSON.stringify(books.flatMap((book) => book.sections))};\n`;
  return Object.fromEntries([...books.flatMap((book) => book.files), ["sections.js", sections], ...mathFiles()]);
}
