"""Fits the real fluids to CoolProp's reference equations, and measures the fits. docs/real-fluids.md has the method.

    micromamba create -n fluids -c conda-forge python=3.12 coolprop=7.1.0 scipy
    micromamba run -n fluids python cpp/eos/fit_real_fluids.py

It writes cpp/eos/real_fluid_fits.cpp and the tests' sample of states, and prints the errors. Units are SI.

A phase's entropy is s = R ln(theta^3 / rho) + F(rho, theta), with theta = e - q - pInf v and a cubic spline F.
A "jet" is s with its derivatives by v and theta, in the order s, s_v, s_t, s_vv, s_vt, s_tt.
"""

import textwrap
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import CoolProp.CoolProp as cp
import numpy as np
from numpy.typing import NDArray
from scipy import sparse
from scipy.interpolate import BSpline
from scipy.linalg import solve

Array = NDArray[Any]
ROOT = Path(__file__).resolve().parents[2]


@dataclass(frozen=True)
class Phase:
    name: str
    fluid: str  # CoolProp's name
    is_liquid: bool
    coldest: float
    hottest_boiling: float  # where the fitted boiling curve ends, short of the critical point
    hottest: float
    highest: float  # pressure
    r: float  # R, q and pInf: the stiffened gas that the phase becomes far from its range
    q: float
    p_inf: float
    densities: str  # the knots, from 0 to far beyond the range, and closest where the phase is least like that gas
    thetas: str  # in kJ/kg

    @property
    def identifier(self) -> str:
        return self.name.replace("-", "_")


PHASES = [
    Phase("iapws-water", "Water", True, 280, 640, 640, 50e6, 1200, -1350e3, 4e8,
          "0 150 270 350 400 435 460 480 500 522 548 578 612 650 690 732 776 822 868 912 955 1000 1050 1120 1250"
          " 1500 2200 4000 8000 16000 32000",
          "0 400 700 850 930 980 1030 1090 1170 1280 1420 1580 1750 1900 2020 2110 2180 2230 2270 2300 2325 2350"
          " 2385 2440 2550 2800 3400 5000 9000 18000 36000"),
    Phase("iapws-steam", "Water", False, 280, 640, 1000, 50e6, 461.52, 1900e3, 0,
          "0 0.012 0.03 0.07 0.16 0.4 1 2.2 4.5 8.5 15 25 39 56 75 95 115 135 153 170 187 207 240 310 450 800 1600"
          " 3200 6400",
          "0 140 250 310 345 370 395 420 448 474 498 522 548 576 606 638 672 708 748 795 850 915 990 1080 1185 1310"
          " 1470 1700 2150 3200 6000 12000 24000 48000"),
    Phase("co2-liquid", "CarbonDioxide", True, 216.592, 300, 300, 20e6, 400, -320e3, 1.5e8,
          "0 220 390 500 570 615 645 672 700 735 775 815 855 895 940 995 1060 1135 1220 1350 1600 2200 4000 8000"
          " 16000 32000",
          "0 110 190 238 267 285 303 320 334 345 354 362 369 376 383 394 414 460 600 1000 2000 4000"),
    Phase("co2-vapour", "CarbonDioxide", False, 216.592, 300, 500, 20e6, 188.92, 240e3, 0,
          "0 4 10 18 30 48 72 102 136 172 208 238 264 288 320 380 470 700 1300 2600 5200 10400",
          "0 45 78 98 110 119 127 135 143 151 160 170 181 194 210 232 262 300 350 420 550 850 1600 3200 6400"),
]  # fmt: skip


class Reference:
    """One phase by the reference equation, on its own branch past saturation too."""

    def __init__(self, phase: Phase) -> None:
        self.phase = phase
        self.mixture = cp.AbstractState("HEOS", phase.fluid)
        self.branch = cp.AbstractState("HEOS", phase.fluid)
        self.branch.specify_phase(cp.iphase_gas)  # any one phase: it only stops CoolProp from splitting the state

    def at(self, rho: float, t: float) -> Any:
        self.branch.update(cp.DmassT_INPUTS, rho, t)
        return self.branch

    def saturated(self, t: float) -> tuple[float, float]:
        """The density and the pressure."""
        self.mixture.update(cp.QT_INPUTS, 0 if self.phase.is_liquid else 1, t)
        return self.mixture.rhomass(), self.mixture.p()

    def edge_at(self, t: float) -> float:
        """The pressure at which the metastable range ends: half way to the spinodal, or sooner. Above the boiling
        curve a vapour ends at the density that it has at the top of that."""
        phase = self.phase
        if t > phase.hottest_boiling:
            return min(
                phase.highest,
                float(self.at(self.density(self.edge_at(phase.hottest_boiling), phase.hottest_boiling), t).p()),
            )
        rho, boiling = self.saturated(t)
        step = 0.9999 if phase.is_liquid else 1.002
        last = usable = boiling
        while (state := self.at(rho := rho * step, t)).first_partial_deriv(cp.iP, cp.iDmass, cp.iT) > 0:
            last = state.p()
            # Cold water in tension expands as it cools, so that its density and pressure do not tell its energy.
            expands = state.first_partial_deriv(cp.iP, cp.iUmass, cp.iDmass) > 0.018 * rho
            if expands and -0.4 * phase.highest < last < 3 * boiling:
                usable = last
            if last < -phase.highest or last > 6 * boiling:
                break
        return float((max if phase.is_liquid else min)(usable, 0.5 * (boiling + last)))

    @cached_property
    def edge(self) -> tuple[Array, Array]:
        """Temperatures, and the pressures between which the edge runs straight."""
        phase = self.phase
        top = phase.hottest_boiling
        t = np.r_[top - (top - phase.coldest) * np.linspace(1, 0, 37) ** 1.2, np.linspace(top, phase.hottest, 13)]
        t = np.unique(t.round(3))
        return t, np.array([float(f"{self.edge_at(each):.4g}") for each in t])

    def boiling_curve(self) -> Array:
        """The polynomial of `RealFluidFit::boiling`."""
        top = self.phase.hottest_boiling
        t = self.phase.coldest + (top - self.phase.coldest) * np.sin(np.linspace(0, np.pi / 2, 200)) ** 2
        return np.polynomial.polynomial.polyfit(top / t - 1, np.log([self.saturated(each)[1] for each in t]), 11)

    def density(self, p: float, t: float) -> float:
        """By Newton's method from the stable side, where an isotherm bends so that no step overshoots."""
        rho = 4 * self.mixture.rhomass_critical() if self.phase.is_liquid else 1e-6
        for _ in range(200):
            state = self.at(rho, t)
            step = (p - state.p()) / state.first_partial_deriv(cp.iP, cp.iDmass, cp.iT)
            rho += step
            if abs(step) < 1e-11 * rho:
                return float(rho)
        raise ArithmeticError(f"{self.phase.name} has no density at {p} Pa and {t} K")

    def states(self, count: int, seed: int, crowded: bool = False) -> Array:
        """Random rows of p, T and rho all over the range, a third of them metastable. `crowded` puts more of them at
        its bounds, where a fit is worst."""
        phase, random = self.phase, np.random.default_rng(seed)
        rows = []
        for n in range(count):
            x, y = random.beta(0.6, 0.6, 2) if crowded else random.random(2)
            t = phase.coldest + x * ((phase.hottest if n % 3 == 2 else phase.hottest_boiling) - phase.coldest)
            edge = float(np.interp(t, *self.edge))
            boiling = self.saturated(t)[1] if t <= phase.hottest_boiling else edge
            if n % 3 == 0:
                p = boiling + y * (edge - boiling)
            elif phase.is_liquid:
                p = boiling + y ** (n % 3) * (phase.highest - boiling)
            else:
                p = boiling * (y if n % 2 == 0 else 1e-4**y)
            rows.append((p, t, self.density(p, t)))
        return np.array(rows)

    def beyond(self, count: int) -> Array:
        """Rows like those of `states` that only guide the continuation: a liquid at up to 10 times the highest
        pressure, and a thin vapour at up to twice the highest temperature."""
        phase, rows = self.phase, []
        for x, y in np.random.default_rng(0).random((count, 2)):
            if phase.is_liquid:
                p, t = phase.highest * 10**y, phase.coldest + x * (phase.hottest - phase.coldest)
            else:
                p, t = phase.highest * 1e-6**y, phase.hottest * (1 + x)
            rows.append((p, t, self.density(p, t)))
        return np.array(rows)

    def jets(self, states: Array) -> tuple[Array, Array]:
        """Theta and the jets at rows of p, T and rho."""
        rows = []
        for p, t, rho in states:
            state = self.at(rho, t)
            stiff_p = p + self.phase.p_inf
            s_tt = -1 / (t * t * state.cvmass())
            s_vt = state.first_partial_deriv(cp.iP, cp.iUmass, cp.iDmass) / t + stiff_p * s_tt
            s_vv = -((rho * state.speed_sound()) ** 2) / t + 2 * stiff_p * s_vt - stiff_p**2 * s_tt
            theta = state.umass() - self.phase.q - self.phase.p_inf / rho
            rows.append((theta, state.smass(), stiff_p / t, 1 / t, s_vv, s_vt, s_tt))
        columns = np.array(rows).T
        return columns[0], columns[1:]


def knots_of(phase: Phase) -> tuple[Array, Array]:
    return np.array(phase.densities.split(), float), 1e3 * np.array(phase.thetas.split(), float)


def splines(knots: Array, x: Array) -> list[Any]:
    """The cubic B-splines at x, and their first two derivatives. The last three are joined, so that F ends level."""
    count = len(knots)
    basis = BSpline(
        np.r_[[knots[0]] * 3, knots, [knots[-1]] * 3], np.eye(count)[np.minimum(range(count + 2), count - 1)], 3
    )
    return [sparse.csr_array(basis(np.minimum(x, knots[-1]), order)) for order in range(3)]


class Points:
    """The jets at some states, as a linear function of the spline's coefficients."""

    def __init__(self, phase: Phase, rho: Array, theta: Array) -> None:
        a, b = (splines(knots, x) for knots, x in zip(knots_of(phase), (rho, theta)))
        rows, columns = a[0].shape[1], b[0].shape[1]

        def f(i: int, j: int, factor: Array) -> Any:
            product = sparse.kron(a[i], np.ones((1, columns)), "csr") * sparse.kron(np.ones((1, rows)), b[j], "csr")
            return sparse.diags_array(factor) @ product

        one, r = np.ones_like(rho), phase.r
        self.slopes = [
            f(0, 0, one),
            f(1, 0, -(rho**2)),
            f(0, 1, one),
            f(1, 0, 2 * rho**3) + f(2, 0, rho**4),
            f(1, 1, -(rho**2)),
            f(0, 2, one),
        ]
        self.base = np.array(
            [r * np.log(theta**3 / rho), r * rho, 3 * r / theta, -r * rho**2, 0 * one, -3 * r / theta**2]
        )

    def jets(self, coefficients: Array) -> Array:
        return np.array([base + slope @ coefficients for base, slope in zip(self.base, self.slopes)])

    def jacobian(self, function: Any, jets: Array) -> Any:
        """Of the rows that `function` makes of the jets, by the coefficients. An imaginary step gives exact slopes."""
        by_jet = [function(jets + 1e-60j * np.eye(6)[:, [k]]).imag * 1e60 for k in range(6)]
        return sparse.vstack(
            [
                sum(sparse.diags_array(d[row]) @ slope for d, slope in zip(by_jet, self.slopes))
                for row in range(len(by_jet[0]))
            ],
            "csr",
        )


def positives(jets: Array) -> Array:
    """What must be positive everywhere. They have the signs of T, p + pInf, cv, the isothermal modulus and dp/de."""
    _, s_v, s_t, s_vv, s_vt, s_tt = jets
    return np.array([s_t, s_v, -s_tt, s_vt**2 / s_tt - s_vv, s_vt - s_v / s_t * s_tt])


def errors(jets: Array, true: Array, rho: Array) -> Array:
    """To first order: the error of s and of T at a given rho and e, and the relative errors of rho at a given p and T,
    of c, of cv and of dp/de."""
    s, s_v, s_t, s_vv, s_vt, s_tt = jets - true
    _, v, t, vv, vt, tt = true
    p = v / t
    return np.array(
        [
            s,
            -s_t / t**2,
            rho * (tt * s_v - vt * s_t) / (vv * tt - vt**2),
            0.5 * (s_vv - 2 * p * s_vt + p * p * s_tt) / (vv - 2 * p * vt + p * p * tt),
            -s_tt / tt,
            (s_vt - p * s_tt) / (vt - p * tt),
        ]
    )


def mesh(phase: Phase, parts: int) -> tuple[Points, tuple[int, int]]:
    """Points that cut each interval between knots into so many parts."""
    axes = [np.interp(np.arange(0, (len(k) - 1) * parts + 1) / parts, range(len(k)), k) for k in knots_of(phase)]
    rho, theta = np.meshgrid(*(np.maximum(x, 1e-3 * x[1]) for x in axes), indexing="ij")
    return Points(phase, rho.ravel(), theta.ravel()), rho.shape


def fit(reference: Reference) -> Array:
    """Least squares of the errors in the range, plus the roughness and the size of the logarithms of the `positives`
    over those of the stiffened gas, everywhere. A logarithm cannot pass through 0, so the entropy stays concave."""
    phase = reference.phase
    inside, beyond = reference.states(12000, seed=1, crowded=True), reference.beyond(1000)
    states = np.r_[inside, beyond]
    theta, true = reference.jets(states)
    data = Points(phase, states[:, 2], theta)
    tolerances = np.array([[2e-4 * phase.r], [0.01], [1e-4], [7e-4], [2e-2], [2e-2]])
    weights = np.r_[np.ones(len(inside)), np.full(len(beyond), 0.02)] / tolerances

    def misfit(jets: Array) -> Array:
        return np.asarray(weights * errors(jets, true, states[:, 2]))

    design, start = data.jacobian(misfit, data.base), misfit(data.base).ravel()
    normal = (design.T @ design).toarray()

    grid, (rows, columns) = mesh(phase, 5)
    steps = [sparse.eye_array(n - 1, n, k=1) - sparse.eye_array(n - 1, n) for n in (rows, columns)]
    rough = sparse.vstack(
        [
            sparse.kron(steps[0], sparse.eye_array(columns)),
            sparse.kron(sparse.eye_array(rows), steps[1]),
            0.05 * sparse.eye_array(rows * columns),
        ]
    )
    penalty = sparse.kron(sparse.eye_array(5), 16 * rough.T @ rough, "csr")

    def logarithms(jets: Array) -> Array:
        return np.asarray(np.log(positives(jets) / positives(grid.base)))

    def cost(coefficients: Array, weight: float) -> float:
        jets = grid.jets(coefficients)
        if positives(jets).min() <= 0:
            return np.inf
        logs = logarithms(jets).ravel()
        return float(weight * np.sum((start + design @ coefficients) ** 2) + logs @ (penalty @ logs))

    # Gauss and Newton's method from the stiffened gas, while the reference gains weight.
    coefficients = np.zeros(design.shape[1])
    for weight in np.logspace(-12, 0, 25):
        for _ in range(40):
            jets = grid.jets(coefficients)
            slopes = grid.jacobian(logarithms, jets)
            matrix = weight * normal + (slopes.T @ (penalty @ slopes)).toarray()
            gradient = weight * design.T @ (start + design @ coefficients) + slopes.T @ (
                penalty @ logarithms(jets).ravel()
            )
            scale = matrix.diagonal() ** -0.5
            step = -scale * solve(scale * matrix * scale[:, None], scale * gradient, assume_a="pos")
            before = cost(coefficients, weight)
            if -gradient @ step < (1e-2 if weight < 1 else 1e-4) * before:
                break
            while cost(coefficients + step, weight) > before:
                step /= 2
            coefficients += step
    return coefficients.astype(np.float32).astype(float)


def measure(pair: list[tuple[Reference, Array]]) -> None:
    """Prints the largest errors of a liquid and its vapour on fresh states: away from the top of the boiling curve, and
    within 10 K of it."""

    def report(name: str, t: Array, top: float, columns: dict[str, Array]) -> None:
        near = abs(t - top) < 10
        worst = (f"{key} {abs(x[~near]).max():.3f} ({abs(x[near]).max():.3f})" for key, x in columns.items())
        print(f"{name}: {', '.join(worst)}")

    top = pair[0][0].phase.hottest_boiling
    boiling = np.linspace(pair[0][0].phase.coldest, top, 2000)
    shifts, volumes = [], []
    for reference, coefficients in pair:
        phase = reference.phase
        states = reference.states(2000, seed=2)
        theta, true = reference.jets(states)
        _, t, rho, c, _, _ = errors(Points(phase, states[:, 2], theta).jets(coefficients), true, states[:, 2])
        report(phase.name, states[:, 1], top, {"rho, %": 100 * rho, "T, K": t, "c, %": 100 * c})
        if positives(mesh(phase, 13)[0].jets(coefficients)).min() <= 0:
            raise ArithmeticError(f"the entropy of {phase.name} is not concave between the points of the fit")

        # At a given p and T, an error of s(rho, e) changes g by -T times as much.
        density, p = np.array([reference.saturated(each) for each in boiling]).T
        theta, true = reference.jets(np.c_[p, boiling, density])
        shifts.append(boiling * (Points(phase, density, theta).jets(coefficients)[0] - true[0]) / p)
        volumes.append(1 / density)
    report("boiling", boiling, top, {"p, %": 100 * (shifts[1] - shifts[0]) / (volumes[1] - volumes[0])})


def cpp_of(reference: Reference, coefficients: Array) -> str:
    """A phase's fit, in a namespace of its own."""
    phase = reference.phase

    def array(kind: str, name: str, values: Array) -> str:
        text = textwrap.fill(", ".join(map(str, values)), 120, initial_indent="    ", subsequent_indent="    ")
        return f"constexpr std::array<{kind}, {len(values)}> {name}{{\n{text}}};\n"

    lists = zip(("densities", "thetas", "temperatures", "edge"), (*knots_of(phase), *reference.edge))
    return (
        f"namespace {phase.identifier} {{\n"
        + "".join(array("double", name, values) for name, values in lists)
        + array("double", "boiling", reference.boiling_curve())
        + array("float", "coefficients", coefficients.astype(np.float32))
        + f'const RealFluidFit fit{{"{phase.name}", {phase.r}, {phase.q}, {phase.p_inf}, densities, thetas,\n'
        + f"    coefficients, temperatures, edge, {phase.highest}, {phase.hottest_boiling}, boiling,"
        + " spline_of<fit>};\n}\n\n"
    )


def sample_of(reference: Reference) -> str:
    """Rows of the tests' sample."""
    rows = []
    for p, t, rho in reference.states(30, seed=3):
        state = reference.at(rho, t)
        boiling = reference.saturated(t)[1] if t <= reference.phase.hottest_boiling else 0
        numbers = (p, t, rho, state.umass(), state.speed_sound(), state.smass(), boiling)
        rows.append(f"{reference.phase.name} {' '.join(f'{x:.8g}' for x in numbers)}\n")
    return "".join(rows)


def main() -> None:
    fits = [(reference, fit(reference)) for reference in map(Reference, PHASES)]
    for first in range(0, len(fits), 2):
        measure(fits[first : first + 2])
    version = cp.get_global_param_string("version")
    addresses = ", ".join(f"&{phase.identifier}::fit" for phase in PHASES)
    (ROOT / "cpp/eos/real_fluid_fits.cpp").write_text(
        f"// Written by fit_real_fluids.py, from CoolProp {version}. Change that, and not this.\n"
        '#include "eos/real_fluid.hpp"\n\n// clang-format off\n// NOLINTBEGIN\nnamespace bnlab {\nnamespace {\n\n'
        + "".join(cpp_of(*each) for each in fits)
        + f"constexpr std::array all_fits{{{addresses}}};\n\n}}\n\n"
        + "std::span<const RealFluidFit* const> real_fluid_fits() { return all_fits; }\n\n}\n// NOLINTEND\n"
    )
    (ROOT / "tests/physics/real_fluid_states.txt").write_text(
        f"# By fit_real_fluids.py, from CoolProp {version}: material p T rho e c s, and the boiling pressure or 0\n"
        + "".join(sample_of(reference) for reference, _ in fits)
    )


if __name__ == "__main__":
    main()
