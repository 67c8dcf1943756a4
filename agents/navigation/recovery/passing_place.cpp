#include "omnipitch/agents/navigation/recovery/passing_place.h"

#include "omnipitch/core/routing/lattice_search.h"
#include "omnipitch/core/routing/polyline.h"

namespace omnipitch::navigation {
namespace {

constexpr double least_passing_gap = 0.04;  // m between two robots
constexpr double easy_passing_gap = 0.15;   // m
constexpr double robot_range = 8.0;         // m within which other robots are heeded
constexpr double robot_toll = 2.0;          // m
constexpr double parked_speed = 0.1;        // m/s
constexpr double backing_radii = 10.0;
constexpr int most_nodes = 1500;
constexpr int heading_links = 4;  // of the way so far, that tell its direction

/// A search outwards from the robot, which may not pass the robot `impassable` and had rather pass
/// none.
LatticeSearch::Query flood_from(const Observation& now, const ObstacleMap& map, BodyId robot,
                                BodyId impassable) {
  const Vec2 here = now.body(robot).position;
  const ObstacleMap::Sizes& sizes = map.sizes();
  LatticeSearch::Query query{.start = here,
                             .clearance = sizes.clearance,
                             .area = map.search_area(here, here),
                             .narrow_cost = 1.0};
  now.neighbours.for_each_near(here, robot_range, [&](BodyId id) {
    if (id == robot || now.world.bodies[id].kind != BodyKind::Robot) return;
    query.tolls.push_back(
        {.area = {now.body(id).position, now.world.bodies[id].radius + sizes.radius},
         .cost = id == impassable ? unlimited : robot_toll});
  });
  return query;
}

bool is_vacant(Vec2 spot, const LatticeSearch::Query& query) {
  return std::ranges::none_of(query.tolls, [&](const LatticeSearch::Toll& toll) {
    return distance(toll.area.centre, spot) < toll.area.radius + least_passing_gap;
  });
}

}  // namespace

bool has_room_to_pass(const Observation& now, const ObstacleMap& map, BodyId passer, BodyId other,
                      Vec2 along) {
  const double radius = now.world.bodies[passer].radius;
  const Vec2 centre = now.body(other).position;
  const Vec2 aside = left_of(along) * (now.world.bodies[other].radius + radius + least_passing_gap);
  const auto fits = [&](Vec2 point) {
    bool is_taken = false;
    now.neighbours.for_each_near(point, radius + least_passing_gap, [&](BodyId id) {
      is_taken = is_taken ||
                 (id != passer && id != other && now.world.bodies[id].kind == BodyKind::Robot &&
                  length(now.body(id).velocity) < parked_speed);
    });
    return !is_taken &&
           map.field().gap_at(point) >=
               std::min(radius + least_passing_gap / 2, map.sizes().roomy) &&
           map.field().is_clear({centre, point}, map.sizes().half_width / 2);
  };
  return fits(centre + aside) || fits(centre - aside);
}

std::optional<PassingPlace> find_passing_place(const Observation& now, const ObstacleMap& map,
                                               BodyId robot, BodyId other, bool may_pass_other) {
  const Vec2 there = now.body(other).position;
  const ObstacleMap::Sizes& sizes = map.sizes();
  const double aside = sizes.radius + now.world.bodies[other].radius + easy_passing_gap;

  const LatticeSearch::Query query = flood_from(now, map, robot, may_pass_other ? robot : other);
  LatticeSearch search(map.field(), query);
  for (int count = 0; count < most_nodes; ++count) {
    const std::optional<Vec2> node = search.next();
    if (!node) break;
    const Vec2 behind = search.before_latest(heading_links);
    const Vec2 along =
        unit(*node - (distance(behind, *node) < aside && !may_pass_other ? there : behind));
    const auto is_open = [&](Vec2 way) {
      return map.field().is_clear({*node, *node + way * aside}, sizes.clearance);
    };

    // At a mere bend the other robot would have to come the same way.
    const std::array sides{left_of(along), -left_of(along)};
    const std::array open{is_open(sides[0]), is_open(sides[1])};
    if (!(open[0] && open[1]) && !((open[0] || open[1]) && is_open(along))) continue;

    std::vector<Vec2> lane = search.route_to_latest();
    lane.insert(lane.begin(), there);
    for (std::size_t side = 0; side < sides.size(); ++side) {
      const Vec2 spot = *node + sides[side] * aside;
      if (open[side] && is_vacant(spot, query) &&
          distance_to(lane, spot) > aside - easy_passing_gap / 2) {
        return PassingPlace{spot, std::move(lane)};
      }
    }
  }
  return std::nullopt;
}

std::optional<PassingPlace> find_room_behind(const Observation& now, const ObstacleMap& map,
                                             BodyId robot, BodyId other) {
  const Vec2 here = now.body(robot).position;
  LatticeSearch::Query query = flood_from(now, map, robot, other);
  for (LatticeSearch::Toll& toll : query.tolls) toll.cost = unlimited;

  LatticeSearch search(map.field(), query);
  Vec2 furthest = here;
  while (distance(here, furthest) < backing_radii * map.sizes().radius) {
    const std::optional<Vec2> node = search.next();
    if (!node) break;
    if (is_vacant(*node, query) && distance(here, *node) > distance(here, furthest))
      furthest = *node;
  }
  if (distance(here, furthest) < map.sizes().radius) return std::nullopt;
  return PassingPlace{furthest, {now.body(other).position, here}};
}

}  // namespace omnipitch::navigation
