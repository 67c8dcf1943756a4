#include "omnipitch/cli/command_line.h"

#include <charconv>

#include <CLI/CLI.hpp>

#include "omnipitch/cli/console.h"
#include "omnipitch/core/error.h"
#include "omnipitch/core/text.h"
#include "omnipitch/core/version.h"

namespace omnipitch {
namespace {

template <class Number>
std::optional<Number> read_all(const std::string& text) {
  Number value{};
  const char* end = text.data() + text.size();
  const auto parsed = std::from_chars(text.data(), end, value);
  return parsed.ec == std::errc() && parsed.ptr == end ? std::optional(value) : std::nullopt;
}

/// Names the first word that nothing took, and the nearest that would have done.
std::optional<std::string> describe_stray_word(const CLI::App& program) {
  const CLI::App& app = program.get_subcommands().empty() ? program : *program.get_subcommands()[0];
  const std::vector<std::string> strays = program.remaining(/*recurse=*/true);
  if (strays.empty()) return std::nullopt;

  std::vector<std::string> names;
  if (strays[0].starts_with('-')) {
    for (const CLI::Option* option : app.get_options()) {
      for (const std::string& name : option->get_lnames()) names.push_back("--" + name);
    }
    return unknown_name("option", strays[0], names);
  }
  for (const CLI::App* command : app.get_subcommands({})) names.push_back(command->get_name());
  if (names.empty()) return "unexpected argument " + quote(strays[0]);
  return unknown_name("command", strays[0], names);
}

}  // namespace

void Subcommand::argument(const std::string& name, std::string& into, const std::string& help) {
  app_.add_option(name, into, help)->required()->type_name("");
}

void Subcommand::argument(const std::string& name, std::optional<std::string>& into,
                          const std::string& help) {
  app_.add_option_function<std::string>(
          name, [&into](const std::string& text) { into = text; }, help)
      ->type_name("");
}

void Subcommand::argument(const std::string& name, std::vector<std::string>& into,
                          const std::string& help) {
  app_.add_option(name, into, help)->required()->type_name("");
}

void Subcommand::flag(const std::string& name, bool& into, const std::string& help) {
  app_.add_flag(name, into, help);
}

void Subcommand::flag(const std::string& name, std::optional<bool>& into, const std::string& help) {
  app_.add_flag_callback(name, [&into] { into = true; }, help);
  app_.add_flag_callback("--no-" + name.substr(2), [&into] { into = false; }, "The opposite");
}

void Subcommand::option(const std::string& usage, const std::string& help,
                        const std::function<void(const std::string&, const std::string&)>& take) {
  const std::string name = usage.substr(0, usage.find(' '));
  const auto check_and_take = [name, take](const std::string& text) {
    if (text.empty()) throw InputError(name + ": its value is empty");
    take(name, text);
  };
  app_.add_option_function<std::string>(name, check_and_take, help)
      ->type_name(usage.substr(name.size() + 1));
}

void Subcommand::option(const std::string& usage, std::string& into, const std::string& help) {
  option(usage, help, [&into](const std::string&, const std::string& text) { into = text; });
}

void Subcommand::option(const std::string& usage, std::optional<std::string>& into,
                        const std::string& help) {
  option(usage, help, [&into](const std::string&, const std::string& text) { into = text; });
}

void Subcommand::option(const std::string& usage, std::vector<std::string>& into,
                        const std::string& help) {
  const std::size_t space = usage.find(' ');
  app_.add_option(usage.substr(0, space), into, help)
      ->type_name(usage.substr(space + 1))
      ->allow_extra_args(false);
}

void Subcommand::option(const std::string& usage, std::optional<double>& into, const Range& range,
                        const std::string& help) {
  option(usage, help, [&into, range](const std::string& name, const std::string& text) {
    into = parse_number(name, text, range);
  });
}

void Subcommand::option(const std::string& usage, std::uint64_t& into, std::uint64_t low,
                        std::uint64_t high, const std::string& help) {
  option(usage, help, [&into, low, high](const std::string& name, const std::string& text) {
    into = parse_whole_number(name, text, low, high);
  });
}

void Subcommand::exclude(const std::string& name, const std::string& other) {
  app_.get_option(name)->excludes(other);
}

void Subcommand::require_for_prefix(const std::string& flag) {
  for (CLI::Option* option : app_.get_options()) {
    if (option->get_name().starts_with(flag + "-")) option->needs(flag);
  }
}

void Subcommand::on_run(std::function<void()> action) { app_.callback(std::move(action)); }

CommandLine::CommandLine(const std::string& name, const std::string& summary)
    : app_(std::make_unique<CLI::App>(summary, name)) {
  app_->set_version_flag("--version", "omnipitch " + version());
}

CommandLine::~CommandLine() = default;

Subcommand CommandLine::add(const std::string& name, const std::string& summary,
                            const std::string& example) {
  app_->require_subcommand(1);
  return Subcommand(*app_->add_subcommand(name, summary)->footer("Example:\n  " + example));
}

void CommandLine::add_handover(const std::string& name, const std::string& summary,
                               const std::function<void(std::vector<std::string>)>& action) {
  app_->add_subcommand(name, summary);
  handovers_[name] = action;
}

Subcommand CommandLine::only(const std::string& example) {
  return Subcommand(*app_->footer("Example:\n  " + example));
}

int CommandLine::run(int argc, char** argv) {
  try {
    if (argc > 1 && handovers_.contains(argv[1])) {
      handovers_[argv[1]]({argv + 2, argv + argc});
    } else {
      app_->parse(argc, argv);
    }
    return 0;
  } catch (const CLI::Success& request) {
    return app_->exit(request);
  } catch (const CLI::ParseError& error) {
    if (argc == 1) std::cerr << app_->help();
    tell(describe_stray_word(*app_).value_or(std::string(error.what()) + "; see --help"));
    return status_bad_input;
  } catch (const InputError& error) {
    tell(error.what());
    return status_bad_input;
  } catch (const std::bad_alloc&) {
    tell("there is not enough memory");
    return status_failure;
  } catch (const std::exception& error) {
    tell(error.what());
    return status_failure;
  }
}

double parse_number(const std::string& what, const std::string& text, const Range& range) {
  const auto value = read_all<double>(text);
  if (!value || !range.contains(*value)) {
    throw InputError(what + ": expected " + range.describe() + ", found " + quote(text));
  }
  return *value;
}

std::uint64_t parse_whole_number(const std::string& what, const std::string& text,
                                 std::uint64_t low, std::uint64_t high) {
  const auto value = read_all<std::uint64_t>(text);
  if (!value || *value < low || *value > high) {
    throw InputError(what + ": expected a whole number from " + std::to_string(low) + " to " +
                     std::to_string(high) + ", found " + quote(text));
  }
  return *value;
}

std::pair<std::string, std::string> parse_pair(const std::string& what, const std::string& text) {
  const std::size_t equals = text.find('=');
  if (equals == std::string::npos)
    throw InputError(what + ": expected NAME=VALUE, with an equals sign");
  return {text.substr(0, equals), text.substr(equals + 1)};
}

}  // namespace omnipitch
