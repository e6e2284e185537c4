/** Where an element's problem and settings come from: its attributes, its child, its property, or the page's link. */
import type { Engine } from "../engine/client.ts";
import { adoptMesh, meshBytes, meshFileOf } from "../engine/mesh-files.ts";
import { messageOf } from "../engine/messages.ts";
import type { Lab, ProblemInput } from "../engine/types.ts";
import { readLoosely } from "../session/draft.ts";
import { fromFragment, type Settings } from "../session/link.ts";
import { renamed, takeMeshes } from "../session/meshes.ts";
import { isHeavy, openSession } from "../session/open.ts";
import type { Session } from "../session/session.ts";
import { quoted, sessionKeys, vitalKeys } from "../session/settings.ts";

/** A change of one of these loads the element anew. */
export const sourceKeys = ["problem", "src", "saved", "v"];
/** These say how the element looks, not what it computes. */
export const lookKeys = ["controls", "theme", "views", "sliders", "autoplay", "loading"];
export const settingKeys = [...sourceKeys, ...sessionKeys, ...lookKeys];

export interface Loaded {
  session: Session;
  settings: Settings;
  warnings: string[];
  /** Waits for a click. */
  heavy: boolean;
}

const only = (settings: Settings, keys: string[]): Settings =>
  Object.fromEntries(Object.entries(settings).filter(([name]) => keys.includes(name)));

/** With the key that was probably meant, if one starts alike. */
function unknownKey(name: string): string {
  const near = settingKeys.find((key) => key.slice(0, 3) === name.slice(0, 3).toLowerCase());
  return `${quoted(name)} means nothing to bnlab.${near ? ` Did you mean "${near}"?` : ""}`;
}

/** Those that any element may have, and those of frameworks and editors, which have more than plain letters. */
const isGeneralAttribute = (name: string): boolean =>
  /[^a-z]|^on|^item|^(class|is|key|ref|markdown|xmlns|exportparts)$/.test(name) ||
  [HTMLElement, Element].some(({ prototype }) => Object.keys(prototype).some((key) => key.toLowerCase() === name));

/** A script in the head defines the element before the parser has reached its children. */
async function childText(element: Element): Promise<string | undefined> {
  if (document.readyState === "loading") {
    await new Promise((resolve) => document.addEventListener("readystatechange", resolve, { once: true }));
  }
  const declared = element.querySelector(':scope > script[type="application/json"]');
  // Whatever else looks like JSON is meant as the problem too, with or without a script round it.
  const text = (declared ?? element).textContent;
  return declared || /^\s*[{/]/.test(text) ? text : undefined;
}

async function download(key: string, src: string, limit: number, signal: AbortSignal): Promise<ArrayBuffer> {
  try {
    const response = await fetch(src, { signal });
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
    let size = 0;
    const capped = new TransformStream<Uint8Array, Uint8Array>({
      transform(chunk, output) {
        if ((size += chunk.length) > limit) throw new Error(`it is larger than ${limit} bytes`);
        output.enqueue(chunk);
      },
    });
    return await new Response(response.body?.pipeThrough(capped)).arrayBuffer().catch((error: unknown) => {
      throw size > limit ? new Error(`it is larger than ${limit} bytes`) : error;
    });
  } catch (error) {
    const hint =
      location.protocol === "file:"
        ? " A page opened from a disk cannot read files: put the problem inside the element."
        : origin === "null"
          ? " A sandboxed frame can read it only if its server sends Access-Control-Allow-Origin: *. Otherwise put the problem inside the element, or in the link."
          : "";
    throw new Error(`${key}: ${quoted(src)} could not be read: ${messageOf(error)}.${hint}`, { cause: error });
  }
}

const nextFrame = () => new Promise(requestAnimationFrame);

/** A mesh that the problem does not carry lies beside it, at `base`. */
async function withMesh(lab: Lab, input: ProblemInput, base: string, signal: AbortSignal): Promise<ProblemInput> {
  if (typeof input !== "string" && meshFileOf(input) === undefined) return input;
  const given = typeof input === "string" ? input : JSON.stringify(input);
  const text = takeMeshes(lab, given);
  const file = text === given && text.includes('"mesh"') ? meshFileOf(readLoosely(lab, text)) : undefined;
  // An object may be the element's own `problem`, given back.
  if (file === undefined || (typeof input !== "string" && meshBytes(file))) return text;
  const address = new URL(file, base);
  if (address.origin !== new URL(base).origin) throw new Error(`mesh.file: ${quoted(file)} is on another site.`);
  const bytes = await download("mesh.file", address.href, lab.limits.meshBytes, signal);
  return renamed(text, file, adoptMesh(lab, file, new Uint8Array(bytes)));
}

async function open(engine: Engine, settings: Settings, own: ProblemInput | undefined, signal: AbortSignal) {
  const { lab } = engine;
  const fetched = async (src: string) => {
    const bytes = await download("src", src, lab.limits.fileBytes, signal);
    return withMesh(lab, lab.decode(new Uint8Array(bytes)), new URL(src, document.baseURI).href, signal);
  };
  const given = own === undefined ? undefined : await withMesh(lab, own, document.baseURI, signal);
  return openSession(engine, settings, given ?? (settings.src ? await fetched(settings.src) : undefined), nextFrame);
}

/** What the author wrote. A fault that would change the numbers is an error; the others are warnings. */
async function fromAuthor(engine: Engine, settings: Settings, own: ProblemInput | undefined, signal: AbortSignal) {
  const { session, faults } = await open(engine, settings, own, signal);
  const vital = faults.filter(({ key }) => key === "saved" || vitalKeys.includes(key));
  if (vital.length > 0) {
    session.dispose();
    throw new Error(vital.map(({ message }) => message).join("\n"));
  }
  return { session, settings, warnings: faults.map(({ message }) => message), heavy: false };
}

/**
 * The problem is the property if one was set, else `src`, else the child, else `problem`, else that in `saved`.
 * On the page a link comes before them all. Whatever is wrong with a link, the page still opens.
 */
async function loadKnown(
  engine: Engine,
  element: Element,
  property: ProblemInput | undefined,
  signal: AbortSignal,
): Promise<Loaded> {
  const child = await childText(element);
  const all = Object.fromEntries(Array.from(element.attributes, ({ name, value }) => [name, value]));
  const attributes = only(all, settingKeys);
  const own = property ?? (attributes.src ? undefined : child);
  if (!element.hasAttribute("page") || property !== undefined) return fromAuthor(engine, attributes, own, signal);
  try {
    const link = only(fromFragment(location.hash), settingKeys);
    if (Object.keys(link).length === 0) return await fromAuthor(engine, attributes, own, signal);
    // Anyone can write a link, so it may not make the page call on another site.
    if (link.src && new URL(link.src, location.href).origin !== new URL(location.href).origin) {
      throw new Error("its src is on another site");
    }
    const replaces = sourceKeys.some((key) => key in link);
    // The address of a saved page may name the mesh that the page carries.
    if (replaces && child) takeMeshes(engine.lab, child);
    const settings = { ...(replaces ? only(attributes, lookKeys) : attributes), ...link };
    const { session, faults } = await open(engine, settings, replaces ? undefined : own, signal);
    const warnings = faults.map(({ message }) => `Part of this link was left out. ${message}`);
    return { session, settings, warnings, heavy: isHeavy(session, settings) };
  } catch (error) {
    const loaded = await fromAuthor(engine, attributes, own, signal);
    const reason = messageOf(error).slice(0, 600).replace(/\.$/, "");
    return {
      ...loaded,
      warnings: [`This link could not be opened: ${reason}.\nThe page's own problem is shown instead.`],
    };
  }
}

/** The same, with a warning for each attribute, and each key of the page's link, that is not one of ours. */
export async function load(
  engine: Engine,
  element: Element,
  property: ProblemInput | undefined,
  signal: AbortSignal,
): Promise<Loaded> {
  const loaded = await loadKnown(engine, element, property, signal);
  const attributes = element.getAttributeNames().filter((name) => name !== "page" && !isGeneralAttribute(name));
  // A fragment without a value is an anchor, such as that of a skip link.
  const isLink = element.hasAttribute("page") && /^#(\w+&)*[\w-]+=/.test(location.hash);
  const keys = isLink ? Array.from(location.hash.matchAll(/[#&](?:amp;)?([^=&]+)/g), ([, key]) => key) : [];
  const unknown = (names: string[]) =>
    names
      .filter((name) => !settingKeys.includes(name))
      .slice(0, 4)
      .map(unknownKey);
  const warnings = [
    ...unknown(attributes).map((message) => `The attribute ${message}`),
    ...unknown(keys).map((message) => `Part of this link was left out. ${message}`),
  ];
  return { ...loaded, warnings: [...loaded.warnings, ...warnings] };
}
