#include "omnipitch/agents/soccer/state/occlusion.h"

namespace omnipitch::soccer {

std::optional<GoalInterval> occluded_interval(const Disc& disc, Vec2 eye, double x) {
  const Vec2 offset = disc.centre - eye;
  const double tangent = std::sqrt(std::max(0.0, dot(offset, offset) - square(disc.radius)));
  const Vec2 right = from_frame({tangent, -disc.radius}, offset);
  const Vec2 left = from_frame({tangent, disc.radius}, offset);
  if (right.x <= 0.0 && left.x <= 0.0) return std::nullopt;

  const auto hit = [&](Vec2 ray) { return eye.y + ray.y / ray.x * (x - eye.x); };
  return GoalInterval{right.x > 0.0 ? hit(right) : -unlimited,
                      left.x > 0.0 ? hit(left) : unlimited};
}

}  // namespace omnipitch::soccer
