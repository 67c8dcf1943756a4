#include "physics/rig.h"
#include "support/catch.h"

namespace omnipitch {

TEST_CASE("A robot that drives into a wall at a slant slides along it, in steady contact") {
  Rig rig;
  const RobotSpec spec = bundled_model(GENERATE("ssl", "ideal", "ohio"));
  const double thickness = GENERATE(0.0, 0.2);
  const std::uint32_t wall =
      rig.add_wall({.line = {{1.0, -9.0}, {1.0, 9.0}}, .thickness = thickness});
  const BodyId robot = rig.add_robot(spec);
  rig.commands[robot] = {.velocity = {1.0, 1.0}};
  CAPTURE(spec.name);

  rig.run(2.0);

  const Contact first = rig.contacts(ContactKind::Wall).at(0);
  CHECK((first.body == robot && first.other == wall));
  CHECK_THAT(first.closing_speed, WithinRel(1.0, 0.02));
  CHECK_THAT(rig.body(robot).position.x, WithinAbs(1.0 - thickness / 2 - spec.radius, 0.002));
  CHECK(rig.body(robot).velocity.y > 0.3);
  rig.run(0.5, [&] { REQUIRE(rig.now().contacts.size() == 1); });
}

TEST_CASE("Robots that meet head on at 10 m/s each neither pass nor sink in") {
  Rig rig;
  RobotSpec spec = bundled_model("ideal");
  spec.limits.max_speed = 10.0;
  const BodyId left = rig.add_robot(spec, {.position = {-GENERATE(range(1.0, 1.33, 0.04)), 0.0}});
  const BodyId right = rig.add_robot(spec, {.position = {1.0, 0.0}});
  rig.commands[left].velocity = {10.0, 0.0};
  rig.commands[right].velocity = {-10.0, 0.0};

  rig.run(0.5, [&] {
    REQUIRE(rig.body(right).position.x - rig.body(left).position.x > 2 * spec.radius - 0.002);
  });

  const Contact crash = rig.contacts(ContactKind::Bodies).at(0);
  CHECK((crash.body == left && crash.other == right));
  CHECK_THAT(crash.closing_speed, WithinRel(20.0, 1e-3));
}

TEST_CASE("A crash keeps the robots' momentum") {
  Rig rig;
  const RobotSpec heavy = bundled_model("ssl");
  const RobotSpec light = bundled_model("robocar");
  const BodyId striker = rig.add_robot(heavy, {.velocity = {3.0, 0.0}});
  const BodyId struck = rig.add_robot(light, {.position = {0.19, 0.08}});
  rig.commands[striker].velocity = {3.0, 0.0};

  rig.step();

  const Vec2 momentum =
      rig.body(striker).velocity * heavy.mass + rig.body(struck).velocity * light.mass;
  CHECK(distance(momentum, {3.0 * heavy.mass, 0.0}) < 1e-4);
  CHECK(rig.body(struck).velocity.y > 0.5);
}

TEST_CASE("An obstacle keeps to its moves, through walls and other obstacles, and shoves robots") {
  Rig rig;
  rig.add_wall({.line = {{0.5, -1.0}, {0.5, 1.0}}});
  rig.add_obstacle(0.1, {.position = {1.0, 0.0}});
  const BodyId mover = rig.add_obstacle(0.2, {.velocity = {1.0, 0.0}});
  const BodyId robot = rig.add_robot(bundled_model("ssl"), {.position = {2.0, 0.0}});

  rig.run(3.0);

  CHECK(distance(rig.body(mover).position, {3.0, 0.0}) < 1e-12);
  CHECK_THAT(rig.body(robot).position.x, WithinAbs(3.29, 0.002));
  CHECK(rig.contacts(ContactKind::Wall).empty());
  CHECK(rig.contacts(ContactKind::Bodies).at(0).body == mover);
}

TEST_CASE("An obstacle cannot crush a robot or the ball through a wall, or shoot it away") {
  Rig rig;
  const double speed = GENERATE(0.3, 3.0);
  const Vec2 start{0.8, GENERATE(0.0, 0.001, 0.05)};
  rig.add_wall({.line = {{1.0, -9.0}, {1.0, 9.0}}});
  rig.add_obstacle(GENERATE(0.09, 0.5), {.velocity = {speed, 0.0}});
  const BodyId victim = GENERATE(true, false)
                            ? rig.add_robot(bundled_model("ssl"), {.position = start})
                            : rig.add_ball({.position = start});

  rig.run(2.0 / speed, [&] {
    REQUIRE(rig.body(victim).position.x < 1.0 - rig.world.bodies[victim].radius + 0.0021);
    REQUIRE(length(rig.body(victim).velocity) < 10.0);
  });
}

TEST_CASE("A placed body goes on from where it was put, and touches nothing on the way there") {
  Rig rig;
  rig.add_wall({.line = {{1.0, -9.0}, {1.0, 9.0}}});
  const BodyId robot =
      rig.add_robot(bundled_model(GENERATE("ssl", "ohio")), {.position = {0.8, 0.0}});
  rig.commands[robot].velocity = {1.0, 0.0};
  rig.run(1.0);

  rig.field().place(
      {.id = robot,
       .state = {.position = {2.0, 1.0}, .velocity = {1.0, 0.0}, .heading = 2.5 * pi}});
  CHECK_THAT(rig.field().sensed().bodies[robot].heading, WithinAbs(pi / 2, 1e-12));
  rig.run(1.0, [&] { REQUIRE(rig.now().contacts.empty()); });

  CHECK(distance(rig.body(robot).position, {3.0, 1.0}) < 1e-6);
}

TEST_CASE("Bodies placed on one another or in a wall come apart without flying off") {
  Rig rig;
  const RobotSpec spec = bundled_model("ssl");
  const Vec2 offset = GENERATE(Vec2{}, Vec2{0.03, 0.01}, Vec2{-0.02, 0.0});
  const BodyId first = rig.add_robot(spec);

  SECTION("two robots") {
    const BodyId second = rig.add_robot(spec, {.position = offset});
    rig.run(0.5);
    CHECK_THAT(distance(rig.body(first).position, rig.body(second).position),
               WithinAbs(0.18, 0.002));
  }
  SECTION("a robot and the ball") {
    rig.add_ball({.position = offset});
    rig.run(0.5);
    CHECK_THAT(length(rig.ball_from(first)), WithinAbs(0.102, 0.011));
  }
  SECTION("a robot and a wall") {
    const std::uint32_t wall =
        rig.add_wall({.line = {offset - Vec2{0.0, 1.0}, offset + Vec2{0.0, 1.0}}});
    rig.run(0.5);
    CHECK_THAT(rig.world.walls[wall].gap_to(rig.body(first).position), WithinAbs(0.09, 0.002));
  }
}

TEST_CASE("An absent body neither moves nor is in the way, until it is put back") {
  Rig rig;
  const RobotSpec spec = bundled_model("ssl");
  const BodyId runner = rig.add_robot(spec);
  const BodyId absent = rig.add_robot(spec, {.position = {0.19, 0.0}});
  const BodyId ball = rig.add_ball({.position = {0.5, 0.0}});
  rig.step();
  rig.field().place({.id = absent, .state = {.position = {0.19, 0.0}, .present = false}});
  rig.field().place({.id = ball, .state = {.position = {0.5, 0.0}, .present = false}});
  rig.commands[runner] = rig.commands[absent] = {.velocity = {1.0, 0.0}, .kick_speed = 3.0};

  rig.run(1.0, [&] { REQUIRE((rig.now().contacts.empty() && rig.now().ball_path.empty())); });
  CHECK(rig.body(absent).position == Vec2{0.19, 0.0});

  rig.commands[absent] = {};
  rig.field().place({.id = absent, .state = {.position = {1.5, 0.0}}});
  rig.run(1.0);
  CHECK_FALSE(rig.contacts(ContactKind::Bodies).empty());
}

}  // namespace omnipitch
