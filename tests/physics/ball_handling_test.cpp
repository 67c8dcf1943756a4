#include "omnipitch/core/dynamics/ball.h"
#include "physics/rig.h"
#include "support/catch.h"

namespace omnipitch {
namespace {

/// An `ssl` robot at the origin that faces +x.
struct Striker : Rig {
  RobotSpec spec = bundled_model("ssl");
  Kicker kicker = spec.kicker.value();
  BodyId robot = add_robot(spec);
  double on_front = kicker.face_distance + world.ball_spec.radius;  // m from the robot's centre

  void give_ball() { add_ball({.position = {on_front + 0.001, 0.0}}); }
  void order(const Command& command) { commands[robot] = command; }
  bool has_ball() { return onboard(robot).ball_sensor; }
};

}  // namespace

TEST_CASE_METHOD(Striker, "The front is flat: it sends a ball straight back, even off centre") {
  const double aside = GENERATE(0.0, 0.03, -0.05);
  add_ball({.position = {on_front + 0.02, aside}, .velocity = {-2.0, 0.0}});

  step();

  REQUIRE(now().ball_path.size() == 3);
  CHECK_THAT(now().ball_path[1].x, WithinAbs(on_front, 0.002));
  const double recoil = world.ball_spec.mass * (1 / spec.mass + square(aside) / spec.inertia);
  CHECK_THAT(ball().velocity.x,
             WithinAbs(2.0 * (kicker.restitution - recoil) / (1 + recoil), 0.04));
  CHECK_THAT(ball().velocity.y, WithinAbs(0.0, 0.05));
}

TEST_CASE_METHOD(Striker, "The ball sensor sees only a ball on the floor before the kicker") {
  const BodyId id = add_ball({});
  const auto senses = [&](Vec2 position, double height) {
    field().place({.id = id, .state = {.position = position}, .height = height});
    return has_ball();
  };

  CHECK(senses({on_front + 0.005, kicker.width / 2 - 0.001}, 0.0));
  CHECK_FALSE(senses({on_front + 0.005, kicker.width / 2 + 0.001}, 0.0));
  CHECK_FALSE(senses({on_front + 0.02, 0.0}, 0.0));
  CHECK_FALSE(senses({on_front, 0.0}, 0.05));
  CHECK_FALSE(senses({-0.112, 0.0}, 0.0));
}

TEST_CASE_METHOD(Striker, "A kick leaves at the commanded speed, up to the kicker's best") {
  const double asked = GENERATE(0.5, 4.0, 20.0);
  const double speed = std::min(asked, kicker.max_kick_speed);
  give_ball();
  order({.kick_speed = asked});

  step();

  CHECK_THAT(ball().velocity.x,
             WithinRel(speed - world.ball_spec.sliding_decel * world.dt(), 1e-9));
  REQUIRE(contacts(ContactKind::Kick).size() == 1);
  CHECK(contacts(ContactKind::Kick).front().closing_speed == speed);
}

TEST_CASE_METHOD(Striker, "A chip first lands v^2 sin(2 angle) / g away, beyond a robot") {
  const double speed = GENERATE(3.5, 5.5);
  const double angle = GENERATE(pi / 4, pi / 3);
  add_robot(spec, {.position = {0.6, 0.0}});
  give_ball();
  order({.kick_speed = speed, .kick_angle = angle});
  const double start = ball().position.x;

  double peak = 0.0;
  Ball flying;
  run(2.0, [&] {
    peak = std::max(peak, ball().motion.height);
    if (!ball().motion.bounced) flying = ball();
  });

  const double landing = flying.position.x + flying.velocity.x * time_to_fall(flying.motion, 0.0);
  CHECK_THAT(landing - start, WithinRel(square(speed) * std::sin(2 * angle) / gravity, 1e-9));
  CHECK_THAT(peak, WithinAbs(square(speed * std::sin(angle)) / (2 * gravity), 0.001));
}

TEST_CASE_METHOD(Striker, "The kicker fires again only when it has recharged") {
  give_ball();
  order({.kick_speed = 2.0});
  const Placement back_on_front{.id = world.ball.value(), .state = body(world.ball.value())};

  run(10 * kicker.recharge_time, [&] { field().place(back_on_front); });

  CHECK(contacts(ContactKind::Kick).size() == 10);
}

TEST_CASE_METHOD(Striker, "An armed kicker fires as a pass arrives, even from the side") {
  const Vec2 from = direction(GENERATE(0.0, 0.4, -0.75));
  const double speed = GENERATE(1.5, 3.0, 6.0);
  add_ball({.position = Vec2{on_front, 0.0} + from * 0.3, .velocity = from * -speed});
  order({.kick_speed = 5.0});

  run(0.4);

  CHECK(contacts(ContactKind::Kick).size() == 1);
  CHECK(ball().velocity.x > 3.0);
  CHECK_THAT(angle_of(ball().velocity), WithinAbs(0.0, 0.03));
}

TEST_CASE_METHOD(Striker, "A dribbler receives a pass, but not a shot") {
  const Vec2 from = direction(GENERATE(0.0, 0.5));
  const double speed = GENERATE(1.0, 4.0, 7.0);
  add_ball({.position = Vec2{on_front, 0.0} + from * 0.2, .velocity = from * -speed});
  order({.dribbler = 1.0});

  run(1.0);

  CHECK(has_ball() == (speed < kicker.max_catch_speed));
}

TEST_CASE_METHOD(Striker, "A dribbler collects a still ball at full speed") {
  add_ball({.position = {GENERATE(range(2.0, 2.05, 0.01)), 0.02}});
  order({.velocity = {3.0, 0.0}, .dribbler = 1.0});

  run(2.0);

  CHECK(has_ball());
  CHECK_THAT(ball_from(robot).y, WithinAbs(0.0, 0.001));
}

TEST_CASE_METHOD(Striker, "A held ball goes forwards, backwards, sideways and round") {
  give_ball();
  for (const Twist& motion : {Twist{{3.0, 0.0}}, Twist{{-3.0, 0.0}}, Twist{{0.0, 2.0}},
                              Twist{{}, 8.0}, Twist{{1.5, 0.0}, -5.0}, Twist{}}) {
    order({.velocity = motion.linear, .omega = motion.angular, .dribbler = 1.0});
    run(1.5, [&] { REQUIRE(distance(ball_from(robot), {on_front, 0.0}) < 0.003); });
  }
  CHECK(contacts(ContactKind::Hold).size() == now().tick);
}

TEST_CASE_METHOD(Striker, "The ball is left behind when it needs more than the dribbler's grip") {
  give_ball();
  const double power = GENERATE(0.3, 1.0);
  const double share_of_limit = GENERATE(0.85, 1.2);
  const double limit = std::sqrt(power * kicker.dribbler_grip / on_front);  // omega^2 r = grip

  for (int step = 1; step <= 100; ++step) {
    order({.omega = share_of_limit * limit * step / 100, .dribbler = power});
    run(0.05);
  }
  run(1.0);

  CHECK(has_ball() == (share_of_limit < 1.0));
}

TEST_CASE_METHOD(Striker, "Without the dribbler a robot that reverses leaves the ball") {
  give_ball();
  order({.velocity = {-1.0, 0.0}});

  run(1.0);

  CHECK(ball().position == Vec2{on_front + 0.001, 0.0});
}

TEST_CASE_METHOD(Striker, "An opponent takes a held ball") {
  give_ball();
  order({.dribbler = 1.0});

  SECTION("with its own dribbler, face to face") {
    const BodyId thief = add_robot(spec, {.position = {0.5, 0.0}, .heading = pi});
    commands[thief] = {.velocity = {-0.5, 0.0}, .dribbler = 1.0};
    run(1.0);
    commands[thief].velocity = {0.5, 0.0};
    run(1.0);
    CHECK(onboard(thief).ball_sensor);
  }
  SECTION("by knocking it off from the side") {
    const BodyId thief = add_robot(spec, {.position = {0.185, -0.6}});
    commands[thief] = {.velocity = {0.0, 2.0}};
    run(1.5);
  }
  CHECK_FALSE(has_ball());
}

TEST_CASE_METHOD(Striker, "A ball pinched against a wall stops the robot") {
  const double wall = GENERATE(range(2.0, 2.05, 0.01));
  const double radius = world.ball_spec.radius;
  add_wall({.line = {{wall, -1.0}, {wall, 1.0}}});
  add_ball({.position = {wall - GENERATE(0.0215, 0.03, 0.1), 0.0}});
  order({.velocity = {3.0, 0.0}, .dribbler = GENERATE(0.0, 1.0)});

  run(2.5, [&] {
    REQUIRE(ball().position.x < wall - radius + 0.003);
    REQUIRE(ball_from(robot).x > on_front - 0.005);
  });

  CHECK(length(body(robot).velocity) < 0.01);
}

TEST_CASE_METHOD(Striker, "A kick into a scrum throws nobody about") {
  give_ball();
  const BodyId other = add_robot(spec, {.position = {2 * on_front + 0.002, 0.0}, .heading = pi});
  order({.velocity = {0.5, 0.0}});
  commands[other] = {.velocity = {-0.5, 0.0}};
  run(0.5);

  commands[robot].kick_speed = kicker.max_kick_speed;
  const double from_momentum = world.ball_spec.mass * kicker.max_kick_speed / spec.mass;
  run(1.0, [&] { REQUIRE(length(body(other).velocity) < 2 * from_momentum); });

  CHECK_FALSE(contacts(ContactKind::Kick).empty());
}

}  // namespace omnipitch
