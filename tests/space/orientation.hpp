// Turns and mirrors a problem file, and the states that it leads to.
#pragma once

#include "plane/planes.hpp"

namespace bnlab::testing {

/// What lay along axis a comes to lie along `to[a]`, times `signs[a]`.
struct Orientation {
  std::array<std::size_t, 3> to{0, 1, 2};
  std::array<double, 3> signs{1, 1, 1};

  [[nodiscard]] Json of(const Json& file) const {  // NOLINT(misc-no-recursion)
    if (file.is_string()) return of_formula(std::string(file.string()));
    if (file.is_array())
      return Json::list(file.items(), [&](const Json& item) { return of(item); });  // NOLINT(misc-no-recursion)
    if (!file.is_object()) return file;
    Json turned = Json::Object{};
    for (const auto& [key, value] : file.members()) {
      const std::size_t coordinate = key.size() == 1 ? std::string_view("xyz").find(key[0]) : 3;
      const std::size_t component = key.size() <= 2 ? std::string_view("uvw").find(key[0]) : 3;
      const auto side = static_cast<std::size_t>(std::ranges::find(side_names, key) - side_names.begin());
      if (coordinate < 3) {
        const auto [low, high] = std::pair(value.items()[0].number(), value.items()[1].number());
        turned.set(std::string(1, "xyz"[to[coordinate]]), signs[coordinate] > 0 ? value : pair(-high, -low));
      } else if (component < 3) {
        turned.set("uvw"[to[component]] + key.substr(1),
                   value.is_string()
                       ? Json(brief(signs[component]) + " * (" + of_formula(std::string(value.string())) + ")")
                       : Json(signs[component] * value.number()));
      } else if (side < side_names.size()) {
        turned.set(side_names[2 * to[side / 2] + (side % 2 == (signs[side / 2] > 0 ? 1 : 0) ? 1 : 0)], of(value));
      } else if (key == "centre" || key == "gravity" || key == "cells") {
        Json::Array parts(3);
        for (std::size_t a = 0; a < 3; ++a) parts[to[a]] = (key == "cells" ? 1 : signs[a]) * value.items()[a].number();
        turned.set(key, parts);
      } else {
        turned.set(key, of(value));
      }
    }
    return turned;
  }

  /// The state that a run of the turned problem has for cell (i, j, k) of the original, turned back.
  [[nodiscard]] Primitive back(const Solver& turned, Place at) const {
    const Numerics& numerics = turned.problem().numerics;
    std::array<std::size_t, 3> place{};
    for (std::size_t a = 0; a < 3; ++a) {
      const auto own = static_cast<std::size_t>(at[a]);
      place[to[a]] = signs[a] > 0 ? own : numerics.cells_along(to[a]) - 1 - own;
    }
    const Primitive found = turned.at(place[0] + numerics.cells * (place[1] + numerics.rows * place[2]));
    Primitive state = found;
    for (std::size_t k = 0; k < 2; ++k) {
      for (std::size_t a = 0; a < 3; ++a) state[velocity_slot(k, a)] = signs[a] * found[velocity_slot(k, to[a])];
    }
    return state;
  }

 private:
  [[nodiscard]] std::string of_formula(const std::string& formula) const {
    const auto is_letter = [&](std::size_t n) { return n < formula.size() && std::isalpha(formula[n]) != 0; };
    std::string turned;
    for (std::size_t n = 0; n < formula.size(); ++n) {
      const std::size_t a = is_letter(n - 1) || is_letter(n + 1) ? 3 : std::string_view("xyz").find(formula[n]);
      turned += a < 3 ? std::string(signs[a] > 0 ? "(" : "(-") + "xyz"[to[a]] + ")" : std::string(1, formula[n]);
    }
    return turned;
  }
};

}  // namespace bnlab::testing
