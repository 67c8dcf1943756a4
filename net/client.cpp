#include "omnipitch/net/client.h"

#include <algorithm>
#include <cstdio>
#include <cstdlib>

#include "omnipitch/core/error.h"
#include "omnipitch/core/text.h"
#include "omnipitch/net/connection.h"
#include "omnipitch/net/protocol/agent_view.h"

namespace omnipitch {
namespace {

/// Agents index a scan by the lidar's beams.
void check_scan(const World& world, const OwnBody& body) {
  const std::vector<double>& scan = body.onboard.scan;
  if (scan.empty()) return;
  const bool has_lidar =
      world.bodies[body.id].kind == BodyKind::Robot && !world.spec_of(body.id).lidars.empty();
  if (!has_lidar || scan.size() != world.spec_of(body.id).lidars.front().beams ||
      !std::ranges::all_of(scan, [](double range) { return range >= 0.0; })) {
    throw ProtocolError(message::ErrorCode::Malformed, "a scan does not fit the robot's lidar");
  }
}

/// One run as an agent sees it, from a `Welcome` on.
class AgentRun {
 public:
  AgentRun(message::Welcome welcome, const AgentFactory& make)
      : welcome_(std::move(welcome)), neighbours_(welcome_.world, turn_.scene) {
    if (!welcome_.seat) throw ProtocolError(message::ErrorCode::Seat, "the server gave no seat");
    blame_seat([&] { agent_ = make(briefing_from(welcome_)); });
  }

  [[nodiscard]] bool in_lockstep() const { return welcome_.lockstep; }
  [[nodiscard]] bool owes_answer() const { return owes_answer_; }

  /// Takes the contents of `turn`.
  void see(message::Turn& turn) {
    for (const OwnBody& body : turn.own) check_scan(welcome_.world, body);
    std::swap(turn_, turn);
    neighbours_.invalidate();
    owes_answer_ = true;
  }

  const message::Commands& answer() {
    owes_answer_ = false;
    commands_.assign(turn_.own.size(), {});
    canvas_.layers.clear();
    const Observation seen = observation_from(turn_, welcome_.world, neighbours_, canvas_);
    blame_seat([&] { agent_->decide(seen, commands_); });

    answer_.turn = turn_.turn;
    answer_.commands.clear();
    for (std::size_t i = 0; i < commands_.size(); ++i) {
      answer_.commands.push_back({.body = turn_.own[i].id, .command = commands_[i]});
    }
    answer_.layers.assign(std::make_move_iterator(canvas_.layers.begin()),
                          std::make_move_iterator(canvas_.layers.end()));
    return answer_;
  }

 private:
  [[nodiscard]] const Seat& seat() const { return welcome_.seats[*welcome_.seat]; }

  template <class Work>
  void blame_seat(Work work) {
    try {
      work();
    } catch (const InputError& refusal) {
      throw InputError(quote(seat().name) + ": " + refusal.what());
    }
  }

  message::Welcome welcome_;
  message::Turn turn_;
  Neighbours neighbours_;
  std::unique_ptr<Agent> agent_;
  bool owes_answer_ = false;
  std::vector<Command> commands_;
  Canvas canvas_;
  message::Commands answer_;
};

void report(const message::Error& error, std::string& last_warning) {
  if (error.fatal) throw ProtocolError(error.code, "the server says: " + error.message);
  if (error.message == last_warning) return;
  last_warning = error.message;
  std::fprintf(stderr, "omnipitch: the server says: %s\n", error.message.c_str());
}

std::string from_environment(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

}  // namespace

Team parse_team(std::string_view colour) {
  for (const Team team : {Team::Blue, Team::Yellow}) {
    if (lower_case(colour) == name_of(team)) return team;
  }
  throw InputError(unknown_name("team", colour, std::vector<std::string>{"blue", "yellow"}));
}

ClientOptions options_from_environment() {
  ClientOptions options{.body = from_environment("OMNIPITCH_ROBOT"),
                        .token = from_environment("OMNIPITCH_TOKEN")};
  const std::string address = from_environment("OMNIPITCH_ADDRESS");
  if (!address.empty()) options.server = parse_address(address);
  const std::string team = from_environment("OMNIPITCH_TEAM");
  if (!team.empty()) options.team = parse_team(team);
  return options;
}

std::string play(const AgentFactory& make, const ClientOptions& options) {
  Connection connection(options.server, options.patience);
  auto run = std::make_unique<AgentRun>(
      connection.greet({.team = options.team, .body = options.body, .token = options.token}), make);
  std::optional<std::string> result;
  std::string last_warning;
  while (true) {
    message::FromServer* received = nullptr;
    try {
      // In real time only the newest observation is worth an answer.
      const bool answers_at_once = run->owes_answer() && run->in_lockstep();
      if (!answers_at_once) received = connection.receive(run->owes_answer() ? 0.0 : unlimited);
    } catch (const ConnectionError&) {
      if (result) return *result;
      throw;
    }

    if (received == nullptr) {
      connection.send(run->answer());
    } else if (auto* turn = std::get_if<message::Turn>(received)) {
      run->see(*turn);
    } else if (auto* welcome = std::get_if<message::Welcome>(received)) {
      run = std::make_unique<AgentRun>(std::move(*welcome), make);
      result.reset();
    } else if (const auto* end = std::get_if<message::End>(received)) {
      result = end->result;
    } else if (const auto* error = std::get_if<message::Error>(received)) {
      report(*error, last_warning);
    }
  }
}

}  // namespace omnipitch
