#include "support/properties.h"

#include <algorithm>
#include <array>

#include "omnipitch/core/files/world_check.h"
#include "omnipitch/core/math/random.h"
#include "omnipitch/core/model/quantities.h"
#include "physics/rig.h"
#include "support/catch.h"

namespace omnipitch {
namespace {

constexpr Pitch tiny_pitch{
    .length = 1.4, .width = 1.0, .end_margin = 0.3, .side_margin = 0.1, .goal_width = 0.5};
constexpr double wall_tolerance = 0.0021;  // m
constexpr int brawl_ticks = 150;

/// Robots and a ball on a tiny pitch with goals and a sharp corner. They pile on to
/// the ball or into one spot, or do anything at all, while obstacles may plough through them.
class Brawl : public Rig {
 public:
  Brawl(std::uint64_t seed, const std::vector<RobotSpec>& models, int obstacles)
      : Rig(tiny_pitch), random_(seed) {
    world.tick_rate = random_.chance(0.7) ? 60.0 : std::round(random_.uniform(10.0, 120.0));
    add_wall({.line = {{-0.6, 0.6}, {0.2, 0.35}}, .thickness = random_.chance(0.5) ? 0.0 : 0.03});

    for (const double x : {-0.5, -0.25, 0.25, 0.5}) {
      for (const double y : {-0.35, -0.1, 0.15}) {
        if (random_.chance(0.3)) continue;
        add_robot(models[random_.bits() % models.size()],
                  {.position = {x, y}, .heading = random_.uniform(-pi, pi)});
      }
    }
    add_ball({.velocity = random_.in_box({7.0, 7.0})});
    for (int i = 0; i < obstacles; ++i) {
      const Vec2 from = random_.any_direction();
      add_obstacle(random_.uniform(0.05, 0.3),
                   {.position = from * 1.6,
                    .velocity = (random_.in_box({0.3, 0.3}) - from) * random_.uniform(0.5, 3.0)});
    }
  }

  void fight() {
    if (random_.chance(0.02)) spot_ = random_.any_direction() * 2.0;
    for (BodyId id = 0; id < world.body_count(); ++id) {
      if (random_.chance(0.1)) commands[id] = any_command(body(id));
    }
    step();
  }

  /// How deep the body is in the wall that it is deepest in, in m.
  double depth_in_walls(BodyId id) {
    const double underside = id == world.ball ? ball().motion.height : 0.0;
    double depth = -unlimited;
    for (const Wall& wall : world.walls) {
      if (wall.height <= underside) continue;
      depth = std::max(depth, world.bodies[id].radius - wall.gap_to(body(id).position));
    }
    return depth;
  }

  /// How deep the other bodies are in the robot, in m. The ball may enter as far as a flat front.
  double depth_in_robot(BodyId robot) {
    const RobotSpec& spec = world.spec_of(robot);
    double depth = -unlimited;
    for (BodyId id = 0; id < world.body_count(); ++id) {
      if (id == robot || (id == world.ball && ball().motion.height > 0.0)) continue;
      const double hull =
          id == world.ball && spec.kicker ? spec.kicker->face_distance : spec.radius;
      depth = std::max(depth, hull + world.bodies[id].radius -
                                  distance(body(id).position, body(robot).position));
    }
    return depth;
  }

 private:
  Command any_command(const BodyState& state) {
    Command command{.kick_speed = random_.chance(0.3) ? random_.uniform(0.0, 10.0) : 0.0,
                    .kick_angle = random_.chance(0.3) ? random_.uniform(0.0, pi / 2) : 0.0,
                    .dribbler = random_.chance(0.5) ? 1.0 : 0.0};
    if (random_.chance(0.8)) {
      const Vec2 way = (random_.chance(0.6) ? ball().position : spot_) - state.position;
      command.velocity = unit(way) * 5.0;
      command.omega = 6.0 * wrap_angle(angle_of(way) - state.heading);
      return command;
    }
    const double size = random_.chance(0.2) ? 1e6 : 3.0;
    command.mode = static_cast<CommandMode>(random_.bits() % 3);
    command.velocity = random_.in_box({size, size});
    command.omega = random_.uniform(-size, size);
    for (double& wheel : command.wheels) wheel = random_.uniform(-size, size);
    return command;
  }

  Random random_;
  Vec2 spot_;
};

const std::vector<RobotSpec>& every_model() {
  static const std::vector models{bundled_model("ssl"), bundled_model("ssl"), bundled_model("ohio"),
                                  bundled_model("ideal"), bundled_model("robocar")};
  return models;
}

/// A model that a user might write by mistake: each figure is off by a factor of up to 100.
RobotSpec misconfigured(RobotSpec spec, Random& random) {
  std::vector figures{&spec.mass,
                      &spec.inertia,
                      &spec.wheels.radius,
                      &spec.wheels.distance,
                      &spec.wheels.grip,
                      &spec.limits.max_acceleration,
                      &spec.limits.max_braking,
                      &spec.limits.max_turn_acceleration};
  if (auto& m = spec.motors) {
    figures.insert(figures.end(), {&m->resistance, &m->torque_constant, &m->inertia, &m->gear_ratio,
                                   &m->proportional_gain, &m->integral_gain});
    m->control_rate = random.uniform(1.0, 1000.0);
  }
  for (double* figure : figures) *figure *= std::pow(100.0, random.uniform(-1.0, 1.0));
  spec.limits.max_speed = random.uniform(0.1, 20.0);
  spec.limits.max_turn_rate = random.uniform(0.1, 100.0);
  spec.limits.cones = random.chance(0.5);
  return spec;
}

/// Sets some of the quantities to an end of their range.
template <class Owner>
void push_to_extremes(Owner& owner, Random& random) {
  for (const auto& [name, member, range] : quantities_of(owner)) {
    if (random.chance(0.6)) continue;
    const double lowest = range.excludes_low ? std::nextafter(range.low, unlimited) : range.low;
    owner.*member = random.chance(0.5) ? lowest : range.high;
  }
}

/// It keeps its size, so that it still fits on the pitch.
RobotSpec extreme(RobotSpec spec, Random& random) {
  const double radius = spec.radius;
  push_to_extremes(spec, random);
  spec.radius = radius;
  push_to_extremes(spec.limits, random);
  push_to_extremes(spec.wheels, random);
  if (spec.motors) {
    push_to_extremes(*spec.motors, random);
    spec.motors->control_rate = std::min(spec.motors->control_rate, 1000.0);  // to be quick
  }
  if (spec.kicker) {
    push_to_extremes(*spec.kicker, random);
    const Range faces = face_distances(radius);
    spec.kicker->face_distance = std::clamp(spec.kicker->face_distance, faces.low, faces.high);
  }
  spec.limits.cones = random.chance(0.5);
  return spec;
}

std::array<double, 6> numbers_of(const BodyState& s) {
  return {s.position.x, s.position.y, s.velocity.x, s.velocity.y, s.heading, s.omega};
}

bool is_finite(const BodyState& state) {
  return std::ranges::all_of(numbers_of(state),
                             [](double number) { return std::isfinite(number); });
}

/// Fails the property where a robot or the ball gets into or through a wall, or becomes NaN.
void fight_within_walls(Brawl& brawl, double most_speed) {
  const Segment inner_wall = brawl.world.walls.back().line;
  for (int tick = 0; tick < brawl_ticks; ++tick) {
    const Scene before = brawl.now().scene;
    brawl.fight();
    for (BodyId id = 0; id <= brawl.world.ball; ++id) {
      const BodyState& state = brawl.body(id);
      RC_ASSERT(is_finite(state));
      RC_ASSERT(length(state.velocity) < most_speed);
      RC_ASSERT(std::abs(state.position.x) < tiny_pitch.outer_corner().x);
      RC_ASSERT(std::abs(state.position.y) < tiny_pitch.outer_corner().y);
      RC_ASSERT(brawl.depth_in_walls(id) < wall_tolerance);
      RC_ASSERT(id == brawl.world.ball ||
                !crosses({before.bodies[id].position, state.position}, inner_wall));
    }
  }
}

}  // namespace

TEST_CASE("Under any commands and any crush, nothing leaves the walls, enters one or becomes NaN") {
  const bool holds = rc::check([] {
    Brawl brawl(any_seed(), every_model(), *rc::gen::element(0, 1, 3));
    fight_within_walls(brawl, 20.0);
  });
  CHECK(holds);
}

TEST_CASE("Robot models whose figures are far off stay finite and within the walls too") {
  const bool holds = rc::check([] {
    Random random(any_seed());
    std::vector<RobotSpec> models = every_model();
    for (RobotSpec& spec : models) spec = misconfigured(spec, random);
    Brawl brawl(random.bits(), models, 1);
    fight_within_walls(brawl, unlimited);
  });
  CHECK(holds);
}

TEST_CASE("So do robots and a ball at the very ends of the ranges that files may give") {
  const bool holds = rc::check([] {
    Random random(any_seed());
    std::vector<RobotSpec> models = every_model();
    for (RobotSpec& spec : models) spec = extreme(spec, random);
    Brawl brawl(random.bits(), models, 1);
    push_to_extremes(brawl.world.ball_spec, random);
    brawl.world.ball_spec.radius = BallSpec{}.radius;
    RC_ASSERT(!find_fault(brawl.world));
    fight_within_walls(brawl, unlimited);
  });
  CHECK(holds);
}

TEST_CASE("In a pile-up at 60 Hz, robots and the ball sink less than 2 cm into each other") {
  // Obstacles and `ideal` robots stay out of it: they push with unlimited force.
  const std::vector models{bundled_model("ssl"), bundled_model("ohio"), bundled_model("robocar")};
  const bool holds = rc::check([&] {
    Brawl brawl(any_seed(), models, 0);
    brawl.world.tick_rate = 60.0;
    for (int tick = 0; tick < brawl_ticks; ++tick) {
      brawl.fight();
      for (BodyId id = 0; id < brawl.world.ball; ++id) RC_ASSERT(brawl.depth_in_robot(id) < 0.02);
    }
  });
  CHECK(holds);
}

TEST_CASE("Two runs of one brawl agree in every bit") {
  const bool holds = rc::check([] {
    const std::uint64_t seed = any_seed();
    Brawl first(seed, every_model(), 1);
    Brawl second(seed, every_model(), 1);
    for (int tick = 0; tick < brawl_ticks / 2; ++tick) {
      first.fight();
      second.fight();
    }
    RC_ASSERT(std::ranges::equal(first.now().scene.bodies, second.now().scene.bodies, {},
                                 numbers_of, numbers_of));
  });
  CHECK(holds);
}

}  // namespace omnipitch
