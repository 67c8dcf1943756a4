#include "omnipitch/server/session/session.h"

#include <algorithm>

#include "omnipitch/server/simulation/result_format.h"

namespace omnipitch {
namespace {

constexpr std::chrono::milliseconds longest_wait{50};
constexpr std::chrono::milliseconds shutdown_time{500};  // for slow clients to read the result

/// Spectators of a run whose ticks come faster than this see only some of them.
constexpr std::chrono::milliseconds shortest_update_gap{4};

std::optional<double> deadline_of(const Timing& timing) {
  return timing.lockstep ? std::optional(timing.deadline) : std::nullopt;
}

}  // namespace

Session::Session(RunSetup setup, SessionOptions options)
    : setup_(std::move(setup)),
      awaits_spectator_(options.awaits_spectator),
      awaits_teams_(options.awaits_teams),
      stays_(options.stays),
      on_event_(std::move(options.on_event)),
      listener_(options.address, *this),
      sender_(listener_, std::move(options.notes)),
      tokens_(listener_.is_loopback() && options.tokens.empty()
                  ? Tokens()
                  : Tokens(setup_.scenario, options.tokens)),
      state_trust_(std::move(options.trusted_states), sender_),
      seats_(setup_.scenario.seats, deadline_of(options.timing), options.strict),
      turns_(seats_, sender_, deadline_of(options.timing), options.strict),
      commands_(seats_),
      spectators_(sender_),
      clock_(options.timing, setup_.scenario.world.dt()),
      run_(std::make_unique<Run>(setup_)) {}

void Session::serve(const std::function<bool()>& should_stop) {
  while (!turns_.has_fault() && !should_stop()) {
    if (clock_.state() == message::Clock::Waiting) start_when_ready();
    const message::Clock state = clock_.state();
    if (state != message::Clock::Finished && state != message::Clock::Waiting &&
        simulation().finished()) {
      end_run();
      if (!stays_) break;
    }
    poll();
  }
  if (clock_.state() != message::Clock::Finished) end_run();
  listener_.shut_down(shutdown_time);
}

void Session::start_when_ready() {
  const bool lacks_agents = clock_.timing().lockstep && seats_.has_vacancy();
  const bool lacks_spectator = awaits_spectator_ && spectators_.is_empty();
  const bool lacks_arming = is_floor_real() && arming() != Arming::Armed;
  if (!lacks_agents && !lacks_spectator && !lacks_arming && !lacks_a_team()) clock_.open();
}

bool Session::lacks_a_team() const {
  return awaits_teams_ && std::ranges::any_of(seats_.client_seats(), [&](std::size_t seat) {
           const bool is_at_gateway = gateway_ != nullptr && gateway_->has_client(seat);
           return seats_.seat_at(seat).is_remote() && !is_held(seat) && !is_at_gateway;
         });
}

/// Sends pending observations and updates, then either ticks or waits for the sockets.
void Session::poll() {
  const message::Clock state = clock_.state();
  const bool is_running = state == message::Clock::Running;
  if (is_running || state == message::Clock::Paused) turns_.send_observations(run_->simulation());
  if (!is_running && is_floor_real()) {
    setup_.hardware->idle();
    spectators_.invalidate();
  }

  const auto now = WallClock::now();
  if ((!is_running || now >= next_update_) && spectators_.has_recipients()) {
    next_update_ = now + shortest_update_gap;
    publish();
  }
  drop_clients_without_hello(now);
  log_flusher_.poll(*run_);

  auto due = now + longest_wait;
  if (is_running) {
    due = std::max(clock_.due(turns_.expects_return(now)), turns_.answers_due().value_or(now));
  } else if (gateway_ != nullptr) {
    due = std::min(due, gateway_->while_idle());
  }
  if (!is_running || due > WallClock::now()) {
    listener_.wait_until(std::min(due, now + longest_wait));
    has_polled_ = true;
  } else if (!has_polled_) {
    listener_.wait_until(now);  // a run that is late, or unthrottled, must still read its sockets
    has_polled_ = true;
  } else {
    tick();
  }
}

void Session::tick() {
  turns_.end_turn(simulation().snapshot().scene.time);
  commands_.stop_expired(run_->simulation());
  if (turns_.has_fault()) return;
  if (gateway_ != nullptr) gateway_->before_tick();
  run_->step();
  if (gateway_ != nullptr) gateway_->after_tick();
  if (on_event_) std::ranges::for_each(simulation().last_events(), std::cref(on_event_));
  clock_.ticked();
  has_polled_ = false;
  spectators_.invalidate();
  confirm_requests();
}

void Session::step_now(std::uint64_t ticks) {
  for (; ticks > 0 && !simulation().finished(); --ticks) {
    tick();
    log_flusher_.poll(*run_);
  }
}

void Session::publish(std::span<const PeerId> forced) {
  spectators_.publish(simulation(),
                      {.clock = clock_.state(),
                       .speed = clock_.timing().speed,
                       .taken = seats_.taken(),
                       .arming = arming()},
                      forced);
}

void Session::end_run() {
  if (is_floor_real()) setup_.hardware->idle();
  clock_.set_finished(true);
  const message::End end{.result = to_json(run_->finish())};

  std::vector<PeerId> peers;
  for (const auto& [peer, client] : clients_) {
    if (client.role) peers.push_back(peer);
  }
  spectators_.invalidate();
  publish(peers);
  confirm_requests();
  for (const PeerId peer : peers) send_result(peer, end);
}

void Session::reset(const std::function<void()>& between) {
  if (is_floor_real()) {
    if (arming() == Arming::Armed) setup_.hardware->set_arming(Arming::Disarmed);
    clock_.close();
  }
  if (clock_.state() != message::Clock::Finished) run_->finish();
  if (between) between();
  ++setup_.number;
  run_ = std::make_unique<Run>(setup_);
  run_->set_watched(spectators_.wants_drawings());
  announce_run();
}

void Session::announce_run() {
  clock_.set_finished(false);
  turns_.restart_run();
  commands_.expire_all();
  spectators_.restart_run();
  if (gateway_ != nullptr) gateway_->after_reset();
  for (const auto& [peer, client] : clients_) {
    if (client.role) welcome(peer);
  }
}

}  // namespace omnipitch
