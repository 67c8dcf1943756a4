#include "omnipitch/agents/planners/orca/half_planes.h"

namespace omnipitch {
namespace {

constexpr double parallel_sine = 1e-9;
constexpr double violation_tolerance = 1e-4;  // m/s

/// A linear program in the plane, solved by taking in one constraint after another.
struct VelocityProgram {
  std::span<const HalfPlane> planes;
  std::size_t hard_count;
  Vec2 preferred;
  double top_speed;
  double relaxation = 0.0;  // m/s by which each plane that is not hard is moved back

  [[nodiscard]] HalfPlane plane(std::size_t index) const {
    const HalfPlane& given = planes[index];
    return index < hard_count ? given
                              : HalfPlane{given.point - given.normal * relaxation, given.normal};
  }

  /// A constraint that cuts off the best velocity so far has the new best on its edge.
  [[nodiscard]] std::optional<Vec2> solve() const {
    std::optional<Vec2> best = at_most(preferred, top_speed);
    for (std::size_t index = 0; index < planes.size() && best; ++index) {
      if (plane(index).violation(*best) > 0.0) best = best_on_edge(index);
    }
    return best;
  }

  [[nodiscard]] std::optional<Vec2> best_on_edge(std::size_t index) const {
    const HalfPlane edge = plane(index);
    const Vec2 along = left_of(edge.normal);
    const Vec2 foot = edge.normal * dot(edge.point, edge.normal);
    if (length(foot) > top_speed) return std::nullopt;

    double high = std::sqrt(std::max(0.0, square(top_speed) - dot(foot, foot)));
    double low = -high;
    for (std::size_t earlier = 0; earlier < index; ++earlier) {
      const HalfPlane other = plane(earlier);
      const double gain = dot(along, other.normal);
      const double shortfall = other.violation(foot);
      if (gain > parallel_sine) {
        low = std::max(low, shortfall / gain);
      } else if (gain < -parallel_sine) {
        high = std::min(high, shortfall / gain);
      } else if (shortfall > parallel_sine) {
        return std::nullopt;
      }
    }
    if (low > high) return std::nullopt;
    return foot + along * std::clamp(dot(preferred, along), low, high);
  }
};

}  // namespace

HalfPlane reciprocal_half_plane(const RelativeMotion& body, Vec2 own_velocity,
                                double responsibility, double horizon) {
  // The velocity obstacle is a cone whose tip is cut off by this disc.
  const Disc cut_off{body.offset / horizon, body.radius / horizon};
  const double range = length(body.offset);
  const Vec2 axis = unit(body.offset);
  Vec2 normal = unit(body.velocity - cut_off.centre, -axis);

  // Each tangent of the cone's legs touches that disc too, so only the normal differs.
  const double sine = body.radius / std::max(range, body.radius);
  if (range > body.radius && dot(normal, axis) > -sine) {
    const double side = cross(axis, body.velocity) > 0.0 ? 1.0 : -1.0;
    normal = from_frame({-sine, side * std::sqrt(1 - square(sine))}, axis);
  }
  const double change = cut_off.radius - dot(body.velocity - cut_off.centre, normal);
  return {own_velocity + normal * (responsibility * change), normal};
}

HalfPlane wall_half_plane(const Segment& wall, Vec2 velocity, double radius, double horizon) {
  const Segment way{{}, velocity * horizon};
  const Vec2 gap = std::ranges::min(
      {nearest_point(wall, way.from) - way.from, nearest_point(wall, way.to) - way.to,
       wall.from - nearest_point(way, wall.from), wall.to - nearest_point(way, wall.to)},
      {}, [](Vec2 offset) { return dot(offset, offset); });
  const bool keeps_off = length(gap) > radius && !crosses(way, wall);
  const Vec2 towards = unit(keeps_off ? gap : nearest_point(wall, {}));
  const double room = std::min(dot(wall.from, towards), dot(wall.to, towards)) - radius;
  return {towards * (std::max(0.0, room) / horizon), -towards};
}

Vec2 best_velocity(std::span<const HalfPlane> planes, std::size_t hard_count, Vec2 preferred,
                   double top_speed) {
  VelocityProgram program{planes, hard_count, preferred, top_speed};
  if (const std::optional<Vec2> permitted = program.solve()) return *permitted;

  // Bisects on how far the soft planes must be relaxed. Standing still shows how far is enough.
  Vec2 best;
  double too_little = 0.0;
  double enough = 0.0;
  for (const HalfPlane& plane : planes) enough = std::max(enough, plane.violation(best));
  while (enough - too_little > violation_tolerance * std::max(1.0, enough)) {
    program.relaxation = (too_little + enough) / 2;
    const std::optional<Vec2> found = program.solve();
    (found ? enough : too_little) = program.relaxation;
    best = found.value_or(best);
  }
  return best;
}

}  // namespace omnipitch
