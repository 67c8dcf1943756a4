#include "omnipitch/core/dynamics/ball.h"
#include "physics/rig.h"
#include "support/catch.h"

namespace omnipitch {
namespace {

constexpr Pitch with_goals{.goal_width = 1.0};

Ball rolling(Vec2 position, Vec2 velocity) {
  return {.position = position, .velocity = velocity, .motion = {.roll_speed = length(velocity)}};
}

/// A ball from the origin that passes x = `range` at `height` on its way down.
Ball lob(double range, double height, double flight_time) {
  return {.velocity = {range / flight_time, 0.0},
          .motion = {.climb = height / flight_time + gravity * flight_time / 2}};
}

}  // namespace

TEST_CASE("On the field the ball slides, rolls and rests at the closed form's distance") {
  Rig rig;
  rig.world.tick_rate = GENERATE(20.0, 60.0, 500.0);
  const BallSpec& spec = rig.world.ball_spec;
  const double speed = 2.0;
  const double roll_speed = spec.rolling_ratio * speed;
  rig.add_ball({.velocity = {speed, 0.0}});
  rig.add_robot(bundled_model("ssl"), {.position = {1.0, 0.115}});  // a near miss changes nothing

  rig.run(0.1);
  CHECK_THAT(rig.ball().velocity.x, WithinRel(speed - 0.1 * spec.sliding_decel, 1e-9));
  rig.run(10.0);
  CHECK_THAT(rig.ball().position.x,
             WithinRel((square(speed) - square(roll_speed)) / (2 * spec.sliding_decel) +
                           square(roll_speed) / (2 * spec.rolling_decel),
                       1e-9));
  CHECK(rig.ball().velocity == Vec2{});
}

TEST_CASE("The ball rebounds from a wall with its restitution, however slowly it comes") {
  Rig rig;
  const BallSpec& spec = rig.world.ball_spec;
  const double speed = GENERATE(0.08, 0.5, 3.0, 10.0);
  rig.add_wall({.line = {{0.0, -1.0}, {0.0, 1.0}}});
  rig.add_ball(rolling({-spec.radius - 0.003, 0.0}, {speed, 0.0}));

  for (int tick = 0; tick < 20 && rig.now().contacts.empty(); ++tick) rig.step();

  REQUIRE(rig.now().contacts.size() == 1);
  const double impact = rig.now().contacts.front().closing_speed;
  CHECK_THAT(impact, WithinAbs(speed, 0.02));
  CHECK_THAT(rig.ball().velocity.x, WithinAbs(-spec.restitution * impact, 0.005));
}

TEST_CASE("The ball's path in a tick is its start, each rebound and its end") {
  Rig rig;
  const double radius = rig.world.ball_spec.radius;
  const std::uint32_t east = rig.add_wall({.line = {{0.0, -1.0}, {0.0, 0.0}}});
  const std::uint32_t north = rig.add_wall({.line = {{-1.0, 0.0}, {0.0, 0.0}}});
  const Vec2 start{-radius - 0.02, -radius - 0.06};
  const BodyId ball = rig.add_ball(rolling(start, {6.0, 6.0}));

  rig.step();

  const std::vector<Vec2>& path = rig.now().ball_path;
  REQUIRE(path.size() == 4);
  CHECK(path[0] == start);
  CHECK(distance(path[1], {-radius, -radius - 0.04}) < 0.003);
  CHECK(distance(path[2], {-radius - 0.6 * 0.04, -radius}) < 0.003);
  CHECK(path[3] == rig.ball().position);

  const std::vector<Contact> contacts = rig.contacts(ContactKind::Wall);
  REQUIRE(contacts.size() == 2);
  CHECK((contacts[0].body == ball && contacts[0].other == east && contacts[1].other == north));

  rig.step();
  CHECK(rig.now().ball_path.size() == 2);
  CHECK(rig.now().contacts.empty());
}

TEST_CASE("At 10 m/s and more the ball passes through nothing") {
  const double speed = GENERATE(10.0, 30.0);
  const double run_up = GENERATE(range(0.3, 0.46, 0.02));  // every phase of the tick
  Rig rig(with_goals);
  rig.world.tick_rate = GENERATE(20.0, 60.0);
  Vec2 target{1.0, 0.0};

  SECTION("a wall without thickness") { rig.add_wall({.line = {{1.0, -1.0}, {1.0, 1.0}}}); }
  SECTION("the end of one") { rig.add_wall({.line = {{1.0, 0.0}, {2.0, 0.0}}}); }
  SECTION("a robot's front") {
    rig.add_robot(bundled_model("ssl"), {.position = target, .heading = pi});
  }
  SECTION("a robot's back") { rig.add_robot(bundled_model("ssl"), {.position = target}); }
  SECTION("a small obstacle") { rig.add_obstacle(0.01, {.position = target}); }
  SECTION("a goal post") { target = {with_goals.length / 2, with_goals.goal_width / 2 + 0.01}; }
  SECTION("the back of a goal") { target = {with_goals.length / 2 + with_goals.goal_depth, 0.0}; }
  SECTION("the boundary") { target = {with_goals.outer_corner().x, 2.0}; }
  rig.add_ball({.position = target - Vec2{run_up, 0.0}, .velocity = {speed, 0.0}});

  rig.run(0.1, [&] { CHECK(rig.ball().position.x < target.x); });
  CHECK(rig.ball().velocity.x < 0.0);
}

TEST_CASE("A goal's padding keeps a hard shot in the goal") {
  Rig rig(with_goals);
  rig.add_ball({.position = {4.0, 0.0}, .velocity = {3.0, 0.0}});

  rig.run(5.0);

  CHECK(rig.ball().position.x > with_goals.length / 2);
}

TEST_CASE("A ball and a robot exchange momentum as two discs do") {
  Rig rig;
  const RobotSpec spec = bundled_model("ssl");
  const BallSpec& ball = rig.world.ball_spec;
  const BodyId robot = rig.add_robot(spec, {.position = {0.15, 0.0}});
  rig.add_ball(rolling({}, {4.0, 0.0}));

  rig.step();

  const double impulse = (1 + ball.restitution) * 4.0 / (1 / ball.mass + 1 / spec.mass);
  CHECK_THAT(rig.body(robot).velocity.x, WithinRel(impulse / spec.mass, 0.01));
  CHECK_THAT(rig.ball().velocity.x, WithinRel(4.0 - impulse / ball.mass, 0.01));
}

TEST_CASE("A ball in flight meets a robot only below its top") {
  Rig rig;
  const RobotSpec spec = bundled_model("ssl");
  const double flight_time = GENERATE(range(0.5, 0.52, 0.004));  // every phase of the tick
  const double near_side = 1.0;  // where the ball's centre would touch it
  const double reach = spec.radius + rig.world.ball_spec.radius;
  rig.add_robot(spec, {.position = {near_side + reach, 0.0}});

  SECTION("over it, the ball flies as if alone") {
    const Ball chip = lob(near_side + 2 * reach, spec.height + 0.005, flight_time);
    rig.add_ball(chip);
    rig.run(2.0);
    CHECK(distance(rig.ball().position, advance(chip, rig.world.ball_spec, 2.0).position) < 1e-9);
  }
  SECTION("just below its top, the ball comes back") {
    rig.add_ball(lob(near_side, spec.height - 0.005, flight_time));
    rig.run(0.6);
    CHECK(rig.ball().velocity.x < 0.0);
  }
  SECTION("on its top, the ball bounces on") {
    rig.add_ball(lob(near_side + reach, spec.height, flight_time));
    rig.run(0.55);
    CHECK(rig.ball().motion.height > spec.height);
    CHECK(rig.ball().motion.climb > 0.0);
    CHECK(rig.contacts(ContactKind::Bodies).empty());
  }
}

TEST_CASE("A ball that lies on a robot falls when the robot drives off") {
  Rig rig;
  const RobotSpec spec = bundled_model("ssl");
  const BodyId robot = rig.add_robot(spec);
  rig.add_ball({.motion = {.height = 0.4}});

  rig.run(2.0);
  CHECK(rig.ball().motion.height == spec.height);

  rig.commands[robot].velocity = {1.0, 0.0};
  rig.run(2.0);
  CHECK(rig.ball().motion.height == 0.0);
}

TEST_CASE("A chip clears a goal's wall, but never the boundary") {
  Rig rig(with_goals);
  rig.add_ball({.position = {4.6, 1.0}, .velocity = {0.0, -1.5}, .motion = {.climb = 3.0}});
  rig.run(0.6);
  CHECK(std::abs(rig.ball().position.y) < with_goals.goal_width / 2);

  rig.field().place({.state = {.velocity = {0.0, 8.0}}, .climb = 6.0});
  rig.run(1.0);
  CHECK(rig.ball().velocity.y < 0.0);
}

}  // namespace omnipitch
