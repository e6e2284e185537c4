#include "problem/materials.hpp"

#include <algorithm>
#include <string>

#include "base/error.hpp"
#include "base/text.hpp"
#include "model/derived.hpp"
#include "problem/saturation.hpp"

namespace bnlab {
namespace {

Law ideal(double gamma, double cv, double q = 0, double q_prime = 0) {
  return Ideal{{{.gamma = gamma, .cv = cv, .q = q, .q_prime = q_prime}}};
}

Law stiffened(double gamma, double p_inf, double cv = 0, double q = 0) {
  return Stiffened{{.gamma = gamma, .p_inf = p_inf, .cv = cv, .q = q}};
}

constexpr std::string_view from_molar_mass = "Ideal gas, with cv from the molar mass";
constexpr std::string_view saurel_1999 = "Saurel and Abgrall, J. Comput. Phys. 150 (1999)";
constexpr std::string_view saurel_2008 = "Saurel, Petitpas and Abgrall, J. Fluid Mech. 607 (2008)";
constexpr std::string_view saurel_2009 = "Saurel, Petitpas and Berry, J. Comput. Phys. 228 (2009)";
constexpr std::string_view pelanti_2014 = "Pelanti and Shyue, J. Comput. Phys. 259 (2014)";
constexpr std::string_view le_metayer_2016 = "Le Métayer and Saurel, Phys. Fluids 28 (2016)";
constexpr std::string_view iapws = "Fitted to IAPWS-95: Wagner and Pruss, J. Phys. Chem. Ref. Data 31 (2002)";
constexpr std::string_view span_wagner = "Fitted to Span and Wagner, J. Phys. Chem. Ref. Data 25 (1996)";

// Within a range the density is good to a tenth: tests/web/materials.test.ts holds all but the solids to real fluids.
// A gas is ideal to a tenth below a pressure that goes nearly as T^4. The ceiling of water for shocks is an isentrope.
constexpr Validity cool_air{.p = {0, 2e7}, .temperature = {100, 1500}, .ceiling = {1e7, 250, 4}};
constexpr Validity dilute_helium{.p = {0, 1e7}, .temperature = {150, 1500}};
constexpr Validity shocked_water{.p = {0, 2e9}, .rho = {910, 1400}, .ceiling = {7e7, 293, 4.4 / 3.4, 6e8}};
constexpr Validity hot_water{.p = {0, 1e7}, .temperature = {400, 570}};
constexpr Validity noble_abel_water{.p = {0, 1e8}, .temperature = {273, 530}};
constexpr Validity dilute_steam{.p = {0, 1e7}, .temperature = {273, 1000}, .ceiling = {2.4e6, 500, 4}};
constexpr Validity hot_dodecane{.p = {0, 1e8}, .temperature = {370, 515}, .ceiling = {1.5e7, 370, 14}};
constexpr Validity dilute_dodecane{.p = {0, 4e5}, .temperature = {300, 650}, .ceiling = {1.35e5, 500, 4}};
constexpr Validity shocked_solid{.p = {-1e8, 2e11}};

/// Within this many kelvin of `at`, a fitted pair has the saturation pressure to 1 %.
constexpr double fitted_reach = 20;

Validity fitted_liquid_range(double at, double p) {
  return {.p = {0, p + 3e7}, .temperature = {at - fitted_reach, at + min(fitted_reach, (640 - at) / 2)}};
}

/// The hotter the steam, the further from an ideal gas, and the nearer to the fitted state it must stay.
Validity fitted_vapour_range(double at, double p) {
  const double reach = min(fitted_reach, (635 - at) / 9);
  const double least_p = std::clamp((at - 460) / 60 * p, 0.0, saturation_pressure(at - reach));
  return {.p = {least_p, saturation_pressure(at + reach)}, .temperature = {at - reach, at + reach}};
}

double pressure_under(const Ceiling& ceiling, double temperature) {
  return (ceiling.p + ceiling.stiffness) * pow(temperature / ceiling.temperature, ceiling.power) - ceiling.stiffness;
}

std::string better_material(const Material& own, const Excursion& excursion) {
  const Interval real = material("iapws-water").good.temperature;
  const bool is_water = own.name.starts_with("liquid-water") || own.name == "saturated-water";
  const bool is_real_there = excursion.value >= real.low && excursion.value <= real.high;
  return is_water && excursion.kind == Kind::temperature && is_real_there ? R"( ("iapws-water" is good there))" : "";
}

/// The saturated liquid's, compressed by Tait's law.
double real_water_density(double p, double temperature) {
  const double at = std::clamp(temperature, coldest_saturation, hottest_saturation);
  const SaturatedPair pair = saturated_pair(at);
  const PhaseState<double> saturated = state_of(pair.liquid, 1, density_at(pair.liquid, pair.p, at), 0, pair.p);
  return saturated.rho * pow(1 + 7 * max(0.0, p - pair.p) / modulus_of(saturated), 1.0 / 7);
}

bool is_in_range(const Material& material, double p, double temperature) {
  const PhaseState<double> state = state_of(material.law, 1, density_at(material.law, p, temperature), 0, p);
  return excursion(material.good, material.law, state).excess == 0;
}

/// How to state water that the problem's material cannot give.
std::string other_water(double p, double temperature) {
  return is_in_range(material("iapws-water"), p, temperature) ? R"(take the material "iapws-water")"
                                                              : "give the density in place of the temperature";
}

/// Why a real fluid's law says nothing true at this state; empty if it does. Nearer to its range it is less accurate.
std::string far_from_range(const RealFluidFit& fit, double p, double temperature) {
  const std::string start = "at " + brief(temperature) + " K and " + brief(p) + " Pa, " + in_quotes(fit.name);
  const double coldest = fit.temperatures.front();
  const double hottest = fit.temperatures.back();
  if (temperature < 0.9 * coldest || temperature > (fit.is_liquid() ? 1.1 : 2) * hottest ||
      p > (fit.is_liquid() ? 10 : 2) * fit.highest_pressure) {
    return start + " is far outside its range, which is " + brief(coldest) + " to " + brief(hottest) +
           " K, and up to " + brief(fit.highest_pressure) + " Pa";
  }
  const double edge = fit.edge_at(temperature);
  if (!(fit.is_liquid() ? p < edge - 0.2 * fit.highest_pressure : p > 1.5 * edge)) return "";
  return start + " is far past saturation: at that temperature its range ends at " + brief(edge) +
         R"( Pa; the temperature "saturation" puts a phase at its boiling point)";
}

/// At its boiling point `p`, where it has the density `rho`.
Material real(std::string_view name, std::string_view title, std::string_view source, double rho, double p) {
  const auto fits = real_fluid_fits();
  const auto index = static_cast<std::size_t>(std::ranges::find(fits, name, &RealFluidFit::name) - fits.begin());
  const RealFluidFit& fit = *fits[index];
  const Validity good{.p = {fit.is_liquid() ? std::ranges::min(fit.edge) : 0, fit.highest_pressure},
                      .temperature = {fit.temperatures.front(), fit.temperatures.back()},
                      .fit = &fit};
  return {name, title, source, fits[index ^ 1U]->name, RealFluid(fit), rho, good, p};
}

Material saturated(std::string_view name, std::string_view title, std::string_view partner) {
  return fitted_at({name, title, iapws, partner, {}, 0, {}}, 373.15);
}

}  // namespace

// A liquid and its vapour are fitted together, and the boiling point hangs on every digit. Their densities are those
// at that point; the two gases' are at 293 K, and the cv of water for shocks gives it its density there.
const std::vector<Material>& materials() {
  static const std::vector<Material> all{
      {"air", "Air", from_molar_mass, "", ideal(1.4, 717.5), 1.189, cool_air},
      {"helium", "Helium", from_molar_mass, "", ideal(5.0 / 3, 3116), 0.1643, dilute_helium},
      real("iapws-water", "Real water", iapws, 958.63151, 1e5),
      real("iapws-steam", "Real steam", iapws, 0.590344, 1e5),
      real("co2-liquid", "Real CO₂, liquid", span_wagner, 827.3162, 5e6),
      real("co2-vapour", "Real CO₂, gas", span_wagner, 156.6734, 5e6),
      {"water", "Stiffened water, for shocks", saurel_1999, "", stiffened(4.4, 6e8, 602.1), 1000, shocked_water},
      {"liquid-water", "Stiffened water, for boiling", saurel_2008, "steam", stiffened(2.35, 1e9, 1816, -1167e3), 1094,
       hot_water},
      {"steam", "Ideal steam, for stiffened water", saurel_2008, "liquid-water", ideal(1.43, 1040, 2030e3, -23400),
       0.5997, dilute_steam},
      {"liquid-water-nasg", "Noble-Abel water", le_metayer_2016, "steam-nasg",
       Nasg{.gamma = 1.187, .p_inf = 7.028e8, .b = 6.61e-4, .cv = 3610, .q = -1177788}, 981.9, noble_abel_water},
      {"steam-nasg", "Ideal steam, for Noble-Abel water", le_metayer_2016, "liquid-water-nasg",
       ideal(1.467, 955, 2077616, 14317), 0.6024, dilute_steam},
      {"liquid-dodecane", "Liquid dodecane", pelanti_2014, "dodecane-vapour", stiffened(2.35, 4e8, 1077.7, -775269),
       579, hot_dodecane},
      {"dodecane-vapour", "Dodecane vapour", pelanti_2014, "liquid-dodecane", ideal(1.025, 1956.45, -237547, -24400),
       4.304, dilute_dodecane},
      {"epoxy", "Epoxy", saurel_2009, "", stiffened(2.43, 5.3e9), 1185, shocked_solid},
      {"spinel", "Spinel", saurel_2009, "", stiffened(1.62, 1.41e11), 3622, shocked_solid},
      saturated("saturated-water", "Water near a temperature, stiffened", "saturated-steam"),
      saturated("saturated-steam", "Steam near a temperature, ideal", "saturated-water"),
  };
  return all;
}

const Material& material(std::string_view name) {
  for (const Material& candidate : materials()) {
    if (candidate.name == name) return candidate;
  }
  throw InputError("", "unknown-material", "there is no material \"" + std::string(name) + "\"");
}

Material fitted_at(Material material, double temperature) {
  const SaturatedPair pair = saturated_pair(temperature);
  const bool is_liquid = material.name == "saturated-water";
  material.law = is_liquid ? pair.liquid : pair.vapour;
  material.rho = density_at(material.law, pair.p, temperature);
  material.p = pair.p;
  material.at = temperature;
  material.good = (is_liquid ? fitted_liquid_range : fitted_vapour_range)(temperature, pair.p);
  return material;
}

Excursion excursion(const Validity& good, const Law& law, const PhaseState<double>& phase) {
  Excursion worst;
  const auto judge = [&](Kind kind, double value, const Interval& range) {
    // Tension has a notice of its own, and a state that is typed on a bound must not leave it by rounding.
    const double excess = max(value / range.high - 1, range.low > 0 ? 1 - value / range.low : 0) - 1e-9;
    if (excess > worst.excess) worst = {excess, kind, value};
  };
  const double kelvin = temperature(law, phase.rho, phase.e);
  judge(Kind::pressure, phase.p, good.p);
  judge(Kind::temperature, kelvin, good.temperature);
  judge(Kind::density, phase.rho, good.rho);
  if (good.fit != nullptr && worst.excess == 0) {
    // A liquid's edge may be a tension, so its excess is a share of the highest pressure.
    const double edge = good.fit->edge_at(kelvin);
    if (!good.fit->is_liquid()) judge(Kind::pressure, phase.p, {0, edge});
    if (good.fit->is_liquid() && phase.p < edge) worst = {(edge - phase.p) / good.p.high, Kind::pressure, phase.p};
  }
  const bool may_reach_ceiling = phase.p > good.ceiling.p || kelvin < good.ceiling.temperature;
  if (worst.excess == 0 && may_reach_ceiling) {
    const double highest = pressure_under(good.ceiling, kelvin);
    if (highest > 0) judge(Kind::pressure, phase.p, {0, highest});
  }
  return worst;
}

std::string excursion_text(const Material& material, const Excursion& excursion) {
  const auto& [p, temperature, rho, ceiling, fit] = material.good;
  Interval range = excursion.kind == Kind::pressure ? p : temperature;
  if (excursion.kind == Kind::density) range = rho;
  const bool is_narrowed =
      excursion.kind == Kind::pressure && (excursion.value > p.low || fit != nullptr) && excursion.value <= p.high;
  if (is_narrowed && fit != nullptr && fit->is_liquid()) {
    range.low = excursion.value + excursion.excess * p.high;
  } else if (is_narrowed) {
    range.high = excursion.value / (1 + excursion.excess);
  }
  const KindInfo& kind = kinds[static_cast<std::size_t>(excursion.kind)];
  const std::string unit = " " + std::string(kind.unit);
  return "the " + std::string(kind.name) + " " + brief(excursion.value) + unit + " is outside the range in which \"" +
         std::string(material.name) + "\" is good, " + brief(range.low) + " to " + brief(range.high) + unit +
         (is_narrowed ? " at its temperature" : "") + better_material(material, excursion);
}

std::string density_fault(const Material& material, double p, double temperature) {
  if (material.good.fit != nullptr) return far_from_range(*material.good.fit, p, temperature);
  const bool is_water = material.name.find("water") != std::string_view::npos;
  const double rho = density_at(material.law, p, temperature);
  if (!(is_water || material.name.starts_with("liquid")) || !(rho > 0) || is_in_range(material, p, temperature))
    return "";
  const std::string start = "at " + brief(temperature) + " K and " + brief(p) + " Pa, " + in_quotes(material.name) +
                            " would have the density " + brief(std::round(rho)) + " kg/m³";
  if (!is_water) return start + ", and is outside the range in which that is good; give the density in its place";
  const double real = real_water_density(p, temperature);
  if (abs(rho / real - 1) < 0.09) return "";  // The rest of the tenth is for the error of `real`.
  return start + ", where water has about " + brief(std::round(real)) + "; " + other_water(p, temperature);
}

std::optional<Laws> boiling_pair(const Material& own, const std::optional<Material>& other) {
  if (own.partner.empty()) return std::nullopt;
  if (other && other->name == own.partner) return Laws{own.law, other->law};
  return Laws{own.law, (own.at > 0 ? fitted_at(material(own.partner), own.at) : material(own.partner)).law};
}

double critical_pressure(const Material& material) {
  const auto is_of = [&](std::string_view fluid) { return material.partner.find(fluid) != std::string_view::npos; };
  return is_of("co2") ? 7.3773e6 : (is_of("water") || is_of("steam") ? 22.064e6 : 0);
}

std::string mass_transfer_fault(const Material& first, const Material& second) {
  if (first.partner == second.name) return "";
  const Material& paired = second.partner.empty() ? first : second;
  return "needs a liquid and its own vapour, since two laws boil at the right point only if they were fitted "
         "together; " +
         (paired.partner.empty() ? R"(take a pair such as "iapws-water" and "iapws-steam")"
                                 : in_quotes(paired.name) + " goes with " + in_quotes(paired.partner));
}

}  // namespace bnlab
