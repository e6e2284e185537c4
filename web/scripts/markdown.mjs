import hljs from "highlight.js/lib/common";
import cmake from "highlight.js/lib/languages/cmake";
import { Marked, Renderer } from "marked";
import { getHeadingList, gfmHeadingId } from "marked-gfm-heading-id";
import temml from "temml";
import { escapeHtml } from "./frame.mjs";

hljs.registerLanguage("cmake", cmake);

const typeset = (tex, displayMode) => temml.renderToString(tex, { displayMode, throwOnError: true });

// What is wider than the page scrolls in its own box, which the keyboard must be able to reach.
const scrolling = (kind, html) => `<div class="scrolls ${kind}" tabindex="0">${html}</div>\n`;

function texRule(name, level, start, pattern, render) {
  return {
    name,
    level,
    start: (source) => start.exec(source)?.index,
    tokenizer(source) {
      const match = pattern.exec(source);
      return match ? { type: name, raw: match[0], text: match[1], after: match[2] } : undefined;
    },
    renderer: ({ text, after }) => render(text, after),
  };
}

const equation = (tex) => scrolling("equation", typeset(tex, true));

// A line may break after any formula, which would send the punctuation that follows it to the next line.
const formula = (tex, punctuation) => `<span class="formula">${typeset(tex, false)}${punctuation}</span>`;

// As on GitHub, an inline formula has no space just inside its dollars, and no digit after them: "$5 or $6" is text.
const TEX_RULES = [
  texRule("equation", "block", /\n *\$\$/, /^ *\$\$([^$]+)\$\$ *(?:\n|$)/, equation),
  texRule("displayed", "inline", /\$\$/, /^\$\$([^$]+)\$\$/, (tex) => typeset(tex, true)),
  texRule("formula", "inline", /\$/, /^\$(?!\s)([^$]+)(?<!\s)\$(?!\d)([.,;:?)]*)/, formula),
];

function listing(text, language) {
  const html = hljs.getLanguage(language) ? hljs.highlight(text, { language }).value : escapeHtml(text);
  return `<pre tabindex="0"><code>${html}</code></pre>\n`;
}

const SCRIPT = '<script src="bn-lab.js"></script>\n';

/** A fence marked `html live` is put on the page as it stands, along with its source. */
function liveFigure(html) {
  // A page may be printed before it has been read to its end.
  const live = html.replace(SCRIPT, "").replace(/<bn-lab\b/g, '$& loading="eager"');
  // A snippet that has its script tag is the subject of its page, and comes first. The frame loads the script itself.
  if (html.startsWith(SCRIPT)) return `${listing(html, "html")}<figure class="live">${live}</figure>\n`;
  const source = listing(SCRIPT + html, "html");
  return `<figure class="live">${live}<details><summary>Copy this figure</summary>${source}</details></figure>\n`;
}

/**
 * Turns a page of Markdown into HTML, with equations as MathML.
 * `locate(address)` gives the address on the site of a link or picture, or nothing if the site has no such file.
 */
export function renderMarkdown(source, locate = (address) => address) {
  const renderer = {
    code({ text, lang = "" }) {
      if (lang === "math") return equation(text);
      return lang === "html live" ? liveFigure(text) : listing(text, lang.split(" ")[0]);
    },
    table(token) {
      return scrolling("table", Renderer.prototype.table.call(this, token));
    },
    link(token) {
      const href = locate(token.href);
      return href ? Renderer.prototype.link.call(this, { ...token, href }) : this.parser.parseInline(token.tokens);
    },
    image(token) {
      const href = locate(token.href);
      if (!href) throw new Error(`the picture ${token.href} is missing`);
      const image = Renderer.prototype.image.call(this, { ...token, href });
      return href.endsWith(".svg") ? `<span class="scrolls drawing" tabindex="0">${image}</span>` : image;
    },
  };
  const html = new Marked(gfmHeadingId(), { extensions: TEX_RULES, renderer }).parse(source);
  const headings = getHeadingList();
  const title = headings.find(({ level }) => level === 1)?.raw;
  if (!title) throw new Error("the page has no title: start it with a line such as '# Title'");
  return { html, title, sections: headings.filter(({ level }) => level === 2) };
}
