#pragma once

#include "omnipitch/cli/command_line.h"
#include "omnipitch/server/scenario/scenario_reader.h"
#include "omnipitch/server/session/session.h"

namespace omnipitch {

/// Throws the `InputError` of a build without the league's protocol.
[[noreturn]] void refuse_without_league();

/// The flags of `serve` that begin with --ssl. In a build without the league's protocol they
/// refuse.
struct LeagueFlags {
  void add_to(Subcommand& command);

  /// What they change before the scenario is read and the session starts.
  void adjust(Overrides& overrides, Timing& timing) const;

  /// Those of the realism file. Throws `InputError`.
  [[nodiscard]] std::vector<std::string> warnings() const;

  /// Opens the league's ports and says so. Null without --ssl. `is_guarded`: tokens were given.
  [[nodiscard]] std::unique_ptr<Gateway> open(Session& session, Scenario& scenario,
                                              bool is_guarded) const;

  bool enabled = false;
  bool multicast = false;
  bool opens_control = false;
  bool external_referee = false;
  bool autoref = false;
  bool synchronous = false;
  std::optional<std::string> interface;
  std::optional<std::string> destination;
  std::optional<std::string> realism;
  std::optional<std::string> cameras;
  std::uint64_t port_offset = 0;
  std::vector<std::string> ports;
  std::vector<std::string> clients;
};

}  // namespace omnipitch
