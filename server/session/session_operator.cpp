#include <algorithm>

#include <fmt/core.h>

#include "omnipitch/core/error.h"
#include "omnipitch/core/overloaded.h"
#include "omnipitch/server/session/session.h"

namespace omnipitch {
namespace {

constexpr std::size_t most_open_requests = 1000;

[[noreturn]] void refuse_value(const std::string& reason) {
  throw ProtocolError(message::ErrorCode::Value, reason);
}

}  // namespace

void Session::handle_control(PeerId peer, const message::Control& control) {
  Request request{.peer = peer, .number = control.request, .done_at = turns_.turn()};
  const auto require_live_run = [&] {
    if (clock_.state() == message::Clock::Finished) refuse_value("the run is over; reset it first");
  };
  const auto require_simulated_time = [&] {
    if (is_floor_real())
      refuse_value("a real floor keeps to real time; pause or disarm it instead");
  };
  const auto cut_steps_short = [&] {
    for (Request& open : requests_) open.done_at = 0;
  };

  std::visit(Overloaded{
                 [&](message::Pause) {
                   clock_.pause();
                   cut_steps_short();
                 },
                 [&](message::Resume) {
                   clock_.resume();
                   cut_steps_short();
                 },
                 [&](message::Reset) {
                   reset();
                   cut_steps_short();
                 },
                 [&](message::Step step) {
                   require_simulated_time();
                   require_live_run();
                   if (requests_.size() >= most_open_requests)
                     refuse_value("too many steps are waiting");
                   request.done_at += clock_.step(step.ticks);
                 },
                 [&](message::SetSpeed set) {
                   require_simulated_time();
                   if (!speed_factors.contains(set.speed)) {
                     refuse_value(fmt::format("the speed is {}; expected {}", set.speed,
                                              speed_factors.describe()));
                   }
                   clock_.set_speed(set.speed);
                 },
                 [&](message::SetArming set) { set_arming(set.arming); },
                 [&](message::SaveState) { request.state = save_state(); },
                 [&](const message::RestoreState& restore) {
                   restore_state(restore.state);
                   cut_steps_short();
                 },
                 [&](const RefereeRequest& wish) {
                   require_live_run();
                   if (const auto refusal = ask_referee(wish)) refuse_value(*refusal);
                 },
                 [&](const auto& change) {
                   require_live_run();
                   if (const auto fault = find_fault(simulation().world(), change))
                     refuse_value(*fault);
                   run_->simulation().intervene(change);
                 },
             },
             control.action);

  spectators_.invalidate();
  requests_.push_back(std::move(request));
  confirm_requests();
}

std::optional<std::string> Session::ask_referee(const RefereeRequest& request) {
  std::optional<std::string> refusal = find_fault(simulation().world(), request);
  if (!refusal) refusal = simulation().find_refusal(request);
  if (!refusal) run_->simulation().intervene(request);
  return refusal;
}

void Session::set_arming(Arming wanted) {
  if (setup_.hardware == nullptr)
    refuse_value("there are no robots to arm or stop: the server has no --bridge");
  if (wanted == Arming::None) refuse_value("expected armed, disarmed or emergency stop");
  if (wanted == Arming::Armed && arming() == Arming::EmergencyStop) {
    refuse_value("the emergency stop holds; disarm to release it, then arm");
  }
  setup_.hardware->set_arming(wanted);
  start_when_ready();
}

std::string Session::save_state() try {
  std::string state = simulation().save_state();
  if (state.size() > largest_sent_state) {
    refuse_value(fmt::format("the state takes {} MiB, and the protocol carries at most {}",
                             (state.size() >> 20U) + 1, largest_sent_state >> 20U));
  }
  return state_trust_.sign(std::move(state));
} catch (const InputError& refusal) {
  refuse_value(refusal.what());
}

void Session::restore_state(std::string_view state) {
  try {
    require_origin(open_state(state).header, simulation().origin());  // the likelier mistakes
    if (!state_trust_.trusts(state)) {
      refuse_value(
          "the state lacks this server's signature: it was changed, or saved by another user or on "
          "another machine. If you trust it, start the server with --trust-state FILE");
    }
    run_->restore(state, setup_.number + 1);
  } catch (const InputError& refusal) {
    refuse_value(refusal.what());
  }
  ++setup_.number;
  announce_run();
}

/// Each `Done` follows a snapshot that shows it done.
void Session::confirm_requests() {
  const auto is_done = [&](const Request& request) {
    return request.done_at <= turns_.turn() || clock_.state() == message::Clock::Finished;
  };
  for (const Request& request : requests_) {
    if (!is_done(request)) continue;
    const auto client = clients_.find(request.peer);
    const bool is_agent = client != clients_.end() && client->second.seat;
    if (!is_agent) publish(std::span(&request.peer, 1));  // an agent must not see the true state
    sender_.send(request.peer, message::Done{.request = request.number,
                                             .tick = simulation().snapshot().tick,
                                             .state = request.state});
  }
  std::erase_if(requests_, is_done);
}

}  // namespace omnipitch
