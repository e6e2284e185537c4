// Materials to pick by name, in SI units.
#pragma once

#include <string_view>
#include <vector>

#include "model/state.hpp"

namespace bnlab {

inline constexpr double material_pressure = 1e5;

struct Interval {
  double low = -infinity, high = infinity;
};

/// A highest pressure that rises with the temperature: p + `stiffness` goes as its `power`, through the point given.
struct Ceiling {
  double p = infinity, temperature = 0, power = 0, stiffness = 0;
};

/// Where a material's law is good.
struct Validity {
  Interval p{}, temperature{}, rho{};
  Ceiling ceiling{};
  const RealFluidFit* fit = nullptr;  ///< A real fluid's, whose edge narrows the pressures at each temperature.
};

struct Material {
  std::string_view name;
  std::string_view title;
  std::string_view source;
  std::string_view partner;  ///< The only material with which it can exchange mass; empty if there is none.
  Law law;
  double rho;  ///< A typical density at `p`.
  Validity good;
  double p = material_pressure;
  double at = 0;  ///< The temperature at which it is fitted, if that can be chosen.
};

const std::vector<Material>& materials();

/// Throws `InputError` for an unknown name.
const Material& material(std::string_view name);

/// One that has an `at`, fitted at another temperature.
Material fitted_at(Material material, double temperature);

/// The value that lies furthest outside a range, and by what share of the bound: 0 for a phase that is inside.
struct Excursion {
  double excess = 0;
  Kind kind = Kind::pressure;
  double value = 0;
};
Excursion excursion(const Validity& good, const Law& law, const PhaseState<double>& phase);
std::string excursion_text(const Material& material, const Excursion& excursion);

/// Why a material cannot be given by this pressure and temperature: a liquid's density would be off by a tenth, or a
/// real fluid far outside its range. Empty if it can.
std::string density_fault(const Material& material, double p, double temperature);

/// The liquid and vapour whose boiling point is meant by the first material's: it and its partner, which is the `other`
/// or is fitted like itself. Nothing if it has no partner.
std::optional<Laws> boiling_pair(const Material& own, const std::optional<Material>& other);

/// Of the real water or CO2 that a material of a boiling pair stands for; 0 for any other.
double critical_pressure(const Material& material);

/// Why the two cannot exchange mass; empty if they can.
std::string mass_transfer_fault(const Material& first, const Material& second);

}  // namespace bnlab
