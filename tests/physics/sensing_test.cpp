#include <set>

#include "physics/rig.h"
#include "support/catch.h"

namespace omnipitch {
namespace {

constexpr std::size_t left_sonar = 0;
constexpr std::size_t front_sonar = 1;
constexpr std::size_t right_sonar = 2;

/// A robot that moves at 1 m/s along x, so that its position tells the time.
struct Filmed : Rig {
  explicit Filmed(const CameraSpec& camera, std::uint64_t seed = 0) : Rig(open_floor, seed) {
    world.camera = camera;
    commands[robot].velocity = {1.0, 0.0};
  }
  const Scene& picture() { return field().sensed(); }

  BodyId robot = add_robot(bundled_model("ideal"));
};

}  // namespace

TEST_CASE("A camera shows the poses of its delay ago, and no velocity or height") {
  Filmed rig({.delay = 0.1});
  rig.add_ball({.position = {0.0, 1.0}, .motion = {.climb = 6.0}});

  rig.run(0.05);
  CHECK(rig.picture().time == 0.0);
  rig.run(0.95);

  CHECK_THAT(rig.picture().time, WithinAbs(0.9, 1e-12));
  CHECK_THAT(rig.picture().bodies[rig.robot].position.x, WithinAbs(0.9, 1e-12));
  CHECK(rig.picture().bodies[rig.robot].velocity == Vec2{});
  CHECK(rig.picture().ball_motion.height == 0.0);
}

TEST_CASE("A camera's errors are unbiased, independent and of the stated size") {
  const CameraSpec camera{.position_noise = 0.003, .heading_noise = 0.02};
  Filmed rig(camera);
  Vec2 mean;
  Vec2 variance;
  double covariance = 0.0;
  double heading_variance = 0.0;
  const double frames = 40.0 * camera.frame_rate;

  rig.run(40.0, [&] {
    const BodyState& seen = rig.picture().bodies[rig.robot];
    const Vec2 error = (seen.position - rig.body(rig.robot).position) / camera.position_noise;
    mean += error / frames;
    variance += Vec2{square(error.x), square(error.y)} / frames;
    covariance += error.x * error.y / frames;
    heading_variance += square(seen.heading / camera.heading_noise) / frames;
  });

  const double four_errors = 4 / std::sqrt(frames);
  CHECK(length(mean) < four_errors);
  CHECK(std::abs(covariance) < four_errors);
  for (const double found : {variance.x, variance.y, heading_variance}) {
    CHECK_THAT(found, WithinAbs(1.0, std::sqrt(2.0) * four_errors));
  }
}

TEST_CASE("Frames come at the camera's rate, less those that are lost") {
  const CameraSpec camera{.frame_loss = GENERATE(0.0, 0.3), .frame_rate = GENERATE(25.0, 60.0)};
  Filmed rig(camera);
  std::set<double> stamps;

  rig.run(40.0, [&] { stamps.insert(rig.picture().time); });

  stamps.erase(0.0);
  const double frames = 40.0 * camera.frame_rate;
  const double deviation = std::sqrt(frames * camera.frame_loss * (1 - camera.frame_loss));
  CHECK_THAT(static_cast<double>(stamps.size()),
             WithinAbs(frames * (1 - camera.frame_loss), 4 * deviation));
}

TEST_CASE("The seed fixes the camera's noise") {
  const auto seen_with = [](std::uint64_t seed) {
    Filmed rig({.position_noise = 0.01}, seed);
    rig.run(0.5);
    return rig.picture().bodies[rig.robot].position;
  };

  CHECK(seen_with(1) == seen_with(1));
  CHECK(seen_with(1) != seen_with(2));
}

TEST_CASE("A sonar reads the nearest echo within its beam, from the hull") {
  Rig rig;
  const RobotSpec spec = bundled_model("robocar");
  const Sonar& side = spec.sonars[left_sonar];
  const BodyId robot = rig.add_robot(spec);

  SECTION("a wall: squarely ahead, and along the inner edge of each side beam") {
    rig.add_wall({.line = {{1.0, -5.0}, {1.0, 5.0}}, .thickness = 0.2});
    const std::vector<double> ranges = rig.onboard(robot).sonars;
    const double slant =
        (0.9 - spec.radius * std::cos(side.angle)) / std::cos(side.angle - side.beam / 2);
    CHECK_THAT(ranges[front_sonar], WithinAbs(0.9 - spec.radius, 1e-12));
    CHECK_THAT(ranges[left_sonar], WithinAbs(slant, 1e-12));
    CHECK_THAT(ranges[right_sonar], WithinAbs(slant, 1e-12));
  }
  SECTION("a thin pole off its axis, but not the ball or an absent robot") {
    rig.add_obstacle(0.005, {.position = Vec2{spec.radius, 0.0} + direction(0.25) * 1.9});
    rig.add_ball({.position = {0.5, 0.0}});
    rig.add_robot(spec, {.position = {1.0, 0.0}, .present = false});
    const std::vector<double> ranges = rig.onboard(robot).sonars;
    CHECK_THAT(ranges[front_sonar], WithinAbs(1.895, 1e-12));
    CHECK(ranges[left_sonar] == side.range);
  }
  SECTION("zero while it presses on a wall without thickness") {
    rig.add_wall({.line = {{0.3, -5.0}, {0.3, 5.0}}});
    rig.commands[robot].velocity = {0.5, 0.0};
    rig.run(2.0);
    CHECK(rig.onboard(robot).sonars[front_sonar] == 0.0);
  }
}

}  // namespace omnipitch
