/** The formulas that a problem's constants came from, which the module returns apart from their numbers. */
import type { FullProblem } from "../engine/types.ts";
import { getAt, setAt, type Tree } from "./json.ts";

/** The problem as a person writes it, with each formula in its place. */
export function withFormulas(problem: FullProblem): Tree {
  const { formulas = {}, ...rest } = problem;
  return Object.entries(formulas).reduce((tree: Tree, [place, { formula, value }]) => {
    const path = (place.match(/\w+/g) ?? []).map((key) => (/^\d+$/.test(key) ? Number(key) : key));
    return getAt(tree, path) === value ? (setAt(tree, path, formula) as Tree) : tree;
  }, rest);
}
