#include <algorithm>

#include "omnipitch/net/wire/wire.h"

namespace omnipitch::wire {
namespace {

static_assert(static_cast<Stage>(omnipitch::Stage::Finished) == Stage::Finished);
static_assert(static_cast<Play>(omnipitch::Play::Penalty) == Play::Penalty);
static_assert(static_cast<RequestKind>(RefereeRequest::Kind::TakeOff) == RequestKind::TakeOff);

Offset<TeamState> pack_team_state(Builder& out, const omnipitch::TeamState& team) {
  const auto card_times = out.CreateVector(team.card_times.data(), team.card_times.size());
  return CreateTeamState(out, team.goals, team.fouls, team.yellow_cards, team.red_cards, card_times,
                         team.allowed_robots, team.keeper, team.placement_failures,
                         team.can_place_ball, team.shootout_attempts, team.shootout_goals,
                         team.timeouts_left, team.timeout_time_left, team.substitutions_left,
                         team.wants_timeout, team.wants_substitution, team.is_substituting);
}

omnipitch::TeamState unpack_team_state(const TeamState& team) {
  omnipitch::TeamState result{.goals = team.goals(),
                              .fouls = team.fouls(),
                              .yellow_cards = team.yellow_cards(),
                              .red_cards = team.red_cards(),
                              .allowed_robots = team.allowed_robots(),
                              .keeper = team.keeper(),
                              .placement_failures = team.placement_failures(),
                              .can_place_ball = team.can_place_ball(),
                              .shootout_attempts = team.shootout_attempts(),
                              .shootout_goals = team.shootout_goals(),
                              .timeouts_left = team.timeouts_left(),
                              .timeout_time_left = team.timeout_time_left(),
                              .substitutions_left = team.substitutions_left(),
                              .wants_timeout = team.wants_timeout(),
                              .wants_substitution = team.wants_substitution(),
                              .is_substituting = team.is_substituting()};
  std::copy_n(aligned(team.card_times()).begin(),
              std::min<std::size_t>(team.card_times()->size(), result.card_times.size()),
              result.card_times.begin());
  return result;
}

Offset<PlayLimits> pack_play_limits(Builder& out, const omnipitch::PlayLimits& limits) {
  return CreatePlayLimits(out, limits.stop_speed, limits.ball_distance, limits.defence_distance,
                          limits.penalty_distance, limits.in_play_distance,
                          limits.placement_tolerance, limits.ball_speed, limits.dribble_distance,
                          limits.crash_speed, limits.keeper_time, limits.taker_in_own_half);
}

omnipitch::PlayLimits unpack_play_limits(const PlayLimits& limits) {
  return {.stop_speed = limits.stop_speed(),
          .ball_distance = limits.ball_distance(),
          .defence_distance = limits.defence_distance(),
          .penalty_distance = limits.penalty_distance(),
          .in_play_distance = limits.in_play_distance(),
          .placement_tolerance = limits.placement_tolerance(),
          .ball_speed = limits.ball_speed(),
          .dribble_distance = limits.dribble_distance(),
          .crash_speed = limits.crash_speed(),
          .keeper_time = limits.keeper_time(),
          .taker_in_own_half = limits.taker_in_own_half()};
}

}  // namespace

Offset<MatchState> pack(Builder& out, const omnipitch::MatchState& match) {
  if (match == omnipitch::MatchState{}) return {};
  const auto blue = pack_team_state(out, match.blue);
  const auto yellow = pack_team_state(out, match.yellow);
  const auto limits = pack_play_limits(out, match.limits);
  const Vec2 spot = pack(match.spot.value_or(omnipitch::Vec2{}));
  return CreateMatchState(out, static_cast<Stage>(match.stage), match.stage_started,
                          match.time_left, static_cast<Play>(match.play),
                          static_cast<Team>(match.team), match.ball_in_play, match.play_count,
                          match.since, pack(match.deadline), static_cast<Play>(match.next),
                          static_cast<Team>(match.next_team), match.spot ? &spot : nullptr, blue,
                          yellow, limits, match.ends_changed);
}

omnipitch::MatchState unpack(const MatchState* match) {
  if (match == nullptr) return {};
  return {.stage = unpack_enum<omnipitch::Stage>(match->stage(), "stage"),
          .stage_started = match->stage_started(),
          .time_left = match->time_left(),
          .play = unpack_enum<omnipitch::Play>(match->play(), "play"),
          .team = unpack_enum<omnipitch::Team>(match->team(), "team"),
          .ball_in_play = match->ball_in_play(),
          .play_count = match->play_count(),
          .since = match->since(),
          .deadline = unpack_time(match->deadline()),
          .next = unpack_enum<omnipitch::Play>(match->next(), "play"),
          .next_team = unpack_enum<omnipitch::Team>(match->next_team(), "team"),
          .spot = match->spot() != nullptr ? std::optional(unpack(match->spot())) : std::nullopt,
          .blue = unpack_team_state(*match->blue()),
          .yellow = unpack_team_state(*match->yellow()),
          .limits = unpack_play_limits(*match->limits()),
          .ends_changed = match->ends_changed()};
}

Offset<AskReferee> pack(Builder& out, const RefereeRequest& request) {
  return CreateAskReferee(out, static_cast<RequestKind>(request.kind),
                          static_cast<Team>(request.team), pack(request.robot));
}

RefereeRequest unpack(const AskReferee& request) {
  return {.kind = unpack_enum<RefereeRequest::Kind>(request.kind(), "request"),
          .team = unpack_enum<omnipitch::Team>(request.team(), "team"),
          .robot = unpack_id(request.robot())};
}

Offset<Event> pack(Builder& out, const omnipitch::Event& event) {
  const auto type = out.CreateString(std::string(name_of(event.type)));
  const Vec2 position = pack(event.position);
  const Vec2 origin = pack(event.origin);
  return CreateEvent(out, event.time, static_cast<std::uint8_t>(event.type), type,
                     static_cast<Team>(event.team), pack(event.robot), pack(event.other), &position,
                     &origin, event.value);
}

omnipitch::Event unpack(const Event& event) {
  return {.time = event.time(),
          .type = static_cast<EventType>(event.code()),
          .team = unpack_enum<omnipitch::Team>(event.team(), "team"),
          .robot = unpack_id(event.robot()),
          .other = unpack_id(event.other()),
          .position = unpack(event.position()),
          .origin = unpack(event.origin()),
          .value = event.value()};
}

}  // namespace omnipitch::wire
