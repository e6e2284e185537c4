/** The kinds of end by what they are for. Several are a `fixed` end in the file, and differ in which values they give. */
import { isTree, type Tree } from "../session/json.ts";

/** What a key of a state gives. A velocity is `normal` to its side, or `tangential`. */
export type Role = "fraction" | "density" | "normal" | "tangential" | "pressure";

interface Purpose {
  label: string;
  hint: string;
  /** The key under which its values stand. Without one, the end is its name alone. */
  under?: "fixed" | "reservoir";
  /** What it gives of a state. It starts with the values beside it. */
  gives?: Role[];
  /** Its velocity starts at 0 instead. */
  startsShut?: boolean;
  /** Its keys that are no part of a state, each with its field and its first value. */
  numbers?: Record<string, { label: string; unit?: string; formula?: boolean; start: number }>;
}

const massFlux = { label: "Mass flux", unit: "kg/(m² s)", formula: true, start: 0 };

const everything: Role[] = ["fraction", "density", "normal", "tangential", "pressure"];

/** In the order of the menu. An end is shown as the first that fits it. */
export const purposes: Record<string, Purpose> = {
  wall: { label: "Wall", hint: "Nothing passes, and waves come back." },
  open: { label: "Open", hint: "Waves leave, as if the domain went on." },
  reservoir: {
    label: "Reservoir",
    hint: "A large vessel, at rest in this state.",
    under: "reservoir",
    gives: ["fraction", "density", "pressure"],
  },
  valve: {
    label: "Valve or piston",
    hint: "Sets the velocity, and the pressure follows. It may change in time, as in 2 * max(0, 1 - t / 0.05).",
    under: "fixed",
    gives: ["normal"],
    startsShut: true,
  },
  outlet: {
    label: "Outlet at a pressure",
    hint: "Sets the pressure, and the flow follows.",
    under: "fixed",
    gives: ["pressure"],
  },
  inlet: {
    label: "Inlet",
    hint: "Sets what enters, and how fast. Above the speed of sound, go on to Fixed values and add p.",
    under: "fixed",
    gives: ["fraction", "density", "normal", "tangential"],
  },
  feed: {
    label: "Inlet by mass flux",
    hint: "Passes this mass towards greater x, y or z, whatever the pressure. It may change in time.",
    under: "fixed",
    gives: ["fraction", "density", "tangential"],
    numbers: { massFlux },
  },
  fixed: {
    label: "Fixed values",
    hint: "Any values that you give. For a valve, give no pressure.",
    under: "fixed",
    numbers: { massFlux },
  },
  periodic: { label: "Periodic", hint: "What leaves comes in opposite." },
  transmissive: { label: "Transmissive", hint: "Copies the last cell. A shock leaves an echo." },
};

/** Each is next to its opposite. */
export const sides = ["left", "right", "bottom", "top"] as const;
export const sidesOfBox: readonly string[] = [...sides, "back", "front"];

/** The velocity that is normal to a side. A boundary of a mesh has none, and gets v. */
export const normalOf = (side: string): string => "uvw"[sidesOfBox.indexOf(side) >> 1] ?? "v";

export function roleOf(key: string, side: string): Role | undefined {
  const stem = key.replace(/[12]$/, "");
  if (/^[uvw]$/.test(stem)) return stem === normalOf(side) ? "normal" : "tangential";
  return ({ alpha: "fraction", rho: "density", T: "density", p: "pressure" } as Record<string, Role>)[stem];
}

export const rolesOf = (name: string): Role[] => purposes[name].gives ?? everything;

export function purposeOf(end: unknown, side: string): string {
  if (!isTree(end)) return String(end ?? "open");
  if ("reservoir" in end) return "reservoir";
  if (!isTree(end.fixed)) return String(end.type ?? "fixed");
  const given = Object.keys(end.fixed).map((key) => roleOf(key, side) ?? key);
  const fits = ({ under, gives, numbers = {} }: Purpose): boolean => {
    const own: string[] = [...(gives ?? []), ...Object.keys(numbers)];
    const needed = own.filter((role) => role !== "fraction" && role !== "tangential");
    return (
      under === "fixed" && given.every((role) => own.includes(role)) && needed.every((role) => given.includes(role))
    );
  };
  return Object.keys(purposes).find((name) => fits(purposes[name])) ?? "fixed";
}

/** The ends with one replaced. Opposite ends are periodic both or neither. */
export function withEnd(ends: unknown, side: string, end: unknown): Tree {
  const changed = { ...(ends as Tree | undefined) };
  if (end === "periodic" || changed[side] === "periodic")
    changed[sidesOfBox[sidesOfBox.indexOf(side) ^ 1]] = end === "periodic" ? end : "open";
  return { ...changed, [side]: end };
}

/** A new end. It takes what it gives from the `old` end, or else from the state `beside` it, and takes nothing more. */
export function newEnd(name: string, side: string, old: unknown, beside: Tree): Tree | string {
  const { under, gives, startsShut, numbers = {} } = purposes[name];
  if (!under) return name;
  const { fixed = {}, reservoir = fixed } = isTree(old) ? old : {};
  if (!gives) return { [under]: fixed };
  const taken = gives.flatMap((role): [string, unknown][] => {
    const [own, near] = [reservoir, beside].map((state) =>
      Object.entries(isTree(state) ? state : {}).filter(([key]) => roleOf(key, side) === role),
    );
    if (own.length > 0) return own;
    return role === "normal" && (startsShut || near.length === 0) ? [[normalOf(side), 0]] : near;
  });
  const starts = Object.entries(numbers).map(([key, { start }]) => [key, start] as const);
  return { [under]: Object.fromEntries([...starts, ...taken]) };
}
