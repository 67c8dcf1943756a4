#include "omnipitch/server/league/league_gateway.h"

#include <fmt/core.h>

namespace omnipitch {

LeagueGateway::LeagueGateway(Session& session, Scenario& scenario, LeagueOptions options)
    : session_(session),
      scenario_(scenario),
      options_(std::move(options)),
      access_(options_),
      teleporter_(frame_),
      publisher_(session, options_, frame_),
      ports_(session.loop(), options_) {
  for (std::size_t index = 0; index < scenario.seats.size(); ++index) {
    const Seat& seat = scenario.seats[index].seat;
    if (seat.team == Team::None) continue;
    const std::uint64_t seed = derive_seed(simulation().seed(), "radio " + seat.name);
    sides_.emplace(seat.team, Side{.radio = SimulatedRadio(index, seed)});
  }
  if (options_.external_referee) external_referee_.emplace(session, options_, access_, frame_);
  open_ports();
  after_reset();
  session.attach(*this);
}

void LeagueGateway::before_tick() {
  for (auto& [team, side] : sides_) {
    // A client of our own protocol may have taken the seat while this one was silent.
    if (session_.is_held(side.radio.seat())) side.has_seat = false;
    if (side.has_seat) side.radio.command(simulation(), frame_);
  }
  teleporter_.pull(simulation());
  if (external_referee_) external_referee_->before_tick();
}

void LeagueGateway::after_tick() {
  for (auto& [team, side] : sides_) side.radio.update(simulation());
  if (external_referee_) {
    external_referee_->after_tick({is_built_in(Team::Blue), is_built_in(Team::Yellow)});
  } else {
    frame_.is_flipped = simulation().match().ends_changed;
  }
  publisher_.publish();
}

void LeagueGateway::after_reset() {
  for (auto& [team, side] : sides_) {
    side.radio.restart_run();
    if (side.has_seat) simulation().remove_agent(side.radio.seat());
  }
  teleporter_.release_all();
  if (external_referee_) {
    external_referee_->begin_run();
  } else {
    frame_.is_flipped = simulation().match().ends_changed;
  }
  if (!is_rebuilding_) publisher_.begin_run();
}

/// Cameras do not pause. But a run that is stepped, or has no speed limit, has no real frame rate.
WallClock::time_point LeagueGateway::while_idle() {
  const bool keeps_real_time =
      session_.clock().timing().speed != unlimited || has_paused_ || session_.is_awaiting_teams();
  if (options_.synchronous || !keeps_real_time) return WallClock::time_point::max();

  const WallClock::time_point now = WallClock::now();
  if (now >= next_idle_frame_) {
    const WallClock::duration period = wall_seconds(scenario_.world.dt());
    next_idle_frame_ = (now - next_idle_frame_ < period ? next_idle_frame_ : now) + period;
    publisher_.publish_again();
  }
  return next_idle_frame_;
}

bool LeagueGateway::has_client(std::size_t seat) const {
  const auto side = sides_.find(scenario_.seats[seat].seat.team);
  return side != sides_.end() && side->second.has_come;
}

void LeagueGateway::open_ports() {
  ports_.open(LeaguePort::Control,
              [this](ssl::DatagramPort& port, Bytes bytes, const Address& sender) {
                port.send(answer_control(bytes, sender), sender);
              });
  for (const Team team : both_teams) open_team_ports(team);
  ports_.open(LeaguePort::Legacy, std::bind_front(&LeagueGateway::receive_legacy, this));

  ports_.note(LeaguePort::Vision, {options_.vision_host, options_.port(LeaguePort::Vision)});
  ports_.note(LeaguePort::Tracked, {options_.vision_host, options_.port(LeaguePort::Tracked)});
  if (external_referee_) {
    ports_.open_on(options_.referee_host, LeaguePort::Referee,
                   [this](ssl::DatagramPort&, Bytes bytes, const Address& sender) {
                     external_referee_->receive(bytes, sender);
                   });
  } else if (scenario_.has_referee()) {
    ports_.note(LeaguePort::Referee, {options_.referee_host, options_.port(LeaguePort::Referee)});
    open_request_port(LeaguePort::TeamRequests, ssl::TeamChannel::Software);
    open_request_port(LeaguePort::RemoteControl, ssl::TeamChannel::RemoteControl);
  }
}

void LeagueGateway::open_team_ports(Team team) {
  const bool is_blue = team == Team::Blue;
  ports_.open(is_blue ? LeaguePort::Blue : LeaguePort::Yellow,
              [this, team](ssl::DatagramPort& port, Bytes bytes, const Address& sender) {
                port.send(answer_team(team, bytes, sender), sender);
              });
  if (!options_.synchronous) return;
  const auto accept = [this, team](const Address& client) {
    return std::bind_front(&LeagueGateway::answer_sync, this, team, client);
  };
  ports_.open(is_blue ? LeaguePort::BlueSync : LeaguePort::YellowSync,
              ssl::RequestPort::Service{.accept = accept});
}

/// A match can do without it, and a game controller on this machine may have the number.
void LeagueGateway::open_request_port(LeaguePort port, ssl::TeamChannel channel) {
  const auto accept = [this, channel](const Address& client) {
    return TeamConnection(session_, channel, std::bind_front(&LeagueGateway::admit, this, client));
  };
  try {
    ports_.open(
        port, ssl::RequestPort::Service{.accept = accept, .greeting = ssl::controller_greeting()});
  } catch (const std::runtime_error& failure) {
    session_.note(fmt::format("{}; teams cannot make requests there", failure.what()));
  }
}

std::string LeagueGateway::answer_control(Bytes bytes, const Address& sender) {
  if (ssl::Problems refusal; !may_control(sender, refusal)) return ssl::control_reply(refusal);
  ssl::ControlRequest request = ssl::read_control(bytes, scenario_.world, options_.realism);
  control(request);
  return ssl::control_reply(request.problems);
}

std::string LeagueGateway::answer_team(Team team, Bytes bytes, const Address& sender) {
  ssl::TeamRequest request = ssl::read_team(bytes, scenario_.world, team);
  command(request, sender);
  return ssl::team_reply(
      request.problems,
      side_of(team).radio.feedback(request.commands, simulation(), options_.realism.response_loss));
}

std::string LeagueGateway::answer_sync(Team team, const Address& sender, Bytes bytes) {
  ssl::SyncRequest request = ssl::read_sync(bytes, scenario_.world, options_.realism, team);
  ssl::Problems& problems = request.robots.problems;
  // Stepping is control of the whole simulator.
  const bool controls = (request.control || request.step > 0.0) && may_control(sender, problems);
  if (controls && request.control) {
    control(*request.control);
    std::ranges::copy(request.control->problems, std::back_inserter(problems));
  }
  command(request.robots, sender);
  if (controls) step(request.step);
  if (simulation().finished()) problems.push_back({"FINISHED", "the run is over"});

  const auto feedback = side_of(team).radio.feedback(request.robots.commands, simulation(),
                                                     options_.realism.response_loss);
  return ssl::sync_reply(problems, feedback, publisher_.latest_vision());
}

void LeagueGateway::receive_legacy(ssl::DatagramPort& port, Bytes bytes, const Address& sender) {
  ssl::LegacyRequest request = ssl::read_legacy(bytes, scenario_.world);
  if (!access_.find_refusal(LeagueRole::Operator, sender.host)) {
    ssl::ControlRequest replacement{.teleports = std::move(request.teleports)};
    control(replacement);
  }

  const Team team = request.robots.team;
  if (team == Team::None) return;
  command(request.robots, sender);
  const std::vector<ssl::Feedback> changes =
      side_of(team).radio.changed_feedback(request.robots.commands, simulation());
  const std::uint16_t status_port =
      options_.port(team == Team::Blue ? LeaguePort::BlueStatus : LeaguePort::YellowStatus);
  if (!changes.empty())
    port.send(ssl::legacy_status(changes), {.host = sender.host, .port = status_port});
}

bool LeagueGateway::may_control(const Address& sender, ssl::Problems& problems) const {
  const auto refusal = access_.find_refusal(LeagueRole::Operator, sender.host);
  if (refusal) problems.push_back({"CONTROL_REFUSED", *refusal});
  return !refusal;
}

void LeagueGateway::control(ssl::ControlRequest& request) {
  if (request.world) rebuild(*request.world);
  if (request.realism) options_.realism = *request.realism;
  if (request.vision_port) options_.port(LeaguePort::Vision) = *request.vision_port;
  for (const ssl::Teleport& teleport : request.teleports) {
    teleporter_.teleport(teleport, simulation(), request.problems);
  }

  if (!request.speed || options_.synchronous) return;
  RunClock& clock = session_.clock();
  const bool pauses = *request.speed < speed_factors.low;
  if (pauses) clock.pause();
  if (!pauses) clock.set_speed(*request.speed);
  if (!pauses && has_paused_) clock.resume();  // but an operator's pause stands
  has_paused_ = pauses;
}

/// A world is constant within a run, so this begins a new one with the bodies where they were.
void LeagueGateway::rebuild(const World& world) {
  const Scene before = frame_.convert(simulation().snapshot().scene);
  is_rebuilding_ = true;
  session_.reset([&] { scenario_.adopt(world); });
  is_rebuilding_ = false;
  for (BodyId id = 0; id < world.body_count(); ++id) {
    if (world.bodies[id].kind == BodyKind::Obstacle) continue;
    place_within_bounds({.id = id, .state = frame_.convert(before.bodies[id])}, simulation());
  }
  publisher_.begin_run();
  session_.note("a league client changed the field or the robots, so the run starts again");
}

void LeagueGateway::step(double seconds) {
  for (auto& [team, side] : sides_) side.radio.extend_lifetimes(seconds);

  constexpr double rounding_slack = 1e-3;  // ticks; a step comes in single precision
  unstepped_ += seconds;
  const double ticks = std::floor(unstepped_ * scenario_.world.tick_rate + rounding_slack);
  unstepped_ -= ticks * scenario_.world.dt();
  if (std::abs(unstepped_) < rounding_slack * scenario_.world.dt()) unstepped_ = 0.0;
  session_.step_now(static_cast<std::uint64_t>(ticks));
}

void LeagueGateway::command(ssl::TeamRequest& request, const Address& sender) {
  if (request.commands.empty() && !request.problems.empty()) return;
  const std::optional<std::string> refusal = admit(sender, request.team);
  if (request.commands.empty()) return;
  if (refusal) {
    request.problems.push_back({"SEAT_REFUSED", *refusal});
    request.commands.clear();
  } else {
    take_seat(request.team, sender);
    side_of(request.team)
        .radio.transmit(request.commands, options_.realism, simulation().snapshot().scene.time);
  }
}

std::optional<std::string> LeagueGateway::admit(const Address& sender, Team team) {
  const LeagueRole role = role_of_team(team);
  const Seat& seat = seat_of(team);
  if (auto refusal = access_.find_refusal(role, sender.host)) return refusal;
  // Or a team could switch off its built-in opponent: from afar, or by commanding every robot that
  // it sees, as Sumatra does.
  const bool may_take_over = access_.is_local(sender.host) && !session_.awaits_teams();
  if (!seat.is_remote() && !may_take_over && !access_.has_host(role)) {
    return fmt::format("{0} is played by the server; start it with --{0} remote", seat.name);
  }
  Side& side = side_of(team);
  if (session_.is_held(side.radio.seat())) {
    return seat.name + " is held by a client of the native protocol";
  }
  side.has_come = true;
  return std::nullopt;
}

/// The sender has been admitted.
void LeagueGateway::take_seat(Team team, const Address& sender) {
  Side& side = side_of(team);
  if (!session_.reserve(side.radio.seat())) return;
  access_.keep_for(role_of_team(team), sender.host);
  if (std::exchange(side.has_seat, true)) return;
  simulation().remove_agent(side.radio.seat());
  session_.note(fmt::format("'{}' joined from {}, over the league's protocol", seat_of(team).name,
                            sender.text()));
}

}  // namespace omnipitch
