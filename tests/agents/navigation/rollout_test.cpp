#include "omnipitch/agents/navigation/local/rollout.h"

#include "omnipitch/agents/navigation/local/motion_history.h"
#include "omnipitch/core/dynamics/drive_model.h"
#include "omnipitch/core/math/random.h"
#include "support/bundled_model.h"
#include "support/catch.h"

namespace omnipitch::navigation {

TEST_CASE("A rollout goes where the drive model takes a robot that is given its commands") {
  const std::string model = GENERATE("ssl", "ohio", "robocar", "ideal");
  const World world{.tick_rate = 200, .models = {bundled_model(model)}, .bodies = {Body{}}};
  const Mobility mobility = mobility_of(world, 0);
  const DriveModel drive(world.models.front());
  const std::array goal{Vec2{20, 0}};
  constexpr std::size_t half_way = 6;

  const double seconds = step_ends[half_way] * mobility.horizon;

  Random random(2);
  for (int round = 0; round < 20; ++round) {
    BodyState robot{.heading = random.uniform(-pi, pi)};
    robot.velocity = direction(robot.heading) * random.uniform(0, mobility.speed);
    const Manoeuvre dodge{random.any_direction() * mobility.speed, mobility.horizon};
    const LocalPath path = make_local_path({}, goal, mobility, unlimited);
    const Vec2 foreseen =
        Rollout(mobility, robot, path, 0.0).play(Batch{dodge})[0].path[half_way].at(0);

    for (std::uint64_t tick = 0; world.time_at(tick) < seconds; ++tick) {
      robot = drive.advance(robot, Rollout(mobility, robot, path, 0.0).command(dodge), world.dt());
    }

    CAPTURE(model, round);
    const double share_of_reach = distance(foreseen, robot.position) / (mobility.speed * seconds);
    CHECK(share_of_reach < (mobility.differential ? 0.15 : 0.05));
  }
}

TEST_CASE("A body on a circle is seen to turn at its speed over the radius") {
  const double rate = GENERATE(-2.0, 0.7);
  MotionHistory history;
  double seen = 0.0;
  for (int tick = 0; tick < 30; ++tick) {
    seen = history.observe(7, direction(rate * tick / 60) * 1.5, tick / 60.0).turn_rate;
  }
  CHECK_THAT(seen, WithinRel(rate, 0.01));
}

TEST_CASE("One sharp corner is not taken for a turn that goes on") {
  MotionHistory history;
  for (int tick = 0; tick < 60; ++tick) {
    CHECK(history.observe(7, tick < 30 ? Vec2{1, 0} : Vec2{0, 1}, tick / 60.0).turn_rate == 0.0);
  }
}

}  // namespace omnipitch::navigation
