#include "omnipitch/server/league/league_gateway.h"

#include <fmt/core.h>

#include "omnipitch/core/model/mirror.h"

namespace omnipitch {
namespace {

void append_problems(const ssl::Problems& more, ssl::Problems& problems) {
  problems.insert(problems.end(), more.begin(), more.end());
}

}  // namespace

LeagueGateway::LeagueGateway(Session& session, Scenario& scenario, LeagueOptions options)
    : session_(session),
      scenario_(scenario),
      options_(std::move(options)),
      teleporter_(frame_),
      publisher_(session, options_, frame_) {
  for (std::size_t index = 0; index < scenario.seats.size(); ++index) {
    const Seat& seat = scenario.seats[index].seat;
    if (seat.team == Team::None) continue;
    Side side{.radio =
                  SimulatedRadio(index, derive_seed(simulation().seed(), "radio " + seat.name))};
    if (options_.clients.contains(seat.team)) side.host = options_.clients[seat.team];
    sides_.emplace(seat.team, std::move(side));
  }
  if (options_.external_referee) follower_.emplace(scenario.match->rules.limits);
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
  if (follower_) follow_referee();
}

void LeagueGateway::after_tick() {
  for (auto& [team, side] : sides_) side.radio.update(simulation());
  publisher_.publish();
}

void LeagueGateway::after_reset() {
  for (auto& [team, side] : sides_) {
    side.radio.restart_run();
    if (side.has_seat) simulation().remove_agent(side.radio.seat());
  }
  teleporter_.release_all();
  if (follower_) follow_referee();
  if (!is_rebuilding_) publisher_.begin_run();
}

void LeagueGateway::open_ports() {
  const std::string local = Address{}.host;
  open_datagram_port(LeaguePort::Control, options_.opens_control ? options_.listen : local,
                     [this](ssl::DatagramPort& port, Bytes bytes, const Address& sender) {
                       port.send(answer_control(bytes), sender);
                     });
  for (const Team team : {Team::Blue, Team::Yellow}) {
    const bool is_blue = team == Team::Blue;
    open_datagram_port(is_blue ? LeaguePort::Blue : LeaguePort::Yellow, options_.listen,
                       [this, team](ssl::DatagramPort& port, Bytes bytes, const Address& sender) {
                         port.send(answer_team(team, bytes, sender), sender);
                       });
    if (!options_.synchronous) continue;
    const LeaguePort sync = is_blue ? LeaguePort::BlueSync : LeaguePort::YellowSync;
    // Stepping is control of the whole simulator.
    const Address address{.host = options_.opens_control ? options_.listen : local,
                          .port = options_.port(sync)};
    request_ports_.emplace_back(session_.loop(), address,
                                [this, team](Bytes bytes, const Address& sender) {
                                  return answer_sync(team, bytes, sender);
                                });
    note_port(sync, request_ports_.back().address());
  }
  open_datagram_port(LeaguePort::Legacy, options_.listen,
                     std::bind_front(&LeagueGateway::receive_legacy, this));

  note_port(LeaguePort::Vision, {options_.vision_host, options_.port(LeaguePort::Vision)});
  note_port(LeaguePort::Tracked, {options_.vision_host, options_.port(LeaguePort::Tracked)});
  if (follower_) {
    open_datagram_port(LeaguePort::Referee, options_.referee_host,
                       [this](ssl::DatagramPort&, Bytes bytes, const Address& sender) {
                         receive_referee(bytes, sender);
                       });
  } else if (scenario_.has_referee()) {
    note_port(LeaguePort::Referee, {options_.referee_host, options_.port(LeaguePort::Referee)});
  }
}

void LeagueGateway::open_datagram_port(
    LeaguePort port, const std::string& host,
    std::function<void(ssl::DatagramPort&, Bytes, const Address&)> receive) {
  const std::size_t index = datagram_ports_.size();
  datagram_ports_.emplace_back(
      session_.loop(), Address{.host = host, .port = options_.port(port)}, options_.interface,
      [this, index, receive = std::move(receive)](Bytes bytes, const Address& sender) {
        receive(datagram_ports_[index], bytes, sender);
      });
  note_port(port, datagram_ports_.back().address());
}

void LeagueGateway::note_port(LeaguePort port, const Address& address) {
  port_notes_.push_back(
      fmt::format("{} {}", options_.ports[static_cast<std::size_t>(port)].name, address.text()));
}

std::string LeagueGateway::answer_control(Bytes bytes) {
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

std::string LeagueGateway::answer_sync(Team team, Bytes bytes, const Address& sender) {
  ssl::SyncRequest request = ssl::read_sync(bytes, scenario_.world, options_.realism, team);
  ssl::Problems& problems = request.robots.problems;
  if (request.control) {
    control(*request.control);
    append_problems(request.control->problems, problems);
  }
  command(request.robots, sender);
  for (auto& [colour, side] : sides_) side.radio.extend_lifetimes(request.step);

  constexpr double rounding_slack = 1e-3;  // ticks; a step comes in single precision
  unstepped_ += request.step;
  const double ticks = std::floor(unstepped_ * scenario_.world.tick_rate + rounding_slack);
  unstepped_ -= ticks * scenario_.world.dt();
  if (std::abs(unstepped_) < rounding_slack * scenario_.world.dt()) unstepped_ = 0.0;
  session_.step_now(static_cast<std::uint64_t>(ticks));
  if (simulation().finished()) problems.push_back({"FINISHED", "the run is over"});

  const auto feedback = side_of(team).radio.feedback(request.robots.commands, simulation(),
                                                     options_.realism.response_loss);
  return ssl::sync_reply(problems, feedback, publisher_.latest_vision());
}

void LeagueGateway::receive_legacy(ssl::DatagramPort& port, Bytes bytes, const Address& sender) {
  ssl::LegacyRequest request = ssl::read_legacy(bytes, scenario_.world);
  if (options_.opens_control || ssl::is_loopback(sender.host)) {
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

void LeagueGateway::receive_referee(Bytes bytes, const Address& sender) {
  if (referee_host_.value_or(sender.host) != sender.host) return;
  if (!follower_->receive(bytes, scenario_.world, frame_.convert(simulation().snapshot().scene)))
    return;
  if (!std::exchange(referee_host_, sender.host))
    session_.note("obeying the game controller at " + sender.host);
  if (follower_->blue_defends_positive_x() != frame_.is_flipped) flip_frame();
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
  const Scene before = simulation().snapshot().scene;
  is_rebuilding_ = true;
  session_.reset([&] { scenario_.adopt(world); });
  is_rebuilding_ = false;
  for (BodyId id = 0; id < world.body_count(); ++id) {
    if (world.bodies[id].kind == BodyKind::Obstacle) continue;
    place_within_bounds({.id = id, .state = before.bodies[id]}, simulation());
  }
  publisher_.begin_run();
  session_.note("a league client changed the field or the robots, so the run starts again");
}

void LeagueGateway::command(ssl::TeamRequest& request, const Address& sender) {
  if (request.commands.empty()) return;
  Side& side = side_of(request.team);
  if (const auto refusal = take_seat(side, sender)) {
    request.problems.push_back({"SEAT_REFUSED", *refusal});
    request.commands.clear();
    return;
  }
  side.radio.transmit(request.commands, options_.realism, simulation().snapshot().scene.time);
}

/// Returns the reason if the sender cannot have it.
std::optional<std::string> LeagueGateway::take_seat(Side& side, const Address& sender) {
  const std::size_t index = side.radio.seat();
  const Seat& seat = scenario_.seats[index].seat;
  if (side.host.value_or(sender.host) != sender.host)
    return seat.name + " is held by another address";
  // Or a team could switch off its built-in opponent from afar.
  if (!side.host && !seat.is_remote() && !ssl::is_loopback(sender.host)) {
    return fmt::format("{0} is played by the server; start it with --{0} remote", seat.name);
  }
  if (!session_.reserve(index)) return seat.name + " is held by a client of the native protocol";

  if (!ssl::is_loopback(options_.listen)) side.host = sender.host;
  if (!std::exchange(side.has_seat, true)) {
    simulation().remove_agent(index);
    session_.note(
        fmt::format("'{}' joined from {}, over the league's protocol", seat.name, sender.text()));
  }
  return std::nullopt;
}

void LeagueGateway::follow_referee() {
  follower_->update(scenario_.world, frame_.convert(simulation().snapshot().scene));
  MatchState match = follower_->state();
  if (match.spot) match.spot = frame_.convert(*match.spot);
  simulation().set_match(match);
}

/// Our blue always attacks +x. So everything turns in our frame, and stays put in the league's.
void LeagueGateway::flip_frame() {
  frame_.is_flipped = !frame_.is_flipped;
  const Scene before = simulation().snapshot().scene;
  for (BodyId id = 0; id < scenario_.world.body_count(); ++id) {
    if (scenario_.world.bodies[id].kind == BodyKind::Obstacle) continue;
    place_within_bounds({.id = id, .state = mirrored(before.bodies[id])}, simulation());
  }
}

}  // namespace omnipitch
