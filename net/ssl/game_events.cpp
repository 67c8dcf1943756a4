#include "omnipitch/net/ssl/game_events.h"

#include "omnipitch/net/ssl/protobuf.h"

namespace omnipitch::ssl {
namespace {

using Payloads = pb::GameEvent;

/// Calls `visit` with the payload that belongs to the type, making it if need be.
/// False for a type that only one of the league and our referee has.
template <class Visit>
bool with_payload(EventType type, pb::GameEvent& event, Visit visit) {
  const auto use = [&](auto* payload) {
    visit(*payload);
    return true;
  };
  using enum EventType;
  switch (type) {
    case NoProgressInGame: return use(event.mutable_no_progress_in_game());
    case PlacementFailed: return use(event.mutable_placement_failed());
    case PlacementSucceeded: return use(event.mutable_placement_succeeded());
    case BallLeftFieldTouchLine: return use(event.mutable_ball_left_field_touch_line());
    case BallLeftFieldGoalLine: return use(event.mutable_ball_left_field_goal_line());
    case Goal: return use(event.mutable_goal());
    case AimlessKick: return use(event.mutable_aimless_kick());
    case KeeperHeldBall: return use(event.mutable_keeper_held_ball());
    case AttackerDoubleTouchedBall: return use(event.mutable_attacker_double_touched_ball());
    case AttackerTouchedBallInDefenseArea:
      return use(event.mutable_attacker_touched_ball_in_defense_area());
    case BotDribbledBallTooFar: return use(event.mutable_bot_dribbled_ball_too_far());
    case BotKickedBallTooFast: return use(event.mutable_bot_kicked_ball_too_fast());
    case AttackerTooCloseToDefenseArea:
      return use(event.mutable_attacker_too_close_to_defense_area());
    case BotInterferedPlacement: return use(event.mutable_bot_interfered_placement());
    case BotCrashDrawn: return use(event.mutable_bot_crash_drawn());
    case BotCrashUnique: return use(event.mutable_bot_crash_unique());
    case BotTooFastInStop: return use(event.mutable_bot_too_fast_in_stop());
    case DefenderTooCloseToKickPoint: return use(event.mutable_defender_too_close_to_kick_point());
    case DefenderInDefenseArea: return use(event.mutable_defender_in_defense_area());
    case MultipleCards: return use(event.mutable_multiple_cards());
    case MultipleFouls: return use(event.mutable_multiple_fouls());
    case TooManyRobots: return use(event.mutable_too_many_robots());
    case BoundaryCrossing: return use(event.mutable_boundary_crossing());
    case InvalidGoal: return use(event.mutable_invalid_goal());
    case PenaltyKickFailed: return use(event.mutable_penalty_kick_failed());
    default: return false;
  }
}

/// Fills in what is particular to each layout of payload.
struct PayloadWriter {
  const Event& event;
  const World& world;

  [[nodiscard]] std::uint32_t number_of(std::optional<BodyId> id) const {
    return id ? world.bodies[*id].number : 0;
  }
  [[nodiscard]] float value() const { return single(event.value); }

  void operator()(Payloads::ByRobot& out) const {
    using enum EventType;
    const bool has_value =
        event.type != BallLeftFieldTouchLine && event.type != BallLeftFieldGoalLine &&
        event.type != AttackerDoubleTouchedBall && event.type != BotInterferedPlacement;
    if (has_value) out.set_value(value());
  }
  void operator()(Payloads::ByRobotBetween& out) const {
    const bool is_dribble = event.type == EventType::BotDribbledBallTooFar;
    fill(out.mutable_first(), is_dribble ? event.origin : event.position);
    fill(out.mutable_second(), is_dribble ? event.position : event.origin);
    if (is_dribble || event.type == EventType::AimlessKick) return;
    out.set_ball_height(value());
    if (event.robot) out.set_kicking_team(to_league(world.bodies[*event.robot].team));
  }
  void operator()(Payloads::ByTeamAt& out) const {
    if (event.type == EventType::KeeperHeldBall) out.set_duration(value());
  }
  void operator()(Payloads::UniqueCrash& out) const {
    out.set_violator(number_of(event.robot));
    out.set_victim(number_of(event.other));
    out.set_speed(value());
  }
  void operator()(Payloads::DrawnCrash& out) const {
    out.set_blue_robot(number_of(event.robot));
    out.set_yellow_robot(number_of(event.other));
    out.set_speed(value());
  }
  void operator()(Payloads::PlacementSucceeded& out) const { out.set_precision(value()); }
  void operator()(Payloads::PlacementFailed& out) const { out.set_remaining_distance(value()); }
  void operator()(Payloads::NoProgress& out) const { out.set_time(value()); }
  void operator()(Payloads::ByTeam& /*out*/) const {}
};

/// The offender or the kicker, who is of `team` unless the payload says otherwise.
template <class Payload>
std::optional<BodyId> robot_in(const Payload& payload, Team team, const World& world) {
  if constexpr (requires { payload.kicking_team(); }) {
    if (payload.has_kicking_team()) team = from_league(payload.kicking_team());
  }
  if constexpr (requires { payload.violator(); })
    return find_player(world, team, payload.violator());
  if constexpr (requires { payload.robot(); }) {
    if (payload.has_robot()) return find_player(world, team, payload.robot());
  }
  return std::nullopt;
}

}  // namespace

bool describe_event(const Event& event, const World& world, pb::GameEvent& out) {
  out.set_type(static_cast<std::uint32_t>(event.type));
  out.add_origin("omnipitch");
  return with_payload(event.type, out, [&](auto& payload) {
    if constexpr (requires { payload.team(); }) payload.set_team(to_league(event.team));
    if constexpr (requires { payload.location(); })
      fill(payload.mutable_location(), event.position);
    if constexpr (requires { payload.robot(); }) {
      if (event.robot) payload.set_robot(world.bodies[*event.robot].number);
    }
    PayloadWriter{event, world}(payload);
  });
}

std::optional<Event> read_event(pb::GameEvent given, const World& world) {
  if (given.type() > UINT8_MAX) return std::nullopt;
  Event event{.type = static_cast<EventType>(given.type())};
  const bool is_known = with_payload(event.type, given, [&](const auto& payload) {
    if constexpr (requires { payload.team(); }) event.team = from_league(payload.team());
    if constexpr (requires { payload.location(); }) event.position = to_vec2(payload.location());
    if constexpr (requires { payload.first(); }) event.position = to_vec2(payload.first());
    if constexpr (requires { payload.value(); }) event.value = payload.value();
    if constexpr (requires { payload.speed(); }) event.value = payload.speed();
    event.robot = robot_in(payload, event.team, world);
  });
  event.origin = event.position;
  return is_known ? std::optional(event) : std::nullopt;
}

}  // namespace omnipitch::ssl
