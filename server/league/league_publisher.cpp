#include "omnipitch/server/league/league_publisher.h"

namespace omnipitch {
namespace {

/// Unix time; but 0 for stepping, whose every byte should repeat.
double epoch_for(const LeagueOptions& options) {
  const std::chrono::duration<double> now = std::chrono::system_clock::now().time_since_epoch();
  return options.synchronous ? 0.0 : now.count();
}

/// The match as the league is told of it until the teams have come.
MatchState halted_before(MatchState match) {
  match.next = std::exchange(match.play, Play::Halt);
  match.next_team = std::exchange(match.team, Team::None);
  match.play_count = 0;
  match.deadline.reset();
  return match;
}

}  // namespace

LeaguePublisher::LeaguePublisher(Session& session, LeagueOptions& options, const LeagueFrame& frame)
    : session_(session),
      options_(options),
      frame_(frame),
      route_(find_sending_route(options)),
      socket_(session.loop(), {.host = route_.bound, .port = 0}, route_.interface, nullptr),
      epoch_(epoch_for(options)),
      vision_({.cameras = options.cameras, .seed = session.simulation().seed()}),
      tracker_(ssl::make_uuid(std::bit_cast<std::uint64_t>(epoch_))),
      referee_(ssl::make_uuid(std::bit_cast<std::uint64_t>(epoch_) + 1)) {}

void LeaguePublisher::begin_run() {
  vision_.renew_geometry(session_.simulation().scenario().match->rules.spots.penalty_mark);
  publish();
}

void LeaguePublisher::publish() {
  send_frame(session_.simulation().snapshot(), session_.simulation().last_events());
}

void LeaguePublisher::publish_again() {
  Snapshot still = session_.simulation().snapshot();
  still.contacts.clear();
  send_frame(std::move(still), {});
}

void LeaguePublisher::send_frame(Snapshot now, std::span<const Event> events) {
  const Simulation& simulation = session_.simulation();
  const World& world = simulation.world();
  const double clock = epoch_ + world.time_at(ticks_++);
  now.scene = frame_.convert(std::move(now.scene));

  const Realism& realism = options_.realism;
  delayed_.push_back({.due = clock + std::max(realism.vision_delay, realism.processing_time),
                      .packets = vision_.capture(world, now.scene, realism, clock)});
  for (; !delayed_.empty() && delayed_.front().due < clock + world.dt() / 2; delayed_.pop_front()) {
    latest_vision_ = std::move(delayed_.front().packets);
    for (const std::string& packet : latest_vision_)
      send(packet, options_.vision_host, LeaguePort::Vision);
  }
  send(tracker_.track(world, now, clock), options_.vision_host, LeaguePort::Tracked);

  if (!simulation.scenario().has_referee()) return;
  const MatchState match =
      session_.is_awaiting_teams() ? halted_before(simulation.match()) : simulation.match();
  const auto packet = referee_.announce(world, match, events, now.scene.time, clock);
  if (packet) send(*packet, options_.referee_host, LeaguePort::Referee);
}

void LeaguePublisher::send(const std::string& packet, const std::string& host, LeaguePort port) {
  if (options_.port(port) == 0) return;
  const auto failure = socket_.send(packet, {.host = host, .port = options_.port(port)});
  if (failure && !std::exchange(has_reported_failure_, true)) session_.note(*failure);
}

}  // namespace omnipitch
