// The expected figures are those of the source that docs/reference/physics.md names.
#include <numeric>

#include "omnipitch/core/dynamics/ball.h"
#include "physics/rig.h"
#include "support/catch.h"
#include "support/scenarios.h"

namespace omnipitch {
namespace {

const World& league_world() {
  static const World world = bundled_scenario("ssl-b").world;
  return world;
}

struct Carpet : Rig {
  explicit Carpet(std::uint64_t seed = 0, const Pitch& pitch = open_floor) : Rig(pitch, seed) {
    world.ball_spec = league_world().ball_spec;
  }

  /// Adds a robot at the origin that faces +x.
  BodyId add_player() { return add_robot(league_world().models.front()); }
  void add_held_ball() { add_ball({.position = {0.099, 0.0}}); }
};

/// The velocity of a ball on the tick after its first contact, with the carpet's friction left out.
Vec2 rebound_of(Carpet& rig, Vec2 position, Vec2 velocity) {
  rig.world.ball_spec.sliding_decel = rig.world.ball_spec.rolling_decel = 1e-6;
  rig.world.ball_spec.rolling_drag = 0.0;
  rig.add_ball({.position = position, .velocity = velocity});
  for (int tick = 0; tick < 100 && rig.now().contacts.empty(); ++tick) rig.step();
  return rig.ball().velocity;
}

/// The direction of a kick of 3 m/s at a still ball.
double kick_angle_on(std::uint64_t seed) {
  Carpet rig(seed);
  const BodyId robot = rig.add_player();
  rig.add_held_ball();
  rig.commands[robot].kick_speed = 3.0;
  rig.run(0.1);
  return angle_of(rig.ball().velocity);
}

/// Of 100 robots that back away with the ball at that acceleration for 0.5 s.
int balls_lost_at(double acceleration) {
  int lost = 0;
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    Carpet rig(seed);
    RobotSpec spec = league_world().models.front();
    spec.limits.max_acceleration = acceleration;
    const BodyId robot = rig.add_robot(spec);
    rig.add_held_ball();
    rig.commands[robot] = {.velocity = {-3.0, 0.0}, .dribbler = 1.0};
    rig.run(0.5);
    lost += rig.onboard(robot).ball_sensor ? 0 : 1;
  }
  return lost;
}

}  // namespace

TEST_CASE("A flat kick on the measured carpet goes as far as the source's laws say") {
  const auto [speed, after_one, after_two, at_rest] =
      GENERATE(table<double, double, double, double>(
          {{2.0, 1.299, 2.258, 3.568}, {4.0, 2.851, 5.090, 12.41}, {6.5, 4.991, 8.808, 26.40}}));
  Carpet rig;
  rig.add_ball({.velocity = {speed, 0.0}});

  rig.run(1.0);
  CHECK_THAT(rig.ball().position.x, WithinAbs(after_one, 0.001));
  rig.run(1.0);
  CHECK_THAT(rig.ball().position.x, WithinAbs(after_two, 0.001));
  rig.run(12.0);
  CHECK_THAT(rig.ball().position.x, WithinAbs(at_rest, 0.005));
  CHECK(rig.ball().velocity == Vec2{});
}

TEST_CASE("The closed forms of a roll agree with its motion") {
  BallSpec spec = league_world().ball_spec;
  spec.rolling_drag = GENERATE(0.0, 0.019, 1.0);
  const Ball later = advance({.velocity = {3.0, 0.0}, .motion = {.roll_speed = 3.0}}, spec, 1.5);
  const double speed = later.velocity.x;

  CHECK_THAT(rolling_time(spec, 3.0, speed), WithinRel(1.5, 1e-9));
  CHECK_THAT(rolling_distance(spec, 3.0, speed), WithinRel(later.position.x, 1e-9));
  CHECK_THAT(speed_after_rolling(spec, 3.0, later.position.x), WithinRel(speed, 1e-9));
  CHECK_THAT(speed_before_rolling(spec, speed, later.position.x), WithinRel(3.0, 1e-9));
  CHECK(speed_after_rolling(spec, 3.0, 100.0) == 0.0);
}

TEST_CASE("A chip on the measured carpet lands three times, and then rolls") {
  const double part = 4.0 / std::sqrt(2.0);
  Carpet rig;
  rig.world.tick_rate = 2000;
  rig.world.ball_spec.bounce_scatter = 0.0;
  rig.add_ball({.velocity = {part, 0.0}, .motion = {.climb = part}});

  std::vector<double> landings;
  double climb = part;
  rig.run(1.2, [&] {
    if (rig.ball().motion.climb > climb) landings.push_back(rig.ball().position.x);
    climb = rig.ball().motion.climb;
  });

  REQUIRE(landings.size() == 3);
  CHECK_THAT(landings[0], WithinAbs(1.631, 0.001));
  CHECK_THAT(landings[1], WithinAbs(2.161, 0.001));
  CHECK_THAT(landings[2], WithinAbs(2.340, 0.001));
}

TEST_CASE("A landing turns the ball by about 3 degrees") {
  double squares = 0.0;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    Carpet rig(seed);
    rig.add_ball({.velocity = {2.0, 0.0}, .motion = {.climb = 2.0}});
    rig.run(0.5);  // it lands at 0.41 s and at 0.60 s
    squares += square(angle_of(rig.ball().velocity));
  }
  CHECK_THAT(std::sqrt(squares / 200) * 180 / pi, WithinAbs(3.0, 0.45));
}

TEST_CASE("Kicks scatter by 2.9 degrees, as the seed decides") {
  std::vector<double> angles;
  angles.reserve(400);
  for (std::uint64_t seed = 0; seed < 400; ++seed) angles.push_back(kick_angle_on(seed) * 180 / pi);
  const double squares = std::inner_product(angles.begin(), angles.end(), angles.begin(), 0.0);

  CHECK_THAT(std::reduce(angles.begin(), angles.end()) / 400, WithinAbs(0.0, 0.45));
  CHECK_THAT(std::sqrt(squares / 400), WithinAbs(2.9, 0.3));
  CHECK(kick_angle_on(7) == kick_angle_on(7));
}

TEST_CASE("A one-touch kick keeps a part of the ball's sideways speed, and is no faster") {
  Carpet rig;
  RobotSpec spec = league_world().models.front();
  spec.kicker.value().scatter = 0.0;
  const BodyId robot = rig.add_robot(spec);
  rig.commands[robot].kick_speed = 4.0;
  rebound_of(rig, {0.098 + 0.3, -0.2}, {-3.0, 2.0});
  rig.run(0.05);

  REQUIRE(rig.contacts(ContactKind::Kick).size() == 1);
  CHECK_THAT(angle_of(rig.ball().velocity), WithinAbs(std::atan(0.58 * 2.0 / 4.0), 0.01));
  CHECK_THAT(length(rig.ball().velocity), WithinAbs(4.0, 0.01));
}

TEST_CASE("Rebounds keep the measured shares of the speeds across and along") {
  SECTION("a wall") {
    Carpet rig;
    const double side = GENERATE(-1.0, 1.0);
    rig.add_wall({.line = {{1.0, -5.0}, {1.0, 5.0}}});
    const Vec2 out = rebound_of(rig, {}, {3.0, 2.0 * side});
    CHECK_THAT(out.x, WithinAbs(-3.0 * 0.48, 0.02));
    CHECK_THAT(out.y, WithinAbs(2.0 * side * 0.67, 0.02));
  }
  SECTION("the back of a goal") {
    Carpet rig(0, league_world().pitch);
    CHECK_THAT(rebound_of(rig, {4.0, 0.0}, {3.0, 0.0}).x, WithinAbs(-3.0 * 0.45, 0.02));
  }
  SECTION("a hull, which gives way a little") {
    const auto [speed, restitution] = GENERATE(table<double, double>({{3.0, 0.48}, {0.5, 0.61}}));
    Carpet rig;
    const BodyId robot = rig.add_player();
    const Vec2 out = rebound_of(rig, {-0.3, 0.0}, {speed, 0.0});
    CHECK_THAT((rig.body(robot).velocity.x - out.x) / speed, WithinAbs(restitution, 0.02));
  }
  SECTION("the front") {
    Carpet rig;
    rig.add_player();
    const Vec2 out = rebound_of(rig, {0.098 + 0.3, -0.1}, {-3.0, 1.0});
    CHECK_THAT(out.x, WithinAbs(3.0 * 0.19, 0.08));
    CHECK_THAT(out.y, WithinAbs(0.58, 0.05));
  }
}

TEST_CASE("The measured dribbler loses the ball by degrees, around 3 m/s^2") {
  CHECK(balls_lost_at(0.5) <= 3);
  const int at_two = balls_lost_at(2.0);
  CHECK((at_two > 5 && at_two < 45));
  CHECK(balls_lost_at(3.5) > 55);
  CHECK(balls_lost_at(5.5) > 95);
}

TEST_CASE("A command takes effect after the model's delay") {
  Rig rig;
  RobotSpec spec = bundled_model("ideal");
  const BodyId prompt = rig.add_robot(spec);
  spec.command_delay = 0.05;
  const BodyId late = rig.add_robot(spec, {.position = {0.0, 1.0}});
  rig.commands[prompt].velocity = rig.commands[late].velocity = {1.0, 0.0};

  rig.run(0.5);

  CHECK_THAT(rig.body(prompt).position.x, WithinAbs(0.5, 1e-9));
  CHECK_THAT(rig.body(late).position.x, WithinAbs(0.45, 1e-9));
}

TEST_CASE("A crossbar stops a ball at its height, and no other") {
  const double end = GENERATE(-1.0, 1.0);
  const auto gets_past = [&](double centre_height, double y) {
    Carpet rig(0, league_world().pitch);
    // It is at the top of its flight as it reaches the line, after 0.05 s.
    const double height = centre_height - 0.0215 - gravity * square(0.05) / 2;
    rig.add_ball({.position = {end * 4.3, y},
                  .velocity = {end * 4.0, 0.0},
                  .motion = {.height = height, .climb = gravity * 0.05}});
    rig.run(5.0 / 60);
    return end * rig.ball().position.x > 4.55;
  };

  CHECK(gets_past(0.12, 0.0));
  CHECK(!gets_past(0.17, 0.0));
  CHECK(gets_past(0.22, 0.0));
  CHECK(gets_past(0.17, 0.7));
}

}  // namespace omnipitch
