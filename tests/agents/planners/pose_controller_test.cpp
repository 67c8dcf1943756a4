#include "omnipitch/agents/planners/common/pose_controller.h"

#include <array>

#include "omnipitch/agents/estimation/estimator.h"
#include "omnipitch/agents/planners/dpl/trapezoidal_profile.h"
#include "omnipitch/physics/simulated_field.h"
#include "support/bundled_model.h"
#include "support/catch.h"

namespace omnipitch {
namespace {

using Reference = std::function<BodyState(double)>;

/// From corner to corner, with a stop of `dwell` seconds at each.
Reference along_corners(const std::vector<Vec2>& corners, double dwell) {
  return [=](double time) {
    for (std::size_t leg = 1; leg < corners.size(); ++leg) {
      const Vec2 way = corners[leg] - corners[leg - 1];
      const TrapezoidalProfile profile = TrapezoidalProfile::quickest(1.0, length(way), 2.0);
      if (time < profile.duration() + dwell) {
        return BodyState{.position = corners[leg - 1] + unit(way) * profile.position_at(time),
                         .velocity = unit(way) * profile.speed_at(time)};
      }
      time -= profile.duration() + dwell;
    }
    return BodyState{.position = corners.back()};
  };
}

/// Once round a circle of 0.6 m at 1 m/s, turning with the path.
BodyState round_circle(double time) {
  constexpr double radius = 0.6;
  const TrapezoidalProfile profile = TrapezoidalProfile::quickest(1.0, 2 * pi * radius, 1.5);
  const double angle = profile.position_at(time) / radius;
  return {.position = direction(angle) * radius,
          .velocity = left_of(direction(angle)) * profile.speed_at(time),
          .heading = wrap_angle(angle),
          .omega = profile.speed_at(time) / radius};
}

struct Misses {
  double position = 0.0;  // m
  double heading = 0.0;   // rad
};

/// The most by which an `ohio` robot truly strays from the reference in eight seconds.
Misses follow_with_ohio(const Reference& reference, const std::optional<CameraSpec>& camera) {
  World world{.models = {bundled_model("ohio")}, .bodies = {{.name = "r0"}}, .camera = camera};
  const auto field = make_simulated_field(world, {.bodies = {reference(0.0)}}, 1);
  const Neighbours neighbours(world, field->sensed());
  const Briefing briefing{.world = world, .own = {{.id = 0}}};
  const MatchState no_match;
  Estimator estimator(briefing);
  PoseController controller(world.dt());

  Misses worst;
  for (std::uint64_t tick = 0; world.time_at(tick) < 8.0; ++tick) {
    const double time = world.time_at(tick);
    BodyState wanted = reference(time);
    const BodyState& truth = field->snapshot().scene.bodies[0];
    worst.position = std::max(worst.position, distance(truth.position, wanted.position));
    worst.heading = std::max(worst.heading, std::abs(wrap_angle(truth.heading - wanted.heading)));

    wanted.velocity = reference(time + world.dt()).velocity;
    wanted.omega = reference(time + world.dt()).omega;
    const Observation seen{world, tick, time, field->sensed(), neighbours, briefing.own, no_match};
    const std::array commands{controller.follow(wanted, estimator.update(seen).body(0))};
    estimator.remember(commands);
    field->step(commands, {});
  }
  return worst;
}

}  // namespace

SCENARIO("The ohio robot follows the paper's trial paths within 2 cm") {
  const auto [path, reference] = GENERATE(table<std::string, Reference>(
      {{"a line, a dwell of 2 s, and back", along_corners({{0, 0}, {1.5, 0.5}, {0, 0}}, 2.0)},
       {"a triangle", along_corners({{0, 0}, {1.5, 0}, {0.75, 1.3}, {0, 0}}, 0.0)},
       {"a circle", round_circle}}));

  GIVEN(path) {
    THEN("it does so with exact sensing") {
      const Misses worst = follow_with_ohio(reference, std::nullopt);
      CHECK(worst.position < 0.02);
      CHECK(worst.heading < 0.05);
    }
    THEN("it does so under a noisy, late camera that loses frames") {
      const CameraSpec camera{
          .position_noise = 0.003, .heading_noise = 0.02, .delay = 0.05, .frame_loss = 0.05};
      CHECK(follow_with_ohio(reference, camera).position < 0.02);
    }
  }
}

SCENARIO("The pose controller's integral cancels a steady drift, and does not wind up") {
  constexpr double dt = 0.01;
  PoseController controller(dt);
  BodyState robot;
  const auto drift_for = [&](int ticks, Vec2 drift) {
    for (int tick = 0; tick < ticks; ++tick)
      robot.position += (controller.follow({}, robot).velocity + drift) * dt;
  };

  WHEN("the floor carries the robot along at 5 cm/s") {
    drift_for(500, {0.05, 0.0});
    THEN("it ends on its spot, where a P controller would stay 8 mm off") {
      CHECK(length(robot.position) < 1e-4);
    }
  }
  WHEN("the robot is held 1 m away for a minute, and then let go") {
    robot.position = {1.0, 0.0};
    for (int tick = 0; tick < 6000; ++tick) (void)controller.follow({}, robot);
    drift_for(100, {});
    THEN("it is within 2 cm after a second") { CHECK(length(robot.position) < 0.02); }
  }
}

}  // namespace omnipitch
