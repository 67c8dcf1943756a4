#include "omnipitch/server/session/client_seats.h"

#include <algorithm>

#include <fmt/core.h>

#include "omnipitch/core/text.h"

namespace omnipitch {
namespace {

using message::ErrorCode;

constexpr double command_lifetime = 0.15;       // s of simulated time
constexpr std::uint32_t tolerated_misses = 3;   // in a row; then lockstep goes on without it
constexpr double replaceable_after = 2.0;       // s of silence; then another client may take over
constexpr std::chrono::seconds return_time{5};  // that lockstep runs in real time after a loss

void check_commands(const World& world, const Seat& seat, const message::Commands& commands) {
  for (const auto& [id, command] : commands.commands) {
    if (!seat.owns(id)) {
      const std::string body = id < world.body_count() ? quote(world.bodies[id].name) : "no body";
      throw ProtocolError(
          ErrorCode::Forbidden,
          fmt::format("the id {} is {}; the seat {} commands only the ids {} to {}", id, body,
                      quote(seat.name), seat.first, seat.first + seat.count - 1));
    }
    const Body& body = world.bodies[id];
    auto fault = find_fault(command);
    if (body.kind == BodyKind::Obstacle && command.mode == CommandMode::Wheels) {
      fault = "an obstacle has no wheels; send a velocity";
    }
    if (fault) {
      throw ProtocolError(ErrorCode::Value,
                          fmt::format("the command for {}: {}", quote(body.name), *fault));
    }
  }
  for (const Layer& layer : commands.layers) {
    if (const auto fault = find_fault(layer)) {
      throw ProtocolError(ErrorCode::Value,
                          fmt::format("the layer {}: {}", quote(layer.name), *fault));
    }
  }
}

}  // namespace

ClientSeats::ClientSeats(const Scenario& scenario, MessageSender& sender,
                         std::optional<double> deadline, std::optional<StrictLimits> limits)
    : setups_(scenario.seats),
      sender_(sender),
      deadline_(deadline),
      limits_(limits),
      records_(setups_.size()),
      states_(setups_.size()),
      join_by_(WallClock::now() + wall_seconds(limits.value_or(StrictLimits{}).wait)) {
  for (std::size_t seat = 0; seat < setups_.size(); ++seat) {
    if (seat_at(seat).is_for_clients()) open_.push_back(seat);
  }
}

std::size_t ClientSeats::choose(const message::Hello& hello, const Tokens& tokens) const {
  if (hello.team == Team::None && hello.body.empty()) return find_free(hello, tokens);

  const std::size_t index = find_named(hello);
  const Seat& seat = seat_at(index);
  if (!seat.is_for_clients()) {
    const std::string flag = seat.team == Team::None ? "planner" : seat.name;
    throw ProtocolError(ErrorCode::Seat,
                        fmt::format("{} is played by the built-in {}; to open it to a client, "
                                    "start the server with --{} remote",
                                    quote(seat.name), quote(seat.agent), flag));
  }
  if (!tokens.opens(seat.name, hello.token)) {
    throw ProtocolError(ErrorCode::Token,
                        fmt::format("{} token for the seat {}",
                                    hello.token.empty() ? "missing" : "wrong", quote(seat.name)));
  }
  if (!is_free(index)) {
    throw ProtocolError(ErrorCode::Seat, fmt::format("the seat {} is taken", quote(seat.name)));
  }
  return index;
}

void ClientSeats::take(std::size_t seat, PeerId peer) {
  stop_awaiting(seat);
  states_[seat] = {.holder = peer};
  records_[seat].joined = true;
  has_uninformed_ = true;
}

void ClientSeats::leave(std::size_t seat) {
  stop_awaiting(seat);
  states_[seat] = {};
  records_[seat].left = true;
  if (seat_at(seat).is_remote()) ++dropouts_;
  if (is_in_lockstep(seat)) return_by_ = WallClock::now() + return_time;
}

bool ClientSeats::reserve(std::size_t seat) {
  if (states_[seat].holder) return false;
  states_[seat].lent_until = WallClock::now() + wall_seconds(replaceable_after);
  return true;
}

void ClientSeats::send_observations(Simulation& simulation) {
  if (!std::exchange(has_uninformed_, false)) return;
  const auto now = WallClock::now();
  for (const std::size_t seat : open_) {
    State& state = states_[seat];
    if (!state.holder || state.informed) continue;

    if (is_in_lockstep(seat) && state.misses < tolerated_misses && !state.answered &&
        !std::exchange(state.awaited, true)) {
      ++awaited_;
      ++records_[seat].turns;
      state.asked = now;
      const double time_left = limits_ ? records_[seat].time_left(*limits_) : unlimited;
      all_due_ = std::max(all_due_, now + wall_seconds(std::min(*deadline_, time_left)));
    }
    if (!state.owes_since) state.owes_since = now;
    state.informed = sender_.is_ready(*state.holder);
    if (state.informed) sender_.send(*state.holder, turn_, simulation.observe(seat));
    has_uninformed_ = has_uninformed_ || !state.informed;
  }
}

void ClientSeats::receive(std::size_t seat, message::Commands& commands, Simulation& simulation) {
  states_[seat].owes_since.reset();
  if (commands.turn < first_turn_) return;
  note_answer(seat, commands.turn);
  check_commands(simulation.world(), seat_at(seat), commands);

  const std::span<Command> held = simulation.commands(seat);
  std::ranges::fill(held, Command{});
  for (const auto& [id, command] : commands.commands) held[id - seat_at(seat).first] = command;
  states_[seat].commands_expire = simulation.snapshot().scene.time + command_lifetime;
  simulation.canvas(seat).layers.assign(std::make_move_iterator(commands.layers.begin()),
                                        std::make_move_iterator(commands.layers.end()));
}

std::optional<WallClock::time_point> ClientSeats::answers_due() const {
  if (awaited_ == 0) return std::nullopt;
  return all_due_;
}

void ClientSeats::end_turn(Simulation& simulation) {
  const double time = simulation.snapshot().scene.time;
  for (const std::size_t seat : open_) {
    if (states_[seat].awaited) note_miss(seat, time);
    if (limits_ && is_in_lockstep(seat)) {
      records_[seat].judge(*limits_, turn_);
      has_fault_ = has_fault_ || records_[seat].fault.has_value();
    }
    if (time + simulation.world().dt() / 2 < states_[seat].commands_expire) continue;
    std::ranges::fill(simulation.commands(seat), Command{});
    simulation.canvas(seat).layers.clear();
  }
  next_turn();
}

void ClientSeats::restart_run() {
  for (const std::size_t seat : open_) states_[seat].commands_expire = 0.0;
  next_turn();
  first_turn_ = turn_;
}

bool ClientSeats::has_vacancy() const {
  return WallClock::now() < join_by_ &&
         std::ranges::any_of(
             open_,
             [&](std::size_t seat) {
               return seat_at(seat).is_remote() &&
                      (limits_ ? !records_[seat].joined : !states_[seat].holder);
             });
}

std::vector<bool> ClientSeats::taken() const {
  std::vector<bool> taken(states_.size());
  for (const std::size_t seat : open_) taken[seat] = states_[seat].holder.has_value();
  return taken;
}

bool ClientSeats::is_in_lockstep(std::size_t seat) const {
  return deadline_ && seat_at(seat).is_remote();
}

bool ClientSeats::is_free(std::size_t seat) const {
  if (limits_ && is_in_lockstep(seat)) return !records_[seat].joined;
  const State& state = states_[seat];
  if (WallClock::now() < state.lent_until) return false;
  const double patience = std::max(replaceable_after, deadline_.value_or(0.0));
  return !state.holder ||
         (state.owes_since && WallClock::now() > *state.owes_since + wall_seconds(patience));
}

std::size_t ClientSeats::find_named(const message::Hello& hello) const {
  const bool wants_team = hello.body.empty();
  const std::string name = wants_team ? std::string(name_of(hello.team)) : hello.body;
  for (std::size_t seat = 0; seat < setups_.size(); ++seat) {
    if (seat_at(seat).name == name && (seat_at(seat).team != Team::None) == wants_team) return seat;
  }
  std::vector<std::string> names;
  for (const std::size_t seat : open_) {
    const bool is_team = seat_at(seat).team != Team::None;
    names.push_back(is_team ? "the team " + seat_at(seat).name : quote(seat_at(seat).name));
  }
  throw ProtocolError(ErrorCode::Seat,
                      fmt::format("there is no seat for the {} {}; clients can take {}",
                                  wants_team ? "team" : "body", quote(name),
                                  names.empty() ? "none" : list_of(names)));
}

std::size_t ClientSeats::find_free(const message::Hello& hello, const Tokens& tokens) const {
  std::vector<std::size_t> allowed;
  std::ranges::copy_if(open_, std::back_inserter(allowed), [&](std::size_t seat) {
    return tokens.opens(seat_at(seat).name, hello.token);
  });
  if (allowed.empty() && !open_.empty()) {
    throw ProtocolError(ErrorCode::Token,
                        hello.token.empty() ? "missing token" : "wrong token: it opens no seat");
  }

  // An agent never receives a person's seat. A driver prefers one, and anyone prefers an empty one.
  const bool is_driver = hello.role == message::Role::Driver;
  std::erase_if(allowed, [&](std::size_t seat) {
    return !is_free(seat) || (seat_at(seat).is_human() && !is_driver);
  });
  if (allowed.empty()) {
    throw ProtocolError(ErrorCode::Seat, open_.empty() ? "this scenario has no remote seat"
                                                       : "every remote seat is taken");
  }
  return std::ranges::min(allowed, {}, [&](std::size_t seat) {
    return std::pair(states_[seat].holder.has_value(), !seat_at(seat).is_human());
  });
}

void ClientSeats::note_answer(std::size_t seat, std::uint64_t turn) {
  if (turn > turn_) {
    throw ProtocolError(ErrorCode::Value,
                        fmt::format("turn {} has not come; this is turn {}", turn, turn_));
  }
  if (!is_in_lockstep(seat)) return;

  State& state = states_[seat];
  state.misses = 0;
  if (turn < turn_) {
    sender_.send(*state.holder, message::Error{.code = ErrorCode::TooSlow,
                                               .message = "commands came after their turn, and "
                                                          "count for a later one"});
  } else if (std::exchange(state.answered, true)) {
    throw ProtocolError(ErrorCode::Value, fmt::format("turn {} is already answered", turn));
  } else if (stop_awaiting(seat) <= *deadline_) {
    records_[seat].last_in_time = turn;
  }
}

void ClientSeats::note_miss(std::size_t seat, double time) {
  stop_awaiting(seat);
  ++records_[seat].missed_turns;
  const bool gives_up = ++states_[seat].misses == tolerated_misses;
  if (gives_up) return_by_ = WallClock::now() + return_time;
  sender_.note(fmt::format("{} missed the deadline at {:.2f} s{}", quote(seat_at(seat).name), time,
                           gives_up ? "; the run goes on without it until it answers" : ""));
}

double ClientSeats::stop_awaiting(std::size_t seat) {
  if (!std::exchange(states_[seat].awaited, false)) return 0.0;
  --awaited_;
  const std::chrono::duration<double> waited = WallClock::now() - states_[seat].asked;
  records_[seat].charge_turn(waited.count());
  return waited.count();
}

void ClientSeats::next_turn() {
  ++turn_;
  all_due_ = {};
  for (const std::size_t seat : open_) {
    State& state = states_[seat];
    stop_awaiting(seat);
    state.informed = false;
    state.answered = false;
  }
  has_uninformed_ = true;
}

}  // namespace omnipitch
