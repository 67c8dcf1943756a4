#include <fmt/core.h>

#include "omnipitch/core/text.h"
#include "omnipitch/server/session/lidar_seat.h"
#include "omnipitch/server/session/session.h"
#include "omnipitch/server/simulation/result_format.h"

namespace omnipitch {
namespace {

using message::ErrorCode;
using message::Role;

constexpr std::size_t most_clients = 4096;
constexpr std::size_t largest_backlog = 8U << 20U;  // bytes of answers that a client has not read
constexpr double messages_per_turn = 4;  // beyond the limit on the rate, so that no run is too fast
constexpr std::chrono::seconds hello_time{10};

void require(bool allowed, const char* reason) {
  if (!allowed) throw ProtocolError(ErrorCode::Forbidden, reason);
}

/// An older client would take a map for an empty field, and a lidar seat's world for the truth.
void require_understanding(const message::Hello& hello, const World& world, const Seat* seat) {
  if (seat != nullptr && is_lidar_seat(world, *seat)) {
    if (hello.understands_lidar_seats) return;
    throw ProtocolError(
        ErrorCode::Version,
        quote(seat->name) +
            " sees only by lidar, which this client does not understand; update the client");
  }
  if (world.map && !hello.understands_maps) {
    throw ProtocolError(
        ErrorCode::Version,
        "this scenario has a map, which this client does not understand; update the client");
  }
}

}  // namespace

void Session::on_connect(PeerId peer) {
  clients_[peer] = {};
  if (clients_.size() > most_clients) {
    on_fault(peer, {ErrorCode::Busy,
                    fmt::format("the server has its limit of {} clients", most_clients)});
    return;
  }
  hello_deadlines_.emplace_back(peer, WallClock::now() + hello_time);
}

/// What throws from here ends the connection.
void Session::on_message(PeerId peer, Bytes bytes) {
  if (listener_.backlog(peer) > largest_backlog) {
    throw ProtocolError(ErrorCode::TooSlow, "the client keeps sending, but does not read");
  }
  Client& client = clients_.at(peer);
  const std::uint64_t turns = turns_.turn() - std::exchange(client.last_turn, turns_.turn());
  if (!client.messages.try_acquire(static_cast<double>(turns) * messages_per_turn)) {
    throw ProtocolError(ErrorCode::Busy, "the client sends more than 20,000 messages a second");
  }
  decode(bytes, received_);
  if (!client.role) {
    const auto* hello = std::get_if<message::Hello>(&received_);
    if (hello == nullptr)
      throw ProtocolError(ErrorCode::Malformed, "the first message must be Hello");
    admit(peer, *hello);
    return;
  }

  try {
    handle(peer, client);
  } catch (const ProtocolError& refusal) {
    // Anyone may be a spectator, so nothing is kept for one that does not read.
    if (client.role == Role::Spectator && !sender_.is_ready(peer)) return;
    const auto* control = std::get_if<message::Control>(&received_);
    sender_.send(peer, message::Error{.code = refusal.code,
                                      .message = refusal.what(),
                                      .request = control != nullptr ? control->request : 0});
  }
}

void Session::handle(PeerId peer, const Client& client) {
  if (auto* commands = std::get_if<message::Commands>(&received_)) {
    require(client.seat.has_value(), "only a client with a seat can send commands");
    // Bad commands still count as an answer, which changes nothing.
    if (turns_.accept_answer(*client.seat, commands->turn)) {
      commands_.apply(*client.seat, *commands, run_->simulation());
    }
  } else if (const auto* control = std::get_if<message::Control>(&received_)) {
    const auto* request = std::get_if<RefereeRequest>(&control->action);
    const bool is_own_request =
        request != nullptr && client.seat && seats_.seat_at(*client.seat).team == request->team;
    require(client.role == Role::Operator || is_own_request,
            "only an operator can control the run");
    handle_control(peer, *control);
  } else if (const auto* subscribe = std::get_if<message::Subscribe>(&received_)) {
    require(!client.seat, "only a spectator or an operator can subscribe to drawings");
    spectators_.subscribe(peer, subscribe->drawings);
    run_->set_watched(spectators_.wants_drawings());
  } else {
    require(false, "Hello was already said; another role needs another connection");
  }
}

void Session::on_fault(PeerId peer, const ProtocolError& fault) {
  sender_.note(
      fmt::format("dropped the client at {}: {}", listener_.address_of(peer), fault.what()));
  sender_.send(peer, message::Error{.code = fault.code, .message = fault.what(), .fatal = true});
  listener_.close(peer);
  on_disconnect(peer);
}

void Session::on_disconnect(PeerId peer) {
  if (const auto seat = clients_.at(peer).seat) {
    seats_.leave(*seat);
    turns_.on_leave(*seat);
    commands_.expire(*seat);
    spectators_.invalidate();
    sender_.note(quote(setup_.scenario.seats[*seat].seat.name) + " left");
  }
  clients_.erase(peer);
  spectators_.remove(peer);
  run_->set_watched(spectators_.wants_drawings());
}

void Session::admit(PeerId peer, const message::Hello& hello) {
  if (hello.role == Role::Operator && !tokens_.opens(Tokens::operator_name, hello.token)) {
    throw ProtocolError(ErrorCode::Token, hello.token.empty() ? "missing token for the operator"
                                                              : "wrong token for the operator");
  }
  if (hello.role == Role::Spectator && !tokens_.admits_spectator(hello.token)) {
    throw ProtocolError(ErrorCode::Token,
                        "watching needs the spectator's or the operator's token, since a client's "
                        "robot sees only by lidar");
  }
  if (hello.role == Role::Spectator || hello.role == Role::Operator) {
    require_understanding(hello, setup_.scenario.world, nullptr);
    spectators_.add(peer, drawing_access_of(hello.token));
    if (hello.role == Role::Operator) listener_.allow_frames_up_to(peer, largest_server_frame);
  } else {
    const std::size_t seat = seats_.choose(hello, tokens_);
    require_understanding(hello, setup_.scenario.world, &seats_.seat_at(seat));
    if (const auto silent = seats_.holder(seat)) {
      on_fault(*silent, {ErrorCode::TooSlow, "it was silent, and another client took its seat"});
    }
    seats_.take(seat, peer);
    turns_.on_join(seat);
    commands_.expire(seat);
    listener_.allow_frames_up_to(peer, largest_client_frame);
    clients_.at(peer).seat = seat;
    spectators_.invalidate();
    sender_.note(fmt::format("{} joined from {}", quote(setup_.scenario.seats[seat].seat.name),
                             listener_.address_of(peer)));
  }

  clients_.at(peer).role = hello.role;
  welcome(peer);
  start_when_ready();
  if (clock_.state() == message::Clock::Finished) {
    publish(std::span(&peer, 1));
    send_result(peer, {.result = to_json(run_->result())});
  }
}

/// Where there are tokens, a team could otherwise read its opponent's plans as a spectator.
DrawingAccess Session::drawing_access_of(const std::string& token) const {
  if (tokens_.opens(Tokens::operator_name, token)) return {.all = true};
  const std::vector<SeatSetup>& seats = setup_.scenario.seats;
  for (std::uint32_t seat = 0; seat < seats.size(); ++seat) {
    if (tokens_.opens(seats[seat].seat.name, token)) return {.seat = seat};
  }
  return {};
}

void Session::welcome(PeerId peer) {
  const Scenario& scenario = setup_.scenario;
  message::Welcome greeting{.scenario = scenario.name,
                            .world = scenario.world,
                            .seats = scenario.plain_seats(),
                            .lockstep = clock_.timing().lockstep,
                            .deadline = clock_.timing().deadline};
  if (const auto seat = clients_.at(peer).seat) {
    Briefing briefing = simulation().briefing(*seat);
    greeting.seat = *seat;
    greeting.own = std::move(briefing.own);
    greeting.params = std::move(briefing.params);
    greeting.seed = briefing.seed;
    if (is_lidar_seat(scenario.world, seats_.seat_at(*seat))) {
      greeting.world = briefing.world;
      keep_own_seat(greeting);
    }
  }
  sender_.send(peer, greeting);
}

void Session::send_result(PeerId peer, const message::End& whole) {
  const auto seat = clients_.at(peer).seat;
  if (seat && is_lidar_seat(setup_.scenario.world, seats_.seat_at(*seat))) {
    sender_.send(peer,
                 message::End{.result = to_json(own_result(result(), seats_.seat_at(*seat)))});
  } else {
    sender_.send(peer, whole);
  }
}

void Session::drop_clients_without_hello(WallClock::time_point now) {
  for (; !hello_deadlines_.empty() && hello_deadlines_.front().second <= now;
       hello_deadlines_.pop_front()) {
    const auto client = clients_.find(hello_deadlines_.front().first);
    if (client == clients_.end() || client->second.role) continue;
    on_fault(client->first, {ErrorCode::TooSlow,
                             fmt::format("no whole Hello came within {} s", hello_time.count())});
  }
}

}  // namespace omnipitch
