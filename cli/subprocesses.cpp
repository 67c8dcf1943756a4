#include "omnipitch/cli/subprocesses.h"

#include <thread>

#include <fmt/core.h>

#include "omnipitch/cli/command_line.h"
#include "omnipitch/cli/console.h"
#include "omnipitch/core/error.h"
#include "omnipitch/core/text.h"

namespace omnipitch {
namespace {

constexpr std::chrono::milliseconds child_check_gap{20};
constexpr std::chrono::seconds exit_time{2};
constexpr std::chrono::seconds last_picture_time{2};

void throw_if_failed(ChildProcess& child, const std::string& who) {
  const int status = child.status().value_or(0);
  if (status == status_bad_input) throw InputError(who + " refused its task");
  if (status != 0) throw std::runtime_error(fmt::format("{} failed with status {}", who, status));
}

}  // namespace

void Subprocesses::add_agent(const Seat& seat, const Address& server) {
  const bool is_team = seat.team != Team::None;
  agents_.emplace_back(
      seat.name, std::vector<std::string>{own_program(), "agent", "--connect", server.text(),
                                          (is_team ? "--team=" : "--robot=") + seat.name,
                                          (is_team ? "--strategy=" : "--planner=") + seat.agent});
}

void Subprocesses::add_viewer(const Address& server) {
  viewer_.emplace(std::vector<std::string>{own_program(), "view", server.text()});
}

bool Subprocesses::wants_stop() {
  const auto now = WallClock::now();
  if (now < next_check_) return false;
  next_check_ = now + child_check_gap;

  for (auto& [name, agent] : agents_) throw_if_failed(agent, "the agent for " + quote(name));
  if (viewer_) throw_if_failed(*viewer_, "the viewer");
  return viewer_ && viewer_->status();
}

void Subprocesses::report_dropout() {
  for (const auto end = WallClock::now() + exit_time; WallClock::now() < end; wants_stop()) {
    std::this_thread::sleep_for(child_check_gap);
  }
  throw std::runtime_error("an agent left before the end of the run");
}

void Subprocesses::show_last_picture() {
  const auto end = WallClock::now() + last_picture_time;
  while (viewer_ && !viewer_->status() && WallClock::now() < end && !was_interrupted()) {
    std::this_thread::sleep_for(child_check_gap);
  }
}

}  // namespace omnipitch
