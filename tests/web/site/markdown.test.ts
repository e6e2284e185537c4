import { expect, test } from "vitest";
import { renderMarkdown } from "../../../web/scripts/markdown.mjs";

const html = (text, locate = undefined) => renderMarkdown(`# Title\n\n${text}`, locate).html;
const formulas = (text) => html(text).split("<math").length - 1;

test("typesets formulas before Markdown can take their stars and underscores", () => {
  expect(formulas("$u_1^* = u_2^*$ and $a_1$")).toBe(2);
  expect(html("$u_1^* = u_2^*$")).not.toContain("<em>");
  expect(formulas("| $a$ | b |\n| - | - |\n| $c$ | d |")).toBe(2);
});

test.each(["$$\na = b\n$$", "Text\n$$a = b$$\nmore", "- item\n\n  $$a = b$$", "```math\na = b\n```"])(
  "displays %j as an equation",
  (text) => expect(html(text)).toContain('display="block"'),
);

test.each(["From $5 to $6", "`$HOME` and `$PATH`", "```sh\necho $a$b $$\n```"])("leaves %j alone", (text) => {
  expect(formulas(text)).toBe(0);
});

test("refuses a formula that it cannot typeset, a missing picture and a page without a title", () => {
  expect(() => html("$\\nosuchcommand$")).toThrow("nosuchcommand");
  expect(() => html("![](gone.svg)", () => undefined)).toThrow("gone.svg");
  expect(() => renderMarkdown("Text")).toThrow("no title");
});

test("turns a link to a file that the site lacks into text", () => {
  expect(html("[the flux](../cpp/flux.hpp)", () => undefined)).toContain("<p>the flux</p>");
});

test("runs only the fences marked live", () => {
  expect(html("```html live\n<bn-lab></bn-lab>\n```")).toContain('<bn-lab loading="eager"></bn-lab>');
  expect(html("```html\n<bn-lab></bn-lab>\n```")).not.toContain("<bn-lab");
});
