#include "omnipitch/server/referee/line_up.h"

#include "omnipitch/core/math/random.h"
#include "omnipitch/server/referee/model/markings.h"

namespace omnipitch {
namespace {

constexpr double line_up_jitter = 0.02;  // m on each axis
constexpr double line_up_margin = 0.05;  // m from every line that a robot must not cross
constexpr std::uint32_t longest_row = 4;

/// Where blue's robot of that number stands.
Vec2 line_up_place(const RuleSet& rules, const Body& robot) {
  const Pitch& pitch = rules.pitch;
  const double clearance = robot.radius + line_up_margin;
  if (robot.number == 0) return own_goal(pitch, Team::Blue) + Vec2{clearance, 0.0};

  // Rows are as even as they can be, and spread between the centre circle and the defence area.
  const std::uint32_t outfield = std::max(rules.team_size - 1, robot.number);
  const std::uint32_t rows = (outfield + longest_row - 1) / longest_row;
  const std::uint32_t row = (robot.number - 1) % rows;
  const std::uint32_t column = (robot.number - 1) / rows;
  const std::uint32_t columns = (outfield - row + rows - 1) / rows;

  const double front = std::max(pitch.centre_circle_radius, rules.limits.ball_distance) + clearance;
  const double back = std::max(front, pitch.length / 2 - pitch.defence_depth - clearance);
  return {-(front + (back - front) * row / rows),
          pitch.width * ((column + 1.0) / (columns + 1.0) - 0.5)};
}

}  // namespace

void line_up(const World& world, const RuleSet& rules, std::uint64_t seed, Scene& scene) {
  Random random(derive_seed(seed, "line-up"));
  scene.bodies.resize(world.bodies.size());
  for (BodyId id = 0; id < world.body_count(); ++id) {
    const Body& body = world.bodies[id];
    if (id == world.ball) scene.bodies[id] = {};
    if (body.team == Team::None) continue;

    const Vec2 place = line_up_place(rules, body) + random.in_box({line_up_jitter, line_up_jitter});
    scene.bodies[id] = {.position = place * attack_sign(body.team),
                        .heading = body.team == Team::Blue ? 0.0 : pi};
  }
  scene.ball_motion = {};
}

}  // namespace omnipitch
