// The keys of a problem file, described once for the reader, the writer and the editor's form.
#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "model/primitive.hpp"
#include "model/sources.hpp"
#include "problem/node.hpp"

namespace bnlab {

struct Key {
  std::string_view name;
  std::string_view help;
  Allowed range{};
  bool required = true;
  std::string_view shape = "number";  ///< Or "list" or "matrix".
};

inline constexpr std::array<Key, field_count> field_keys{{
    {field_names[0], "Volume fraction of phase 1; at 0 or 1 a phase is absent", {.low = 0, .high = 1}},
    {field_names[1], "Density of phase 1", positive_numbers},
    {field_names[2], "Velocity of phase 1"},
    {field_names[3], "Pressure of phase 1"},
    {field_names[4], "Density of phase 2", positive_numbers},
    {field_names[5], "Velocity of phase 2"},
    {field_names[6], "Pressure of phase 2"},
}};

struct Exchange {
  Key key;
  double Sources::* rate;
  double Sources::* time;
  bool needs_temperature;
};

inline constexpr std::array<Exchange, 4> exchanges{{
    {{"velocity", "Rate of drag, which evens out the velocities", {.low = 0}, false},
     &Sources::velocity,
     &Sources::velocity_time,
     false},
    {{"pressure", "Rate at which the pressures even out", {.low = 0}, false},
     &Sources::pressure,
     &Sources::pressure_time,
     false},
    {{"temperature", "Rate of heat exchange", {.low = 0}, false},
     &Sources::temperature,
     &Sources::temperature_time,
     true},
    {{"chemical", "Rate of mass transfer", {.low = 0}, false}, &Sources::chemical, &Sources::chemical_time, true},
}};

inline constexpr Key gravity_key{"gravity", "Acceleration along x", {}, false};
inline constexpr Key heat_key{
    "heat",
    "Power per volume, shared by the phases' fractions; a number or a formula of the coordinates and t",
    {},
    false};
inline constexpr Key mass_flux_key{
    "massFlux", "Mass that passes per area and time, towards greater x, y or z; a number or a formula of t", {}, false};

/// In the order of `Boundary::Kind`. The last two kinds, `fixed` and `reservoir`, are objects and have no name.
inline constexpr std::array<std::string_view, 4> boundary_names{"transmissive", "wall", "periodic", "open"};

/// A key as the editor's form takes it. A form starts a new key at `example`.
Json describe(const Key& key, std::optional<double> example = std::nullopt);

/// Every key's help, range and choices.
Json schema();

}  // namespace bnlab
