#include "omnipitch/core/model/world.h"

namespace omnipitch {
namespace {

constexpr double goal_wall_thickness = 0.02;  // m

/// The goal on the side of the x axis that has the sign of `end`.
void add_goal(std::vector<Wall>& walls, const Pitch& pitch, double end) {
  const double half_thickness = goal_wall_thickness / 2;
  const double mouth = end * (pitch.length / 2 + half_thickness);
  const double back = mouth + end * pitch.goal_depth;
  const double boundary = end * pitch.outer_corner().x;
  const double post = pitch.goal_width / 2 + half_thickness;

  // The sides run on to the boundary, so that no robot can get behind the goal.
  for (const Segment& line :
       {Segment{{mouth, post}, {boundary, post}}, Segment{{mouth, -post}, {boundary, -post}},
        Segment{{back, -post}, {back, post}}}) {
    walls.push_back({.line = line,
                     .thickness = goal_wall_thickness,
                     .height = pitch.goal_height,
                     .kind = WallKind::Goal});
  }
}

}  // namespace

std::string_view name_of(Team team) {
  switch (team) {
    case Team::Blue: return "blue";
    case Team::Yellow: return "yellow";
    case Team::None: break;
  }
  return "none";
}

Team opponent_of(Team team) {
  if (team == Team::None) return team;
  return team == Team::Blue ? Team::Yellow : Team::Blue;
}

std::vector<Wall> walls_of(const Pitch& pitch) {
  const auto [x, y] = pitch.outer_corner();
  const std::array<Vec2, 4> corners{{{x, y}, {-x, y}, {-x, -y}, {x, -y}}};

  std::vector<Wall> walls;
  walls.reserve(corners.size());
  for (std::size_t i = 0; i < corners.size(); ++i) {
    walls.push_back(
        {.line = {corners[i], corners[(i + 1) % corners.size()]}, .kind = WallKind::Boundary});
  }
  if (pitch.goal_width > 0.0) {
    add_goal(walls, pitch, -1.0);
    add_goal(walls, pitch, 1.0);
  }
  return walls;
}

Hull World::hull_of(BodyId id, Vec2 position, double heading) const {
  Hull hull{.centre = position, .radius = bodies[id].radius};
  if (bodies[id].kind == BodyKind::Robot) hull.corners = spec_of(id).footprint;
  if (!hull.is_round()) hull.axis = direction(heading);
  return hull;
}

Bounds World::bounds() const {
  return map ? map->bounds() : Bounds{-pitch.outer_corner(), pitch.outer_corner()};
}

void World::set_map(std::shared_ptr<const OccupancyMap> floor_plan) {
  map = std::move(floor_plan);
  std::erase_if(walls, [](const Wall& wall) { return wall.kind != WallKind::Inner; });
  for (const Segment& edge : map->outline()) walls.push_back({.line = edge, .kind = WallKind::Map});

  const auto [low, high] = map->bounds();
  pitch = {.length = 2 * std::max(-low.x, high.x),
           .width = 2 * std::max(-low.y, high.y),
           .end_margin = 0.0,
           .side_margin = 0.0};
  index_walls();
}

void World::index_walls() {
  constexpr std::size_t few = 32;  // so many are quicker to go through than to look up
  wall_index.reset();
  if (walls.size() <= few && !map) return;

  std::vector<Bounds> extents;
  extents.reserve(walls.size());
  for (const Wall& wall : walls) extents.push_back(Bounds::around(wall.line, wall.thickness / 2));
  wall_index = std::make_shared<const WallIndex>(extents);
}

double World::gap_to_walls(const Hull& hull) const {
  double gap = unlimited;
  search_walls(
      hull.centre,
      [&](const Bounds& group) {
        return group.squared_distance_to(hull.centre) <= square(std::max(gap + hull.radius, 0.0));
      },
      [&](std::uint32_t index) { gap = std::min(gap, walls[index].gap_to_hull(hull)); });
  return gap;
}

std::optional<BodyId> World::find(std::string_view name) const {
  for (BodyId id = 0; id < body_count(); ++id) {
    if (bodies[id].name == name) return id;
  }
  return std::nullopt;
}

std::vector<std::string> World::body_names() const {
  std::vector<std::string> names;
  names.reserve(bodies.size());
  for (const Body& body : bodies) names.push_back(body.name);
  return names;
}

}  // namespace omnipitch
