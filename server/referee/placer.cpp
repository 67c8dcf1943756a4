#include "omnipitch/server/referee/placer.h"

#include "omnipitch/server/referee/model/markings.h"

namespace omnipitch {
namespace {

constexpr double elbow_room = 0.05;   // m left around a robot that is moved
constexpr double search_step = 0.05;  // m between the rings on which places are tried
constexpr int places_on_a_ring = 32;

/// Whether the robot would stand at `point` inside the lines and clear of every other body.
bool is_vacant(const Moment& moment, BodyId robot, Vec2 point) {
  const Vec2 corner = moment.rules.pitch.corner();
  const double radius = moment.radius(robot);
  if (std::abs(point.x) > corner.x - radius || std::abs(point.y) > corner.y - radius) return false;

  for (BodyId other = 0; other < moment.world.body_count(); ++other) {
    if (other == robot || !moment.present(other)) continue;
    if (moment.gap(other, point) < radius + elbow_room) return false;
  }
  return std::ranges::all_of(moment.world.walls,
                             [&](const Wall& wall) { return wall.gap_to(point) >= radius; });
}

/// The vacant place nearest to `start` that `suits`. The way to the robot's own goal is tried
/// first.
template <class Suits>
std::optional<Vec2> find_place(const Moment& moment, BodyId robot, Vec2 start, Suits suits) {
  const Vec2 homewards{-attack_sign(moment.team_of(robot)), 0.0};
  const double reach = 2 * length(moment.rules.pitch.outer_corner());
  for (int ring = 0; ring * search_step < reach; ++ring) {
    for (int place = 0; place < places_on_a_ring; ++place) {
      const Vec2 way = rotated(homewards, 2 * pi * place / places_on_a_ring);
      const Vec2 point = start + way * (ring * search_step);
      if (suits(point) && is_vacant(moment, robot, point)) return point;
    }
  }
  return std::nullopt;
}

}  // namespace

void Steward::put_ball(const Moment& moment, Vec2 spot, const Positions& positions) {
  place(*moment.world.ball, {.position = spot});
  scene_.ball_motion = {};
  for (const BodyId robot : moment.players) {
    if (is_at_ball(moment.world, scene_, robot)) move(moment, robot, positions);
  }
}

void Steward::arrange(const Moment& moment, const Positions& positions) {
  for (const BodyId robot : moment.players) {
    if (positions.is_wrong(robot)) move(moment, robot, positions);
  }
}

void Steward::take_off_surplus(const Moment& moment, Team team) {
  while (moment.has_surplus(team)) {
    const auto dispensability = [&](BodyId robot) {
      if (moment.team_of(robot) != team || !moment.present(robot)) return -unlimited;
      return moment.is_keeper(robot) ? -1.0
                                     : distance(moment.position(robot), moment.ball.position);
    };
    const BodyId robot = std::ranges::max(moment.players, {}, dispensability);
    place(robot, {.position = moment.position(robot), .present = false});
    if (std::ranges::find(bench_, robot) == bench_.end()) bench_.push_back(robot);
  }
}

void Steward::put_back(const Moment& moment) {
  std::erase_if(bench_, [&](BodyId robot) {
    const Team team = moment.team_of(robot);
    if (moment.robots_on_field(team) >= moment.match.of(team).allowed_robots) return false;
    if (moment.present(robot)) return true;

    // It comes on in its own half, at the touch line that is farther from the ball.
    const double side = -std::copysign(moment.rules.pitch.width / 2, moment.ball.position.y);
    const std::optional<Vec2> point = find_place(moment, robot, {0.0, side}, [&](Vec2 place) {
      return attack_sign(team) * place.x < -moment.radius(robot);
    });
    if (point) place(robot, {.position = *point, .heading = angle_of({0.0, -side})});
    return point.has_value();
  });
}

void Steward::move(const Moment& moment, BodyId robot, const Positions& positions) {
  const std::optional<Vec2> point =
      positions.faces_penalty(robot)
          ? own_goal(moment.rules.pitch, moment.team_of(robot))
          : find_place(moment, robot, moment.position(robot), [&](Vec2 place) {
              return positions.shortfall(robot, place) <= -elbow_room;
            });
  if (point) place(robot, {.position = *point, .heading = scene_.bodies[robot].heading});
}

void Steward::place(BodyId id, const BodyState& state) {
  scene_.bodies[id] = state;
  placements_.push_back({.id = id, .state = state});
}

}  // namespace omnipitch
