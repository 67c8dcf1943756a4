#include "omnipitch/server/referee/placer.h"

#include <utility>

#include "omnipitch/server/referee/model/markings.h"

namespace omnipitch {
namespace {

constexpr double robot_clearance = 0.05;  // m left around a robot that is moved
constexpr double search_step = 0.05;      // m between the rings on which places are tried
constexpr double parked_speed = 0.2;      // m/s
constexpr int places_on_a_ring = 32;

/// Whether the robot would stand at `point` inside the lines and clear of every other body.
bool is_vacant(const RuleInput& input, BodyId robot, Vec2 point) {
  const Vec2 corner = input.rules.pitch.corner();
  const double radius = input.radius(robot);
  if (std::abs(point.x) > corner.x - radius || std::abs(point.y) > corner.y - radius) return false;

  for (BodyId other = 0; other < input.world.body_count(); ++other) {
    if (other == robot || !input.present(other)) continue;
    if (input.gap(other, point) < radius + robot_clearance) return false;
  }
  return std::ranges::all_of(input.world.walls,
                             [&](const Wall& wall) { return wall.gap_to(point) >= radius; });
}

/// The vacant place nearest to `start` that `suits`. The way to the robot's own goal is tried
/// first.
template <class Suits>
std::optional<Vec2> find_free_position(const RuleInput& input, BodyId robot, Vec2 start,
                                       Suits suits) {
  const Vec2 towards_own_goal{-attack_sign(input.team_of(robot)), 0.0};
  const double reach = 2 * length(input.rules.pitch.outer_corner());
  for (int ring = 0; ring * search_step < reach; ++ring) {
    for (int place = 0; place < places_on_a_ring; ++place) {
      const Vec2 way = rotated(towards_own_goal, 2 * pi * place / places_on_a_ring);
      const Vec2 point = start + way * (ring * search_step);
      if (suits(point) && is_vacant(input, robot, point)) return point;
    }
  }
  return std::nullopt;
}

/// The team's robot that stands still in the substitution area.
std::optional<BodyId> find_parked(const RuleInput& input, Team team) {
  for (const BodyId robot : input.players) {
    if (input.team_of(robot) != team || !input.present(robot)) continue;
    if (length(input.now.bodies[robot].velocity) > parked_speed) continue;
    if (is_in_substitution_area(input.rules.pitch, input.position(robot))) return robot;
  }
  return std::nullopt;
}

}  // namespace

void Placer::put_ball(const RuleInput& input, Vec2 spot, const RestartPositions& positions) {
  place(*input.world.ball, {.position = spot});
  scene_.ball_motion = {};
  for (const BodyId robot : input.players) {
    if (is_at_ball(input.world, scene_, robot)) move(input, robot, positions);
  }
}

void Placer::arrange(const RuleInput& input, const RestartPositions& positions) {
  for (const BodyId robot : input.players) {
    if (positions.is_wrong(robot)) move(input, robot, positions);
  }
}

void Placer::remove_surplus_robots(const RuleInput& input, Team team) {
  while (input.has_surplus(team)) {
    const auto removal_priority = [&](BodyId robot) {
      if (input.team_of(robot) != team || !input.present(robot)) return -unlimited;
      return input.is_keeper(robot) ? -1.0 : distance(input.position(robot), input.ball.position);
    };
    take_off(input, std::ranges::max(input.players, {}, removal_priority));
  }
}

void Placer::remove_offered_robots(const RuleInput& input, Team team) {
  while (input.has_surplus(team)) {
    std::optional<BodyId> robot = std::exchange(chosen_[team], std::nullopt);
    if (!robot || !input.present(*robot)) robot = find_parked(input, team);
    if (!robot) return;
    take_off(input, *robot);
  }
}

void Placer::return_robots(const RuleInput& input) {
  std::erase_if(removed_, [&](BodyId robot) {
    const Team team = input.team_of(robot);
    if (input.robots_on_field(team) >= input.match.of(team).allowed_robots) return false;
    if (is_benched(input.world, scene_.bodies[robot])) return true;
    return input.present(robot) || bring_on(input, robot);
  });
}

std::optional<BodyId> Placer::substitute(const RuleInput& input, Team team,
                                         std::optional<BodyId> robot) {
  if (!robot || !input.present(*robot)) robot = find_parked(input, team);
  const std::optional<BodyId> spare = find_spare(input.world, scene_, team);
  if (!robot || !spare || !bring_on(input, *spare)) return std::nullopt;
  place(*robot, {.position = input.position(*robot), .present = false});
  return spare;
}

std::optional<BodyId> Placer::find_spare(const World& world, const Scene& scene, Team team) const {
  for (BodyId id = 0; id < world.body_count(); ++id) {
    const BodyState& state = scene.bodies[id];
    if (world.bodies[id].team != team || state.present || is_benched(world, state)) continue;
    if (std::ranges::find(removed_, id) == removed_.end()) return id;
  }
  return std::nullopt;
}

void Placer::take_off(const RuleInput& input, BodyId robot) {
  place(robot, {.position = input.position(robot), .present = false});
  if (std::ranges::find(removed_, robot) == removed_.end()) removed_.push_back(robot);
}

/// It comes on in its own half, at the touch line that is farther from the ball.
bool Placer::bring_on(const RuleInput& input, BodyId robot) {
  const double forwards = attack_sign(input.team_of(robot));
  const double side = -std::copysign(input.rules.pitch.width / 2, input.ball.position.y);
  const std::optional<Vec2> point = find_free_position(input, robot, {0.0, side}, [&](Vec2 place) {
    return forwards * place.x < -input.radius(robot);
  });
  if (point) place(robot, {.position = *point, .heading = angle_of({0.0, -side})});
  return point.has_value();
}

void Placer::move(const RuleInput& input, BodyId robot, const RestartPositions& positions) {
  const std::optional<Vec2> point =
      positions.faces_penalty(robot)
          ? own_goal(input.rules.pitch, input.team_of(robot))
          : find_free_position(input, robot, input.position(robot), [&](Vec2 place) {
              return positions.shortfall(robot, place) <= -robot_clearance;
            });
  if (point) place(robot, {.position = *point, .heading = scene_.bodies[robot].heading});
}

void Placer::place(BodyId id, const BodyState& state) {
  scene_.bodies[id] = state;
  placements_.push_back({.id = id, .state = state});
}

}  // namespace omnipitch
