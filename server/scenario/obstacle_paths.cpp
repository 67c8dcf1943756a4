#include "omnipitch/server/scenario/obstacle_paths.h"

#include <algorithm>

#include "omnipitch/core/error.h"
#include "omnipitch/core/model/quantities.h"
#include "omnipitch/core/overloaded.h"
#include "omnipitch/core/text.h"
#include "omnipitch/server/scenario/formats/track_doubts.h"

namespace omnipitch {
namespace {

constexpr double shortest_leg = 1.0;       // s
constexpr double longest_leg = 2.5;        // s
constexpr double least_speed_share = 0.3;  // of the script's speed
constexpr double shortest_cut_leg = 0.2;   // s, where a wall ends it
constexpr int most_turns = 20;             // tried for one leg

/// How far a disc can go along the ray, in m and at most `longest`. It may leave a wall that it
/// touches already.
double free_way(const World& world, const Ray& ray, double radius, double longest) {
  constexpr double spare = 0.005;  // m
  double way = longest;
  world.for_each_wall_near(ray.origin, longest + radius, [&](const Wall& wall) {
    const double reach = std::min(radius + wall.thickness / 2,
                                  std::max(distance(wall.line, ray.origin) - spare / 10, 0.0));
    if (const auto hit = cast(ray, wall.line, reach)) way = std::min(way, *hit - spare);
  });
  return way;
}

/// Folds one coordinate of a straight motion back into [low, high], as rebounds would.
void rebound(double& position, double& velocity, double low, double high) {
  const double span = high - low;
  const double folded = span > 0.0 ? std::remainder(position - low, 2 * span) : 0.0;
  position = low + std::abs(folded);
  if (span == 0.0) velocity = 0.0;
  if (folded < 0.0) velocity = -velocity;
}

double speed_on(std::span<const Waypoint> points, std::size_t leg) {
  return distance(points[leg].position, points[leg + 1].position) /
         (points[leg + 1].time - points[leg].time);
}

/// The median of the three legs on either side, so a glitch's way back does not count. A written
/// path rests beyond its ends; of a recorded one nothing is known there.
double speed_around(std::span<const Waypoint> points, std::size_t leg, PathSource source) {
  std::vector<double> speeds;
  for (const std::size_t other : {leg - 3, leg - 2, leg - 1, leg + 1, leg + 2, leg + 3}) {
    if (other < points.size() - 1) {  // one before the first has wrapped round
      speeds.push_back(speed_on(points, other));
    } else if (source == PathSource::Written) {
      speeds.push_back(0.0);
    }
  }
  std::ranges::sort(speeds);
  return speeds.empty() ? 0.0 : speeds[speeds.size() / 2];
}

/// A leg is one if it is faster than any `velocity` may be. So is a burst: a leg that is far faster
/// than those around it, and too brief to have gained that speed, or too fast for a walker.
bool is_jump(std::span<const Waypoint> points, std::size_t leg, PathSource source) {
  constexpr double hardest_start = 150.0;  // m/s^2
  constexpr double briefest = 1.0 / 60;    // s; a shorter leg counts as this, or jitter would jump
  constexpr double burst_ratio = 4.0;

  const double speed = speed_on(points, leg);
  if (speed > speed_range.high) return true;
  const double duration = std::max(points[leg + 1].time - points[leg].time, briefest);
  const bool is_sudden = speed > hardest_start * duration ||
                         (source == PathSource::Recorded && speed > fastest_walker);
  return is_sudden && speed > burst_ratio * speed_around(points, leg, source);
}

}  // namespace

PathPoint point_at(const WaypointScript& script, double time) {
  const std::vector<Waypoint>& points = script.points;
  if (time > points.back().time) return {.position = points.back().position};

  auto next = std::ranges::lower_bound(points, time, {}, &Waypoint::time);
  const bool sets_off_at_start = time == 0.0 && points.front().time == 0.0 && points.size() > 1;
  if (sets_off_at_start) ++next;
  if (next == points.begin()) return {.position = next->position};

  const Waypoint& last = *(next - 1);
  if (std::ranges::binary_search(script.jumps, next->time))
    return {.position = time < next->time ? last.position : next->position};
  const Vec2 velocity = (next->position - last.position) / (next->time - last.time);
  return {.position = last.position + velocity * (time - last.time), .velocity = velocity};
}

PathPoint point_at(const LineScript& script, double time) {
  PathPoint point{.position = script.start + script.velocity * time, .velocity = script.velocity};
  if (script.amplitude == Vec2{}) return point;

  const double rate = 2 * pi / script.period;
  point.position += script.amplitude * std::sin(rate * time);
  point.velocity += script.amplitude * (rate * std::cos(rate * time));
  return point;
}

PathPoint point_at(const CircleScript& script, double time) {
  const Vec2 outwards = direction(script.phase + script.speed / script.radius * time);
  return {.position = script.centre + outwards * script.radius,
          .velocity = left_of(outwards) * script.speed};
}

std::optional<Vec2> start_of(const Script& script) {
  return std::visit(
      Overloaded{[](const RandomScript& random) { return random.start; },
                 [](const SteeredScript& steered) { return std::optional(steered.start); },
                 [](const auto& path) { return std::optional(point_at(path, 0.0).position); }},
      script);
}

bool stands_still(const Script& script) {
  const auto stays = [](const WaypointScript& path) {
    const Vec2 first = path.points.front().position;
    return std::ranges::all_of(path.points,
                               [&](const Waypoint& point) { return point.position == first; });
  };
  return std::visit(Overloaded{stays,
                               [](const LineScript& line) {
                                 return line.velocity == Vec2{} && line.amplitude == Vec2{};
                               },
                               [](const CircleScript& circle) { return circle.speed == 0.0; },
                               [](const RandomScript& random) { return random.speed == 0.0; },
                               [](const SteeredScript&) { return false; }},
                    script);
}

std::vector<double> find_jumps(std::span<const Waypoint> points, PathSource source) {
  std::vector<double> jumps;
  for (std::size_t leg = 0; leg + 1 < points.size(); ++leg) {
    if (is_jump(points, leg, source)) jumps.push_back(points[leg + 1].time);
  }
  return jumps;
}

bool jumps_between(const WaypointScript& script, double from, double to) {
  const auto next = std::ranges::upper_bound(script.jumps, from);
  return next != script.jumps.end() && *next <= to;
}

std::vector<Disc> starts_and_goals(const World& world, const Scene& start,
                                   std::span<const Task> tasks) {
  std::vector<Disc> discs;
  for (BodyId id = 0; id < world.body_count(); ++id) {
    const Body& body = world.bodies[id];
    if (body.kind == BodyKind::Robot) discs.push_back({start.bodies[id].position, body.radius});
    if (tasks[id].goal) discs.push_back({*tasks[id].goal, body.radius});
  }
  return discs;
}

Vec2 random_place(const World& world, const RandomScript& script, const Body& body,
                  Random& random) {
  constexpr int map_attempts = 100'000;  // most of a SLAM map may be unknown
  const Vec2 middle = (script.low + script.high) / 2;
  for (int attempt = 0; attempt < map_attempts; ++attempt) {
    const Vec2 place = middle + random.in_box(script.high - middle);
    if (!world.map) return place;
    if (world.map->is_blocked(place)) continue;
    if (world.gap_to_walls({.centre = place, .radius = body.radius}) > 0.0) return place;
  }
  throw InputError(concat("the obstacle ", quote(body.name),
                          " finds no room on the map; expected an area with more free space"));
}

RandomWalk::RandomWalk(const World& world, const RandomScript& script, const Disc& start,
                       std::uint64_t seed)
    : world_(&world), radius_(start.radius), script_(script), random_(seed) {
  begin_leg(0.0, start.centre);
}

PathPoint RandomWalk::point_at(double time) {
  while (time > leg_end_) begin_leg(leg_end_, along_leg(leg_end_).position);
  return along_leg(time);
}

void RandomWalk::begin_leg(double time, Vec2 position) {
  leg_start_ = {.time = time, .position = position};
  leg_end_ = time + random_.uniform(shortest_leg, longest_leg);
  const double speed = script_.speed * random_.uniform(least_speed_share, 1.0);
  velocity_ = random_.any_direction() * speed;
  if (world_->map && speed > 0.0) fit_leg_to_map(speed);
}

/// Ends the leg before a wall, or turns it where one is close. With no way out, it waits.
void RandomWalk::fit_leg_to_map(double speed) {
  const Bounds area{script_.low, script_.high};
  const double longest = speed * (leg_end_ - leg_start_.time);
  for (int attempt = 0; attempt < most_turns; ++attempt) {
    const Ray ray{leg_start_.position, unit(velocity_)};
    const double way = free_way(*world_, ray, radius_, longest);
    if (way >= speed * shortest_cut_leg && area.contains(ray.origin + ray.along * way)) {
      leg_end_ = leg_start_.time + way / speed;
      return;
    }
    velocity_ = random_.any_direction() * speed;
  }
  velocity_ = {};
}

PathPoint RandomWalk::along_leg(double time) const {
  PathPoint point{.position = leg_start_.position + velocity_ * (time - leg_start_.time),
                  .velocity = velocity_};
  rebound(point.position.x, point.velocity.x, script_.low.x, script_.high.x);
  rebound(point.position.y, point.velocity.y, script_.low.y, script_.high.y);
  return point;
}

}  // namespace omnipitch
