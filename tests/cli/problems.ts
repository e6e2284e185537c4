const air = { eos: { type: "ideal", gamma: 1.4 } };

/** Densities a million apart at a vanishing phase: the relaxation scheme's time step collapses within ten steps. */
export const crawling = {
  domain: [0, 1],
  endTime: 1.24e-4,
  phase1: air,
  phase2: air,
  initial: {
    x0: 0.5,
    left: { alpha1: 1e-9, rho1: 0.001, u1: -2, p1: 1, rho2: 1000, u2: 0, p2: 0.001 },
    right: { alpha1: 0.999999, rho1: 1000, u1: 2, p1: 0.001, rho2: 1000, u2: 0, p2: 0.001 },
  },
  numerics: { scheme: "relaxation", order: 1, cells: 10 },
};

/** The preset `wedge`, for tests/fuzz/corpus/mesh/wedge.msh. */
export const onWedgeMesh = {
  mesh: { file: "wedge.msh" },
  endTime: 1.5,
  phase1: { eos: { type: "ideal", gamma: 1.4 } },
  initial: { state: { rho: 1.4, u: 2, p: 1 } },
  boundaries: { floor: "wall", far: "open" },
};
