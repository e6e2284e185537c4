/** The snapshot at the end time. */
export function finalState(lab, problem, options) {
  const solver = lab.createSolver(problem, options);
  solver.step(Infinity);
  const snapshot = solver.snapshot();
  solver.dispose();
  return snapshot;
}
