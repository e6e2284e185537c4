// Turns the commands' descriptions into a parser, and their failures into exit codes.
#include <CLI/CLI.hpp>
#include <cstdio>
#include <exception>
#include <new>

#include "cli/file_format.hpp"
#include "cli/input.hpp"
#include "cli/interruption.hpp"
#include "launch/launch.hpp"

namespace bnlab::cli {
namespace {

std::vector<Command> all_commands() {
  return {
      run_command(), exact_command(), converge_command(), check_command(), import_command(), presets_command(),
  };
}

/// Whatever takes a problem can change it.
std::vector<Option> options_of(const Command& command) {
  std::vector<Option> options = command.options;
  if (options.front().name == "PROBLEM") options.push_back(common_option("--set"));
  return options;
}

/// The name under which `Arguments` keeps an option.
std::string key_of(const Option& option) {
  if (option.name.starts_with('-')) return option.name.substr(option.name.rfind("--"));
  const std::size_t begin = option.name.starts_with('[') ? 1 : 0;
  return option.name.substr(begin, option.name.find_first_of("].") - begin);
}

void add_option(CLI::App& app, const Option& option, Arguments& arguments) {
  const std::string key = key_of(option);
  const bool positional = !option.name.starts_with('-');
  if (!positional && option.value.empty()) {
    app.add_flag_callback(option.name, [&arguments, key] { arguments.set(key, {""}); }, option.help);
    return;
  }
  const auto keep = [&arguments, key](const CLI::results_t& values) {
    arguments.set(key, values);
    return true;
  };
  CLI::Option* const added = app.add_option(positional ? key : option.name, CLI::callback_t(keep), option.help);
  added->multi_option_policy(CLI::MultiOptionPolicy::TakeAll)->option_text(positional ? " " : option.value);
  if (positional) added->required(!option.name.starts_with('['));
  if (option.name.find("...") != std::string::npos) added->expected(1, -1)->allow_extra_args();
}

void print_error(std::string_view lines) {
  while (!lines.empty() && world().leads()) {
    const std::string line(lines.substr(0, lines.find('\n')));
    static_cast<void>(std::fprintf(stderr, "bnlab: error: %s\n", line.c_str()));
    lines.remove_prefix(std::min(line.size() + 1, lines.size()));
  }
}

/// The library speaks of the key that lifts the limit on crawling; here there is an option for it too.
std::string with_option_names(std::string message) {
  constexpr std::string_view key = "set numerics.allowCrawl";
  if (const std::size_t at = message.find(key); at != std::string::npos) message.insert(at, "pass --allow-crawl or ");
  return message;
}

/// An unknown command or option, with the nearest known one.
void reject_extras(const CLI::App& app, const std::vector<std::string>& known, const std::string& kind) {
  for (const std::string& word : app.remaining()) {
    if (word == "--") continue;
    if (kind == "option" && !word.starts_with('-')) throw InputError("", "usage", "one argument too many: " + word);
    const std::vector<std::string_view> names(known.begin(), known.end());
    throw InputError("", "usage", "there is no " + kind + " " + in_quotes(word) + suggestion(word, names));
  }
}

int dispatch(int argc, char** argv) {
  CLI::App app("Two-phase compressible flow in a tube or a plane: the Baer-Nunziato model.", "bnlab");
  app.set_version_flag("--version", "bnlab " BNLAB_VERSION);
  app.footer(
      "Start with `bnlab run chs-1`; `bnlab COMMAND --help` describes a command.\n"
      "Exit codes: 0 success, 1 failed computation, 2 bad input, 3 missed threshold.");
  app.require_subcommand(0, 1)->allow_extras();

  const std::vector<Command> commands = all_commands();
  std::vector<std::string> names;
  Arguments arguments;
  for (const Command& command : commands) {
    CLI::App& subcommand = *app.add_subcommand(command.name, command.summary)->footer(command.footer);
    for (const Option& option : options_of(command)) add_option(subcommand, option, arguments);
    names.push_back(command.name);
  }
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    return world().leads() ? app.exit(request) : success;
  } catch (const CLI::ParseError& error) {
    throw InputError("", "usage", std::string(error.what()) + "; see --help");
  }
  reject_extras(app, names, "command");

  for (const Command& command : commands) {
    if (!app.got_subcommand(command.name)) continue;
    std::vector<std::string> options;
    for (const Option& option : options_of(command)) {
      if (option.name.starts_with('-')) options.push_back(key_of(option));
    }
    reject_extras(*app.get_subcommand(command.name), options, "option");
    protect_inputs(command, arguments);
    check_output_names(command, arguments);
    return command.run(arguments);
  }
  static_cast<void>(std::fputs(app.help().c_str(), stderr));
  return bad_input;
}

int exit_code_of(int argc, char** argv) {
  try {
    int code = success;
    world().together([&] { code = dispatch(argc, argv); });
    return code;
  } catch (const InputError& error) {
    print_error(error.what());
    return bad_input;
  } catch (const std::bad_alloc&) {
    print_error("out of memory; use fewer cells");
  } catch (const std::exception& error) {
    // A reader that has had enough, as `head` does, is no error.
    if (interrupted != SIGPIPE) print_error(with_option_names(error.what()));
  }
  return computation_failed;
}

}  // namespace
}  // namespace bnlab::cli

int main(int argc, char** argv) {
  using namespace bnlab::cli;
  present_world = bnlab::launch::join_ranks();
  // Only a run is shared. The leader does any other command alone.
  if (argc < 2 || std::string_view(argv[1]) != "run") {
    const bool leads = world().leads();
    present_world = std::make_unique<bnlab::Communicator>();
    if (!leads) return success;
  }
  const int code = exit_code_of(argc, argv);
  const bool is_shared = world().size() > 1;
  present_world.reset();
  // A launcher would take a rank that dies of its signal for a crash, and report it.
  if (is_shared && interrupted != 0) return 128 + interrupted;
  raise_interruption();
  return code;
}
