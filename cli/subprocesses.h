#pragma once

#include <list>
#include <optional>
#include <string>
#include <utility>

#include "omnipitch/cli/child_process.h"
#include "omnipitch/core/model/seat.h"
#include "omnipitch/net/listener.h"

namespace omnipitch {

/// The processes that `run` starts: agents for --network, and the viewer for --view.
class Subprocesses {
 public:
  void add_agent(const Seat& seat, const Address& server);
  void add_viewer(const Address& server);

  /// Whether the window was closed. Throws if a process has failed.
  bool wants_stop();

  /// Throws, with the cause if the agent's exit status comes soon.
  [[noreturn]] void report_dropout();

  /// Leaves the viewer up for two more seconds, unless it is closed first.
  void show_last_picture();

 private:
  std::list<std::pair<std::string, ChildProcess>> agents_;  // with their seats' names
  std::optional<ChildProcess> viewer_;
  WallClock::time_point next_check_;
};

}  // namespace omnipitch
