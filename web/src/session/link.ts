/** Settings as the text of a link: `name=value` pairs in the fragment, with what is bulky packed into one of them. */
import { fromBase64, toBase64 } from "../engine/base64.ts";

/** The element's attributes, or a link's keys, by name. A switch that is on has the empty string. */
export type Settings = Record<string, string>;

/** The `v` of the links that are written. A later release keeps reading every earlier version. */
export const linkVersion = "2";
export const linkVersions = ["1", linkVersion];

/** Beyond this many characters, mail and chat programs start to cut links. */
export const longLink = 2000;

/** A link past either limit is refused before any work is done on it. */
export const linkLimit = { characters: 500_000, unpackedBytes: 2 * 2 ** 20 };

/** Without the `#`. Commas and equals signs stay readable. */
export function toFragment(settings: Settings): string {
  const encode = (text: string) => encodeURIComponent(text).replace(/%2C|%3D/g, decodeURIComponent);
  return Object.entries(settings)
    .map(([name, value]) => (value === "" ? name : `${name}=${encode(value)}`))
    .join("&");
}

/** A `+` stays a plus, as in `1e+3`. Throws if the fragment is too long or badly escaped. */
export function fromFragment(fragment: string): Settings {
  if (fragment.length > linkLimit.characters) {
    throw new Error(`it is longer than ${linkLimit.characters.toLocaleString("en")} characters`);
  }
  const pairs = fragment.replace(/^#/, "").replaceAll("&amp;", "&").split("&").filter(Boolean);
  try {
    return Object.fromEntries(
      pairs.map((pair) => {
        const [name, ...value] = pair.split("=");
        return [name, decodeURIComponent(value.join("="))];
      }),
    );
  } catch {
    throw new Error("a % in it is not followed by a character's code");
  }
}

/** JSON, deflated, in base64url. */
export async function pack(value: unknown): Promise<string> {
  const stream = new Blob([JSON.stringify(value)]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  return toBase64(bytes).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** Deflate expands at most about a thousandfold, so pieces this small cannot overshoot the limit by much. */
const pieceBytes = 1024;

/** The stream ends in a checksum, so a changed character is an error and never another problem. */
export async function unpack(text: string): Promise<unknown> {
  const tooLarge = new Error(`it unpacks to more than ${linkLimit.unpackedBytes / 2 ** 20} MB`);
  try {
    const bytes = fromBase64(text.replaceAll("-", "+").replaceAll("_", "/"));
    let offset = 0;
    const pieces = new ReadableStream<BufferSource>({
      pull: (source) =>
        offset < bytes.length ? source.enqueue(bytes.slice(offset, (offset += pieceBytes))) : source.close(),
    });
    const reader = pieces.pipeThrough(new DecompressionStream("deflate")).getReader();
    const decoder = new TextDecoder();
    let [json, size] = ["", 0];
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      size += chunk.value.length;
      if (size > linkLimit.unpackedBytes) {
        await reader.cancel();
        throw tooLarge;
      }
      json += decoder.decode(chunk.value, { stream: true });
    }
    return JSON.parse(json);
  } catch (error) {
    throw error === tooLarge ? error : new Error("it is damaged or cut short");
  }
}
