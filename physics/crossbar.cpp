#include "omnipitch/physics/crossbar.h"

#include "omnipitch/core/dynamics/ball.h"

namespace omnipitch {
namespace {

/// The share of `travel` after which a point at `from` comes within `reach` of the origin.
std::optional<double> share_until_touch(Vec2 from, Vec2 travel, double reach) {
  const double closing = -dot(from, travel);
  const double discriminant =
      square(closing) - dot(travel, travel) * (dot(from, from) - square(reach));
  if (closing <= 0.0 || discriminant < 0.0) return std::nullopt;
  const double share = (closing - std::sqrt(discriminant)) / dot(travel, travel);
  return share <= 1.0 ? std::optional(std::max(0.0, share)) : std::nullopt;
}

}  // namespace

std::optional<Ball> rebound_from_crossbar(const World& world, const Ball& start, const Ball& end) {
  const Pitch& pitch = world.pitch;
  const BallSpec& spec = world.ball_spec;
  if (pitch.crossbar == 0.0 || pitch.goal_width == 0.0 || start.motion.height == 0.0) {
    return std::nullopt;
  }

  // Seen from the side, as x and height, the bar and the ball are two discs.
  const double bar_radius = pitch.crossbar / 2;
  const Vec2 bar{std::copysign(pitch.length / 2 + bar_radius, start.position.x),
                 pitch.goal_height + bar_radius};
  const auto from_bar = [&](const Ball& ball) {
    return Vec2{ball.position.x, ball.motion.height + spec.radius} - bar;
  };
  const auto share =
      share_until_touch(from_bar(start), from_bar(end) - from_bar(start), bar_radius + spec.radius);
  if (!share) return std::nullopt;

  Ball ball = advance(start, spec, *share * world.dt());
  if (std::abs(ball.position.y) > pitch.goal_width / 2 + pitch.crossbar) return std::nullopt;

  const Vec2 normal = unit(from_bar(ball));
  const double closing = std::max(0.0, -dot({ball.velocity.x, ball.motion.climb}, normal));
  const Vec2 blow = normal * ((1 + spec.goal_restitution) * closing);
  ball.velocity.x += blow.x;
  ball.motion.climb += blow.y;
  return advance(ball, spec, (1 - *share) * world.dt());
}

}  // namespace omnipitch
