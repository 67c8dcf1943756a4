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
