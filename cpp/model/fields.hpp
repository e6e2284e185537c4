// The table of everything that can be read at a point. Files, errors and the page all take their fields from here.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <string_view>

namespace bnlab {

enum class Kind : unsigned char {
  fraction,
  density,
  velocity,
  pressure,
  sound_speed,
  temperature,
  entropy,
  energy,
  mach,
  // In a plane:
  transverse,
  speed,
  slip,
  vorticity,
  gradient,
  // Checkpoints hold these numbers, so later kinds come last.
  quality,
  volume,
  spanwise
};

/// Fields of one kind share a unit, and so a chart.
struct KindInfo {
  std::string_view name, title, symbol;
  std::string_view unit;  ///< In SI.
  bool positive;          ///< As a rule, so that a logarithmic scale makes sense.
};

/// In the order of `Kind`.
inline constexpr std::array kinds{
    KindInfo{"fraction", "Volume fraction", "α", "", true},
    KindInfo{"density", "Density", "ρ", "kg/m³", true},
    KindInfo{"velocity", "Velocity", "u", "m/s", false},
    KindInfo{"pressure", "Pressure", "p", "Pa", true},
    KindInfo{"soundSpeed", "Sound speed", "c", "m/s", true},
    KindInfo{"temperature", "Temperature", "T", "K", true},
    KindInfo{"entropy", "Entropy", "s", "J/(kg K)", false},
    KindInfo{"energy", "Internal energy", "e", "J/kg", true},
    KindInfo{"mach", "Relative Mach number", "M", "", false},
    KindInfo{"transverse", "Velocity along y", "v", "m/s", false},
    KindInfo{"speed", "Speed", "|u|", "m/s", true},
    KindInfo{"slip", "Relative Mach number", "M", "", true},
    KindInfo{"vorticity", "Vorticity", "ω", "1/s", false},
    KindInfo{"gradient", "Schlieren", "|∇ρ|", "kg/m⁴", true},
    KindInfo{"quality", "Quality", "X", "", true},
    KindInfo{"volume", "Volume of the cell", "V", "m³", true},
    KindInfo{"spanwise", "Velocity along z", "w", "m/s", false},
};

struct Field {
  std::string_view name;
  Kind kind;
  int phase;  ///< 1 or 2; 0 for the mixture, and for what belongs to both.
};

/// The fields in which users state problems, in the order of the columns of a result.
inline constexpr std::array state_fields{
    Field{"alpha1", Kind::fraction, 1}, Field{"rho1", Kind::density, 1}, Field{"u1", Kind::velocity, 1},
    Field{"p1", Kind::pressure, 1},     Field{"rho2", Kind::density, 2}, Field{"u2", Kind::velocity, 2},
    Field{"p2", Kind::pressure, 2},
};

/// Those that follow from them (model/derived.cpp).
inline constexpr std::array derived_fields{
    Field{"c1", Kind::sound_speed, 1}, Field{"c2", Kind::sound_speed, 2}, Field{"T1", Kind::temperature, 1},
    Field{"T2", Kind::temperature, 2}, Field{"s1", Kind::entropy, 1},     Field{"s2", Kind::entropy, 2},
    Field{"e1", Kind::energy, 1},      Field{"e2", Kind::energy, 2},      Field{"mach", Kind::mach, 0},
    Field{"rho", Kind::density, 0},    Field{"u", Kind::velocity, 0},     Field{"p", Kind::pressure, 0},
    Field{"T", Kind::temperature, 0},  Field{"c", Kind::sound_speed, 0},  Field{"quality", Kind::quality, 0},
};

/// It belongs to the mesh, and not to the flow.
inline constexpr Field volume_field{"volume", Kind::volume, 0};

/// The columns of a plane's result.
inline constexpr std::array plane_fields{
    state_fields[0], state_fields[1], state_fields[2], Field{"v1", Kind::transverse, 1},
    state_fields[3], state_fields[4], state_fields[5], Field{"v2", Kind::transverse, 2},
    state_fields[6],
};

/// The columns of a result in three dimensions.
inline constexpr std::array space_fields{
    plane_fields[0], plane_fields[1], plane_fields[2], plane_fields[3], Field{"w1", Kind::spanwise, 1},
    plane_fields[4], plane_fields[5], plane_fields[6], plane_fields[7], Field{"w2", Kind::spanwise, 2},
    plane_fields[8],
};

/// What a plane adds to `derived_fields`, all of the mixture.
inline constexpr std::array plane_derived_fields{
    Field{"v", Kind::transverse, 0},
    Field{"speed", Kind::speed, 0},
    Field{"vorticity", Kind::vorticity, 0},
    Field{"schlieren", Kind::gradient, 0},
};

/// What three dimensions add to those. The vorticity is then its magnitude.
inline constexpr std::array space_derived_fields{Field{"w", Kind::spanwise, 0}};

/// Whether a cell's state is not enough to give the field.
constexpr bool needs_neighbours(const Field& field) {
  return field.kind == Kind::vorticity || field.kind == Kind::gradient || field.kind == Kind::volume;
}

template <std::size_t Count>
constexpr std::array<std::string_view, Count> names_of(const std::array<Field, Count>& fields) {
  std::array<std::string_view, Count> names{};
  std::ranges::transform(fields, names.begin(), &Field::name);
  return names;
}

inline constexpr std::size_t field_count = state_fields.size();
inline constexpr std::array field_names = names_of(state_fields);
inline constexpr std::array derived_names = names_of(derived_fields);

/// The place among `state_fields`, or their count if there is no such field.
constexpr std::size_t field_of(Kind kind, int phase) {
  const auto matches = [&](const Field& field) { return field.kind == kind && field.phase == phase; };
  return static_cast<std::size_t>(std::ranges::find_if(state_fields, matches) - state_fields.begin());
}

/// A state keeps v1 and v2, and then w1 and w2, after its seven fields.
constexpr std::size_t slots_for(std::size_t dimensions) { return field_count + 2 * (dimensions - 1); }
inline constexpr std::size_t slot_count = slots_for(3);

/// The phase and the component count from 0.
constexpr std::size_t velocity_slot(std::size_t phase, std::size_t component) {
  return component == 0 ? field_of(Kind::velocity, static_cast<int>(phase) + 1) : slots_for(component) + phase;
}

/// Where a state keeps a field that is not derived.
constexpr std::size_t slot_of(const Field& field) {
  if (field.kind != Kind::transverse && field.kind != Kind::spanwise) return field_of(field.kind, field.phase);
  return velocity_slot(static_cast<std::size_t>(field.phase - 1), field.kind == Kind::transverse ? 1 : 2);
}

constexpr const Field& field_in(std::size_t slot) { return *std::ranges::find(space_fields, slot, slot_of); }

inline constexpr std::size_t alpha_field = field_of(Kind::fraction, 1);

/// The share of the volume that a phase fills.
constexpr double fraction_of(int phase, double alpha1) { return phase == 1 ? alpha1 : 1 - alpha1; }

/// Whether a field means anything where its phase must fill more than `least`.
constexpr bool is_present(const Field& field, double alpha1, double least = 0) {
  return field.kind == Kind::fraction || field.phase == 0 || fraction_of(field.phase, alpha1) > least;
}

}  // namespace bnlab
