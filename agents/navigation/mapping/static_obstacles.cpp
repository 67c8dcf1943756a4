#include "omnipitch/agents/navigation/mapping/static_obstacles.h"

namespace omnipitch::navigation {
namespace {

constexpr double speed_sigmas = 1.5;
constexpr double search_stride = 2.0;   // m of a line that one query of the neighbours covers
constexpr double gap_tolerance = 1e-6;  // m
constexpr int escape_directions = 16;
constexpr double escape_stride = 0.02;   // m, the least
constexpr double longest_escape = 20.0;  // m
constexpr double detour_share = 0.05;    // how much being nearer to the robot counts

}  // namespace

bool stands_still(const Estimator& estimator, BodyId id) {
  const Vec2 velocity = estimator.now().body(id).velocity;
  const double limit = creeping_speed + speed_sigmas * estimator.uncertainty(id).velocity;
  return dot(velocity, velocity) < square(limit);
}

StaticObstacles::StaticObstacles(const World& world, BodyId robot,
                                 const NavigatorConfig::Padding& padding)
    : robot_(robot),
      padding_(padding),
      radius_(world.bodies[robot].radius),
      bounds_(world.pitch.outer_corner() - Vec2{1, 1} * (radius_ + padding.wall)) {
  for (const Wall& wall : world.walls) {
    if (wall.kind == WallKind::Boundary) continue;
    walls_.push_back(grown(Zone::capsule(wall.line, wall.thickness / 2 + padding.wall)));
  }
}

void StaticObstacles::update(const Estimator& estimator, const MoveRequest& request) {
  estimator_ = &estimator;
  request_ = &request;
}

Vec2 StaticObstacles::within_bounds(Vec2 point, double gap) const {
  const Vec2 limit{std::max(bounds_.x - gap, 0.0), std::max(bounds_.y - gap, 0.0)};
  return {std::clamp(point.x, -limit.x, limit.x), std::clamp(point.y, -limit.y, limit.y)};
}

template <class Visit>
void StaticObstacles::for_each_still_body(Vec2 point, double range, Visit visit) const {
  if (scope_ == Scope::Fixed) return;
  const Observation& now = estimator_->now();
  const double reach = range + radius_ + std::max(padding_.obstacle, padding_.robot);
  now.neighbours.for_each_near(point, reach, [&](BodyId id) {
    const Body& body = now.world.bodies[id];
    const bool counts = body.kind == BodyKind::Obstacle ||
                        (body.kind == BodyKind::Robot && scope_ == Scope::StillRobots);
    if (counts && id != robot_ && id != request_->target && stands_still(*estimator_, id)) {
      visit(Zone::disc(now.body(id).position, body.radius + radius_ + padding_.of(body.kind)));
    }
  });
}

StaticObstacles::Nearest StaticObstacles::nearest(Vec2 point, double range) const {
  Nearest found;
  const auto measure = [&](const Zone& zone) {
    const double gap = zone.gap_to(point);
    if (gap < std::min(found.gap, range)) found = {zone, gap};
  };
  for_each_fixed_zone(measure);
  for_each_still_body(point, range, measure);
  return found;
}

std::optional<Zone> StaticObstacles::find_across(const Segment& line, double gap) const {
  std::optional<Zone> found;
  const auto test = [&](const Zone& zone) {
    if (found || !zone.is_within(gap, line)) return;
    const double at_ends = std::min(zone.gap_to(line.from), zone.gap_to(line.to));
    if (at_ends >= gap || zone.is_within(at_ends - gap_tolerance, line)) found = zone;
  };
  for_each_fixed_zone(test);

  const double span = distance(line.from, line.to);
  const int strides = static_cast<int>(span / search_stride) + 1;
  for (int stride = 0; stride < strides && !found; ++stride) {
    const Vec2 middle = line.from + (line.to - line.from) * ((stride + 0.5) / strides);
    for_each_still_body(middle, span / strides / 2 + gap, test);
  }
  return found;
}

std::optional<Vec2> StaticObstacles::first_free(const Ray& ray, double gap, double limit) const {
  for (double travelled = 0.0; travelled < limit;) {
    const Vec2 point = ray.origin + ray.along * travelled;
    if (point != within_bounds(point, 0.0)) break;
    const double depth = gap - nearest(point, gap).gap;
    if (depth <= gap_tolerance) return point;
    travelled += travelled == 0.0 ? depth : std::max(depth, escape_stride);
  }
  return std::nullopt;
}

Vec2 StaticObstacles::nearest_free(Vec2 point, double gap, Vec2 from) const {
  point = within_bounds(point, gap);
  const Nearest obstacle = nearest(point, gap);
  if (obstacle.gap >= gap) return point;

  // Straight out is shortest, unless it leads into something else.
  const double depth = gap - obstacle.gap;
  const Vec2 outward = obstacle.zone.outward(point + unit(from - point) * gap_tolerance);
  if (const auto out = first_free({point, outward}, gap, depth + gap_tolerance)) return *out;

  Vec2 best = point;
  double least_cost = longest_escape;
  for (int turn = 0; turn < escape_directions; ++turn) {
    const Vec2 along = rotated(outward, 2 * pi * turn / escape_directions);
    const std::optional<Vec2> free = first_free({point, along}, gap, least_cost);
    if (!free) continue;
    const double detour = distance(from, *free) + distance(*free, point) - distance(from, point);
    const double cost = distance(point, *free) + detour_share * detour;
    if (cost < least_cost) {
      least_cost = cost;
      best = *free;
    }
  }
  return best;
}

}  // namespace omnipitch::navigation
