/** Applies what a run's notice or stop proposes. */
import type { Cure, FullProblem, Issue, Numerics } from "../engine/types.ts";
import type { Run, RunSpec } from "./run.ts";
import type { Session } from "./session.ts";

/** Each path of a cure is a section of the problem and a key in it. */
function withCure(problem: FullProblem, { set }: Cure): FullProblem {
  return Object.entries(set).reduce((cured, [path, value]) => {
    const [section, key] = path.split(".") as ["numerics" | "sources" | "boundaries", string];
    return { ...cured, [section]: { ...cured[section], [key]: value } };
  }, problem);
}

/** The numerics go to the run that asked. The rest goes to its problem, which other runs may share. */
export function applyCure(session: Session, run: Run, cure: Cure): Issue[] {
  const cured = withCure(run.problem, cure);
  const index = session.runs.indexOf(run);
  if (index === 0) return session.setProblem(cured).issues;

  const changed = Object.entries(cured.numerics).filter(([key]) => `numerics.${key}` in cure.set);
  const spec: RunSpec = { ...run.spec, ...(Object.fromEntries(changed) as Partial<Numerics>) };
  if (spec.pinned) spec.pinned = cured;
  const issues = session.setComparisons(session.comparisons.map((old, i) => (i === index - 1 ? spec : old)));
  if (spec.pinned || issues.length > 0) return issues;
  return session.setProblem({ ...cured, numerics: session.problem.numerics } as FullProblem).issues;
}
