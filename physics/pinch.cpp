#include "omnipitch/physics/pinch.h"

#include <array>
#include <span>

#include "omnipitch/core/math/series_direction.h"

namespace omnipitch {
namespace {

constexpr double least_room = 0.001;   // m on both sides together, at the end of the tick
constexpr double wedged_room = 0.004;  // m likewise, at its start
constexpr double wedged_speed = 0.5;   // m/s relative to the jaws
constexpr std::size_t most_jaws = 8;

/// Something near the ball.
struct Jaw {
  Vec2 normal;           // towards the ball
  double gap = 0.0;      // m to the ball's surface
  double closing = 0.0;  // m that it comes nearer in the tick
  Vec2 velocity;         // m/s
  double mass = 0.0;     // kg; 0 for what nothing moves
};

/// The point of a body's outline that is nearest to `point`, taking a footprint for its circle.
Vec2 nearest_on_hull(const World& world, BodyId id, const BodyState& state, Vec2 point) {
  const Body& body = world.bodies[id];
  const Vec2 outwards = unit(point - state.position);
  const Vec2 on_circle = state.position + outwards * body.radius;
  if (body.kind != BodyKind::Robot) return on_circle;
  const std::optional<Kicker>& kicker = world.spec_of(id).kicker;
  if (!kicker) return on_circle;

  const Vec2 forward = series_direction(state.heading);
  if (dot(outwards, forward) * body.radius <= kicker->face_distance) return on_circle;
  const Vec2 middle = state.position + forward * kicker->face_distance;
  const Vec2 half_front =
      left_of(forward) * std::sqrt(square(body.radius) - square(kicker->face_distance));
  return nearest_point({middle - half_front, middle + half_front}, point);
}

Jaw jaw_of(const World& world, BodyId id, Vec2 ball, const Scene& before, const Scene& after) {
  const BodyState& state = before.bodies[id];
  const Vec2 nearest = nearest_on_hull(world, id, state, ball);
  const Vec2 normal = unit(ball - nearest);
  return {.normal = normal,
          .gap = distance(nearest, ball) - world.ball_spec.radius,
          .closing = dot(after.bodies[id].position - state.position, normal),
          .velocity = state.velocity,
          .mass = world.bodies[id].kind == BodyKind::Robot ? world.spec_of(id).mass : 0.0};
}

/// Of the two that leave the least room.
std::optional<Pinch> tightest_pinch(std::span<const Jaw> jaws, const Ball& ball, double ball_mass) {
  std::optional<Pinch> pinch;
  double tightest = least_room;
  for (std::size_t i = 0; i < jaws.size(); ++i) {
    for (const Jaw& other : jaws.first(i)) {
      const Jaw& one = jaws[i];
      const double room = one.gap + other.gap - one.closing - other.closing;
      if (room > tightest || !are_opposed(one.normal, other.normal)) continue;

      tightest = room;
      const Vec2 velocity = (one.velocity + other.velocity) / 2;
      pinch = {.is_wedged = one.gap + other.gap <= wedged_room &&
                            distance(ball.velocity, velocity) <= wedged_speed,
               .velocity = velocity,
               .mass = std::max({one.mass, other.mass, ball_mass})};
    }
  }
  return pinch;
}

}  // namespace

std::optional<Pinch> find_pinch(const World& world, const Island& island, const Ball& start,
                                const Scene& before, const Scene& after) {
  std::array<Jaw, most_jaws> jaws;
  std::size_t count = 0;
  for (const auto [first, second] : island.pairs) {
    const BodyId one = island.bodies[first];
    const BodyId other = island.bodies[second];
    if (one != world.ball && other != world.ball) continue;
    const BodyId id = one == world.ball ? other : one;
    if (count < most_jaws && start.motion.height < world.bodies[id].height) {
      jaws[count++] = jaw_of(world, id, start.position, before, after);
    }
  }
  for (const auto [member, index] : island.walls) {
    const Wall& wall = world.walls[index];
    if (island.bodies[member] != world.ball || start.motion.height >= wall.height) continue;
    if (count == most_jaws) break;
    jaws[count++] = {.normal = unit(start.position - nearest_point(wall.line, start.position)),
                     .gap = wall.gap_to(start.position) - world.ball_spec.radius};
  }
  return tightest_pinch(std::span(jaws).first(count), start, world.ball_spec.mass);
}

}  // namespace omnipitch
