/** The problems that the module has read. Callers never dispose of one: the least recently used is freed, and read again if need be. */
import type { Problem as Handle } from "../../generated/bnlab.mjs";
import { asText, unwrap, type Core } from "./core.ts";
import type { ProblemInput } from "./plane-types.ts";

/** All that is needed to read a problem again. */
export interface Source {
  readonly text: string;
  readonly overrides: string;
}

/** Beyond either, handles are freed. A tabulated law or a long profile is about as large as its text. */
const room = { handles: 16, characters: 2 ** 21 };

function freeze(value: unknown): void {
  if (typeof value === "object" && value !== null) Object.values(Object.freeze(value)).forEach(freeze);
}

export class Handles {
  /** From the least recently used. */
  private readonly live = new Map<Source, Handle>();
  private readonly opened = new WeakMap<object, Source>();
  private readonly meshes = Object.create(null) as Record<string, Uint8Array>;

  constructor(private readonly core: Core) {}

  sourceOf(input: ProblemInput, numerics: object = {}): Source {
    const plain = Object.keys(numerics).length === 0;
    const known = plain && typeof input === "object" ? this.opened.get(input) : undefined;
    return known ?? { text: asText(input), overrides: asText(plain ? {} : { numerics }) };
  }

  /** Freezes `problem`, which from now on stands for `source`. */
  remember(problem: object, source: Source): void {
    freeze(problem);
    this.opened.set(problem, source);
  }

  /** Good until the next call. Throws if the problem is not valid. */
  get(wanted: Source): Handle {
    const isSame = ({ text, overrides }: Source) => text === wanted.text && overrides === wanted.overrides;
    const source = [...this.live.keys()].find(isSame) ?? wanted;
    const handle = this.live.get(source) ?? this.read(source);
    this.live.delete(source);
    this.makeRoom(source.text.length);
    this.live.set(source, handle);
    return handle;
  }

  of(input: ProblemInput, numerics?: object): Handle {
    return this.get(this.sourceOf(input, numerics));
  }

  /** Frees every problem, as any may have read the file of that name. */
  setMesh(file: string, bytes?: Uint8Array): void {
    if (bytes) this.meshes[file] = bytes;
    else delete this.meshes[file];
    this.makeRoom(Infinity);
  }

  private read({ text, overrides }: Source): Handle {
    unwrap(this.core.requireRoom(3 * (text.length + overrides.length))); // UTF-8 has up to 3 bytes for each
    const handle = new this.core.Problem();
    const outcome = handle.open(text, overrides, this.meshes);
    if (outcome instanceof Error) handle.delete();
    unwrap(outcome);
    return handle;
  }

  private makeRoom(wanted: number): void {
    let characters = [...this.live.keys()].reduce((sum, { text }) => sum + text.length, wanted);
    for (const [source, handle] of this.live) {
      if (this.live.size < room.handles && characters <= room.characters) return;
      characters -= source.text.length;
      this.live.delete(source);
      handle.delete();
    }
  }
}
