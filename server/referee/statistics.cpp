#include "omnipitch/server/referee/statistics.h"

#include "omnipitch/core/dynamics/ball.h"
#include "omnipitch/server/referee/model/ball_history.h"

namespace omnipitch {
namespace {

constexpr double near_miss = 0.5;       // of the goal's width, beyond either post
constexpr double receiver_reach = 0.3;  // m from the ball's line to a team-mate's centre
constexpr double longest_shot = 3.0;    // s to reach the goal line

/// Where the kicked ball will cross the opponents' goal line, if the kick is a shot.
std::optional<Vec2> shot_target(const World& world, const Scene& scene, const Touch& kick) {
  // The kicker's heading gives the aim even if the ball was blocked within the same tick.
  const BodyState& kicker = scene.bodies[kick.robot];
  const Vec2 aim = direction(kicker.heading);
  if (aim.x * attack_sign(kick.team) <= 0.0) return std::nullopt;

  const double range =
      (attack_sign(kick.team) * world.pitch.length / 2 - kicker.position.x) / aim.x;
  const Vec2 target = kicker.position + aim * range;
  if (std::abs(target.y) > world.pitch.goal_width * (0.5 + near_miss)) return std::nullopt;

  const Ball flat = struck({.velocity = {kick.kick_speed, 0.0}}, world.ball_spec);
  if (advance(flat, world.ball_spec, longest_shot).position.x < range) return std::nullopt;

  for (BodyId id = 0; id < world.body_count(); ++id) {
    const BodyState& mate = scene.bodies[id];
    if (id == kick.robot || world.bodies[id].team != kick.team || !mate.present) continue;
    const bool ahead = dot(mate.position - kicker.position, aim) > receiver_reach;
    if (ahead && distance(Segment{kicker.position, target}, mate.position) < receiver_reach) {
      return std::nullopt;
    }
  }
  return target;
}

}  // namespace

void Statistics::update(const Snapshot& snapshot, const MatchState& match) {
  if (!world_.ball) return;
  if (is_live(play_) && match.stage != Stage::Shootout) {
    find_touches(world_, snapshot, touches_);
    for (const Touch& touch : touches_) note_touch(touch, snapshot.scene);
    if (play_ == Play::Running && holder_ != Team::None) teams_[holder_].possession += world_.dt();
  } else {
    holder_ = Team::None;
    passer_.reset();
  }
  play_ = match.play;
  for (const Team team : both_teams) teams_[team].fouls = match.of(team).fouls;
}

double Statistics::possession_share(Team team) const {
  const double total = teams_.blue.possession + teams_.yellow.possession;
  return total > 0.0 ? teams_[team].possession / total : 0.5;
}

void Statistics::note_touch(const Touch& touch, const Scene& scene) {
  holder_ = touch.team;
  if (passer_ && passer_ != touch.robot) {
    if (world_.bodies[*passer_].team == touch.team) ++teams_[touch.team].passes_completed;
    passer_.reset();
  }
  if (touch.kick_speed > 0.0) note_kick(touch, scene);
}

void Statistics::note_kick(const Touch& kick, const Scene& scene) {
  TeamStatistics& team = teams_[kick.team];
  // A robot that runs on to its own kick was dribbling, not passing.
  if (passer_) --team.passes;
  passer_.reset();

  if (const std::optional<Vec2> target = shot_target(world_, scene, kick)) {
    ++team.shots;
    if (std::abs(target->y) < world_.pitch.goal_width / 2) ++team.shots_on_target;
  } else {
    ++team.passes;
    passer_ = kick.robot;
  }
}

}  // namespace omnipitch
