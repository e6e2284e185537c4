#include "cli/input.hpp"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <system_error>

#include "api/catalogue.hpp"
#include "api/problem.hpp"
#include "cli/world.hpp"

namespace bnlab::cli {
namespace {

/// An option that stands for a key of the problem file.
struct Override {
  std::string_view option, value, help;
  std::string_view section, key;

  [[nodiscard]] std::string path() const { return member_path(std::string(section), key); }

  void apply(Json& overrides, std::string_view text) const {
    const Json typed = value.empty() ? Json(true) : typed_value(text);
    if (section.empty()) {
      overrides.set(key, typed);
    } else {
      overrides.set(section, Json(overrides[section]).set(key, typed));
    }
  }
};

constexpr std::array<Override, 9> all_overrides{{
    {"--cells", "N", "Number of cells; in a plane or a box along x, or all as in 256x128 and 64x32x32", "numerics",
     "cells"},
    {"--scheme", "S", "sided, relaxation, godunov, hllc or rusanov", "numerics", "scheme"},
    {"--order", "K", "Order of accuracy: 1 or 2", "numerics", "order"},
    {"--cfl", "C", "CFL number: at most 0.5 for sided and relaxation, 1 for the others", "numerics", "cfl"},
    {"--limiter", "L", "Slope limiter at second order: mc, vanLeer or minmod", "numerics", "limiter"},
    {"--whitham", "W", "Where Whitham's condition is imposed: initial or fan", "numerics", "whitham"},
    {"--sharpen", "", "Keep an interface a few cells wide", "numerics", "sharpen"},
    {"--allow-crawl", "", "Go on however small the time step becomes", "numerics", "allowCrawl"},
    {"--end-time", "T", "Final time", "", "endTime"},
}};

const Override& find_override(std::string_view option) {
  for (const Override& entry : all_overrides) {
    if (entry.option == option) return entry;
  }
  throw std::logic_error("no such common option: " + std::string(option));
}

/// Names each fault by the option that caused it, or else by the file that holds it.
[[noreturn]] void relocate(std::vector<Issue> issues, const std::vector<Override>& used, const std::string& file) {
  for (Issue& issue : issues) {
    if (const auto cause = std::ranges::find(used, issue.path.substr(0, issue.path.find('[')), &Override::path);
        cause != used.end()) {
      issue.path = cause->option;
    } else if (!file.empty()) {
      issue.path = issue.path.empty() ? file : file + ": " + issue.path;
    }
  }
  throw InputError(std::move(issues));
}

std::vector<Override> options_used(const Arguments& arguments, const std::vector<std::string_view>& except) {
  std::vector<Override> used;
  for (const Override& entry : all_overrides) {
    if (arguments.has(std::string(entry.option)) && std::ranges::find(except, entry.option) == except.end())
      used.push_back(entry);
  }
  return used;
}

void close_file(std::FILE* file) {
  if (file != nullptr && file != stdin) static_cast<void>(std::fclose(file));
}

api::Source opened(const std::string& path) {
  const auto unreadable = [name = display_name(path)] {
    return InputError(name, "unreadable", "cannot be read: " + std::generic_category().message(errno));
  };
  const std::shared_ptr<std::FILE> file(path == "-" ? stdin : std::fopen(path.c_str(), "rb"), close_file);
  if (!file) throw unreadable();
  return [file, unreadable](std::span<char> room) {
    const std::size_t count = std::fread(room.data(), 1, room.size(), file.get());
    if (std::ferror(file.get()) != 0) throw unreadable();
    return count;
  };
}

/// Gives every rank the bytes that the leader reads, a piece at a time.
api::Source broadcast(api::Source read) {
  return [read = std::move(read), piece = std::string(), taken = std::size_t{0}](std::span<char> room) mutable {
    std::size_t filled = 0;
    while (filled < room.size()) {
      if (taken == piece.size()) {
        piece.resize(world().leads() ? std::size_t{1} << 18U : 0);
        if (world().leads()) piece.resize(read(piece));
        piece = world().joined(piece);
        taken = 0;
        if (piece.empty()) break;
      }
      const std::size_t count = piece.copy(&room[filled], room.size() - filled, taken);
      filled += count;
      taken += count;
    }
    return filled;
  };
}

}  // namespace

std::string display_name(const std::string& path) { return path == "-" ? "standard input" : path; }

api::Source file_source(const std::string& path) {
  return world().size() == 1 ? opened(path) : broadcast(world().leads() ? opened(path) : nullptr);
}

std::string read_file(const std::string& path, std::size_t most_bytes) {
  const auto check_size = [&](std::uintmax_t size) {
    if (size <= most_bytes) return;
    throw InputError(display_name(path), "too-large",
                     "is larger than the limit of " + std::to_string(most_bytes >> 20U) + " MiB");
  };
  const api::Source read = file_source(path);
  std::error_code has_no_size;
  if (const auto size = std::filesystem::file_size(path, has_no_size); !has_no_size && path != "-") check_size(size);
  std::string bytes;
  std::array<char, 65536> chunk{};
  for (std::size_t count = chunk.size(); count == chunk.size();) {
    count = read(chunk);
    bytes.append(chunk.data(), count);
    check_size(bytes.size());
  }
  return bytes;
}

Option common_option(std::string_view name) {
  if (name == "PROBLEM") return {"PROBLEM", "", "A problem file, - for standard input, or the name of a preset"};
  if (name == "--set") return {"--set", "PATH=VALUE", "Change one key, as in initial.left.p1=2; may be repeated"};
  if (name == "--output") return {"-o,--output", "FILE", "Write to FILE, which is replaced only on success"};
  const Override& entry = find_override(name);
  return {std::string(entry.option), std::string(entry.value), std::string(entry.help)};
}

ProblemText problem_text(const Arguments& arguments) {
  const std::string name = arguments.text("PROBLEM");
  std::error_code ignored;
  const auto status = std::filesystem::status(name, ignored);
  const bool is_path = name == "-" || name.find_first_of("./") != std::string::npos;
  if (is_path || (exists(status) && !is_directory(status))) return {read_file(name, limits::file_bytes), false};
  const std::vector<std::string_view> names = preset_names();
  if (std::ranges::find(names, name) != names.end()) return {std::string(preset_text(name)), true};
  throw InputError("", "unknown-preset", "there is no file or preset " + in_quotes(name) + suggestion(name, names));
}

Json overrides_of(const Arguments& arguments, const std::vector<std::string_view>& except) {
  Json overrides;
  for (const std::string& setting : arguments.all("--set")) {
    const std::size_t sign = setting.find('=');
    if (sign == std::string::npos || setting.find_first_not_of(".[]") >= sign) {
      throw InputError("--set", "usage", "must be PATH=VALUE, as in initial.left.p1=2, but is " + in_quotes(setting));
    }
    add_setting(overrides, setting.substr(0, sign), setting.substr(sign + 1));
  }
  for (const Override& entry : options_used(arguments, except))
    entry.apply(overrides, arguments.text(std::string(entry.option)));
  return overrides;
}

api::ProblemHandle load_problem(const ProblemText& given, const Arguments& arguments,
                                const std::vector<std::string_view>& except) {
  const Json overrides = overrides_of(arguments, except);
  const auto beside_problem = [&](const std::string& name) {
    const std::filesystem::path problem = std::filesystem::path(".") / arguments.text("PROBLEM");
    const std::string path = (problem.parent_path() / name).string();
    protect_input(path, arguments);
    return read_file(path, limits::mesh_bytes);
  };
  try {
    return api::ProblemHandle::read(given.text, overrides, beside_problem);
  } catch (const InputError& error) {
    relocate(error.issues(), options_used(arguments, except), display_name(arguments.text("PROBLEM")));
  }
}

api::ProblemHandle load_problem(const Arguments& arguments, const std::vector<std::string_view>& except) {
  return load_problem(problem_text(arguments), arguments, except);
}

api::ProblemHandle with_option(const api::ProblemHandle& problem, std::string_view option, std::string_view value) {
  const Override& entry = find_override(option);
  Json overrides;
  entry.apply(overrides, value);
  try {
    return problem.with(overrides);
  } catch (const InputError& error) {
    relocate(error.issues(), {entry}, "");
  }
}

void print_notice(const std::string& message) {
  if (world().leads()) static_cast<void>(std::fprintf(stderr, "bnlab: notice: %s\n", message.c_str()));
}

void print_notices(const std::vector<Issue>& notices) {
  for (const Issue& notice : notices) print_notice((notice.path.empty() ? "" : notice.path + ": ") + notice.message);
}

}  // namespace bnlab::cli
