#include "omnipitch/server/league/external_referee.h"

#include <utility>

#include "omnipitch/core/model/mirror.h"
#include "omnipitch/server/league/teleporter.h"

namespace omnipitch {
namespace {

/// The rule book lets a kick-off's taker stand anywhere in the circle. The controller does not.
PlayLimits with_controllers_conditions(PlayLimits limits) {
  limits.taker_in_own_half = true;
  return limits;
}

}  // namespace

ExternalReferee::ExternalReferee(Session& session, const LeagueOptions& options,
                                 const LeagueAccess& access, LeagueFrame& frame)
    : session_(session),
      options_(options),
      access_(access),
      frame_(frame),
      follower_(with_controllers_conditions(rules().limits)),
      autoref_link_(session.loop(), std::bind_front(&Session::note, &session)),
      operator_link_(session.loop(), std::bind_front(&Session::note, &session)) {}

void ExternalReferee::receive(Bytes bytes, const Address& sender) {
  if (!may_obey(sender.host)) return;
  auto events = follower_.receive(bytes, simulation().world(), league_scene());
  if (!events) return;

  const bool is_over = follower_.state().stage == Stage::Finished;
  if (!std::exchange(host_, sender.host)) {
    session_.note("obeying the game controller at " + sender.host);
    if (is_over) session_.note("the game controller's match is over; reset it there to play");
  }
  has_seen_play_ = has_seen_play_ || !is_over;
  if (follower_.blue_defends_positive_x() != frame_.is_flipped) flip_frame();
  for (Event& event : *events) event = frame_.convert(event);
  simulation().add_events(*events);
  if (options_.autoref) work_for_controller();
}

void ExternalReferee::begin_run() {
  follower_.restart_run();
  auto_referee_.emplace(simulation().world(), rules());
  operator_.emplace(rules(), operator_link_);
  has_seen_play_ = false;
  before_tick();
}

void ExternalReferee::before_tick() {
  follower_.update(simulation().world(), league_scene());
  MatchState match = follower_.state();
  if (match.spot) match.spot = frame_.convert(*match.spot);
  match.ends_changed = frame_.is_flipped;
  simulation().set_match(match);
}

void ExternalReferee::after_tick(const PerTeam<bool>& is_built_in) {
  if (!host_) return;
  const RefereeOutput& output =
      auto_referee_->judge(simulation().snapshot(), simulation().match(),
                           {.referees = options_.autoref, .is_built_in = is_built_in});
  for (const Event& event : output.events) {
    autoref_link_.report(frame_.convert(event), simulation().world());
  }
  for (const Placement& placement : output.placements) place_within_bounds(placement, simulation());

  const bool is_over = has_seen_play_ && simulation().match().stage == Stage::Finished;
  if (options_.autoref && is_over) simulation().finish();
}

/// A controller sends on each of its machine's interfaces. One copy is enough.
bool ExternalReferee::may_obey(const std::string& host) {
  if (host_) return host == *host_;
  const std::optional<std::string> refusal = access_.find_refusal(LeagueRole::Referee, host);
  if (refusal && !std::exchange(has_reported_refusal_, true)) {
    session_.note("ignoring the game controller at " + host + ": " + *refusal);
  }
  return !refusal;
}

void ExternalReferee::work_for_controller() {
  if (const std::uint16_t port = options_.port(LeaguePort::Autoref); port != 0) {
    autoref_link_.keep_connected({.host = *host_, .port = port});
  }
  if (const std::uint16_t port = options_.port(LeaguePort::ControllerApi); port != 0) {
    // By default it serves its web page on localhost only.
    operator_link_.keep_connected(
        {.host = access_.is_local(*host_) ? Address{}.host : *host_, .port = port});
  }
  operator_->update(follower_, simulation().snapshot().scene.time);
}

/// Our blue always attacks +x. So everything turns in our frame, and stays put in the league's.
void ExternalReferee::flip_frame() {
  frame_.is_flipped = !frame_.is_flipped;
  const World& world = simulation().world();
  const Scene before = simulation().snapshot().scene;
  for (BodyId id = 0; id < world.body_count(); ++id) {
    if (world.bodies[id].kind == BodyKind::Obstacle) continue;
    place_within_bounds({.id = id, .state = mirrored(before.bodies[id])}, simulation());
  }
}

}  // namespace omnipitch
