#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "omnipitch/core/model/catalog.h"

namespace CLI {
class App;
}

namespace omnipitch {

inline constexpr int status_failure = 1;
inline constexpr int status_bad_input = 2;

/// The arguments of one subcommand. It keeps CLI11, which is slow to compile, in one file.
/// An option is named as in "--seed N". The variables must outlive the parse.
class Subcommand {
 public:
  explicit Subcommand(CLI::App& app) : app_(app) {}

  void argument(const std::string& name, std::string& into, const std::string& help);
  void argument(const std::string& name, std::optional<std::string>& into, const std::string& help);
  /// One or more.
  void argument(const std::string& name, std::vector<std::string>& into, const std::string& help);

  void flag(const std::string& name, bool& into, const std::string& help);
  /// Both "--name" and "--no-name".
  void flag(const std::string& name, std::optional<bool>& into, const std::string& help);

  void option(const std::string& usage, std::string& into, const std::string& help);
  void option(const std::string& usage, std::optional<std::string>& into, const std::string& help);
  /// May be repeated.
  void option(const std::string& usage, std::vector<std::string>& into, const std::string& help);
  void option(const std::string& usage, std::optional<double>& into, const Range& range,
              const std::string& help);
  void option(const std::string& usage, std::uint64_t& into, std::uint64_t low, std::uint64_t high,
              const std::string& help);

  /// The two cannot be given together.
  void exclude(const std::string& name, const std::string& other);

  /// Each option so far whose name begins with that of `flag` needs that flag.
  void require_for_prefix(const std::string& flag);

  /// What it does, once the arguments are read. It reports failure by throwing.
  void on_run(std::function<void()> action);

 private:
  void option(const std::string& usage, const std::string& help,
              const std::function<void(const std::string& name, const std::string& text)>& take);

  CLI::App& app_;
};

/// A program's arguments, and its exit status.
class CommandLine {
 public:
  CommandLine(const std::string& name, const std::string& summary);
  ~CommandLine();

  [[nodiscard]] Subcommand add(const std::string& name, const std::string& summary,
                               const std::string& example);
  /// A subcommand that reads its words itself, --help included.
  void add_handover(const std::string& name, const std::string& summary,
                    const std::function<void(std::vector<std::string>)>& action);
  /// For a program without subcommands.
  [[nodiscard]] Subcommand only(const std::string& example);

  /// Parses and runs. Prints any error, and returns 0, or 2 for bad input, or else 1.
  [[nodiscard]] int run(int argc, char** argv);

 private:
  std::unique_ptr<CLI::App> app_;
  std::map<std::string, std::function<void(std::vector<std::string>)>> handovers_;
};

/// Throws `InputError`, naming `what`, unless all of `text` is a number within `range`.
[[nodiscard]] double parse_number(const std::string& what, const std::string& text,
                                  const Range& range);
[[nodiscard]] std::uint64_t parse_whole_number(const std::string& what, const std::string& text,
                                               std::uint64_t low, std::uint64_t high);
/// Splits "KEY=VALUE".
[[nodiscard]] std::pair<std::string, std::string> parse_pair(const std::string& what,
                                                             const std::string& text);

}  // namespace omnipitch
