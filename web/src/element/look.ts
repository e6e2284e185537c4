/** The settings that say how an element looks. */
import { messageOf } from "../engine/messages.ts";
import type { Settings } from "../session/link.ts";
import type { Session } from "../session/session.ts";
import { checkChoices, listOf } from "../session/settings.ts";
import { parseSliders, type Slider } from "../session/sliders.ts";
import type { ViewDefinition, ViewHost } from "../kit/view.ts";
import { views } from "../views/index.ts";

export interface Look {
  controls: ViewHost["controls"];
  views: ViewDefinition[];
  /** Whether the `views` attribute chose them. */
  named: boolean;
  sliders: Slider[];
  /** Whether it is computed and drawn off screen too. */
  eager: boolean;
  /** What was wrong, and left at its default. */
  warnings: string[];
}

export function lookOf(settings: Settings): Look {
  const warnings: string[] = [];
  const read = <T>(name: string, fallback: T, parse: (text: string) => T): T => {
    try {
      return name in settings ? parse(settings[name]) : fallback;
    } catch (error) {
      warnings.push(messageOf(error));
      return fallback;
    }
  };
  const oneOf = <T extends string>(name: string, choices: T[]): T =>
    read(name, choices[0], (text) => {
      checkChoices(name, [text], choices);
      return text as T;
    });

  oneOf("theme", ["auto", "light", "dark"]);
  const eager = oneOf("loading", ["lazy", "eager"]) === "eager";
  const controls = oneOf("controls", ["full", "playback", "none"]);
  const usual = views.filter(({ id, unlisted }) =>
    controls === "full" ? !unlisted : ["tube", "map", "profiles"].includes(id),
  );
  const chosen = read("views", usual, (text) => {
    checkChoices(
      "views",
      listOf(text),
      views.map(({ id }) => id),
    );
    return [...new Set(listOf(text))].flatMap((name) => views.filter(({ id }) => id === name));
  });
  read("tab", "", (text) => {
    checkChoices(
      "tab",
      [text],
      views.filter(({ place }) => place === "tab").map(({ id }) => id),
    );
    return text;
  });
  return {
    controls,
    views: chosen,
    named: chosen !== usual,
    sliders: read("sliders", [], parseSliders),
    eager,
    warnings,
  };
}

/** Those that have a meaning for the problem. The tube and the map stand in for each other, and fill a void. */
export function viewsFor({ views: chosen, named, controls }: Look, session: Session): ViewDefinition[] {
  const isPlane = session.plane !== undefined;
  const suits = (view: ViewDefinition) => view.only !== (isPlane ? "tube" : "plane") && (view.suits?.(session) ?? true);
  const picture = views.filter((view) => view.place === "picture" && suits(view));
  // Unless its author asks for more, a plane in someone else's page is the map alone.
  if (isPlane && !named && controls !== "full") return picture;
  const suited = new Set(chosen.flatMap((view) => (view.place === "picture" ? picture : suits(view) ? view : [])));
  return suited.size > 0 || chosen.length === 0 ? [...suited] : picture;
}
