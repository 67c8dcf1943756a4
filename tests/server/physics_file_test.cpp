#include "omnipitch/agents/builtin.h"
#include "support/catch.h"
#include "support/files.h"
#include "support/scenarios.h"

namespace omnipitch {
namespace {

/// The world of a scenario with one robot and a ball, whose physics is the file "carpet.toml".
World world_on_carpet(const std::string& carpet, const std::string& more = "") {
  TempFolder folder;
  folder.write("carpet.toml", carpet);
  folder.write("mine.toml", R"(format = 1
    radius = 0.045
    wheels.angles_degrees = [-60, 60, 180]
    kicker.dribbler_grip = 8)");
  const std::string scenario = R"(format = 1
    physics = "carpet.toml"
    robot = [{ position = [1, 0] }, { position = [2, 0], model = "mine.toml" }]
    [ball]
  )";
  return load_scenario(folder.write("run.toml", scenario + more), builtin_agents()).world;
}

}  // namespace

TEST_CASE("A physics file of format 1 reaches the ball, the goals and the robots") {
  const World world = world_on_carpet(read_file(source_path("tests/released/physics.toml")));

  CHECK(world.ball_spec.rolling_decel == 0.31);
  CHECK(world.ball_spec.rolling_drag == 0.02);
  CHECK(world.ball_spec.later_bounce == 0.4);
  CHECK(world.ball_spec.sliding_decel == 3.0);
  CHECK(world.pitch.crossbar == 0.01);
  CHECK(world.spec_of(0).command_delay == 0.05);
  CHECK(world.spec_of(0).limits.max_speed == 2.5);
  CHECK(world.spec_of(0).kicker.value().scatter == 0.04);
}

TEST_CASE("A scenario overrides its physics, which overrides its base") {
  const World world = world_on_carpet(R"(format = 1
    base = "measured"
    ball = { rolling_decel = 0.4, bounce = 0.3 })",
                                      "bounce = 0.2");

  CHECK(world.ball_spec.sliding_decel == 3.32);
  CHECK(world.ball_spec.rolling_decel == 0.4);
  CHECK(world.ball_spec.bounce == 0.2);
}

TEST_CASE("A model of the user's keeps what it states, and takes the rest from the physics") {
  const World world = world_on_carpet("format = 1\nbase = 'measured'");
  const RobotSpec& mine = world.spec_of(1);

  CHECK(world.spec_of(0).kicker.value().dribbler_grip == 3.0);
  CHECK(mine.kicker.value().dribbler_grip == 8.0);
  CHECK(mine.kicker.value().scatter == 0.0506);
  CHECK_THAT(mine.kicker.value().face_distance, WithinRel(0.0765 / 2, 1e-9));
  CHECK(mine.command_delay == 0.022);
  CHECK(mine.limits == Limits{});
}

TEST_CASE("Under measured physics robots hide the ball, unless the camera says otherwise") {
  const auto hides = [](const std::string& keys) {
    return scenario_from("sensing.mode = 'camera'\n" + keys).world.camera.value().occlusion;
  };
  CHECK(!hides(""));
  CHECK(hides("physics = 'measured'"));
  CHECK(!hides("physics = 'measured'\nsensing.occlusion = false"));
}

TEST_CASE("Ideal physics is what a file without the key gets") {
  const auto hash_of = [](Scenario scenario) { return Trial(std::move(scenario)).run(10)->hash(); };
  const std::uint64_t plain = hash_of(scenario_from("[match]"));

  CHECK(hash_of(scenario_from("physics = 'ideal'\n[match]")) == plain);
  CHECK(hash_of(bundled_scenario("ssl-b", {.physics = "ideal"})) == plain);
  CHECK(hash_of(bundled_scenario("ssl-b")) != plain);
}

TEST_CASE("A mistake in a physics file is named with its line") {
  CHECK_THROWS_WITH(scenario_from("physics = 'mesured'"), mentions("measured"));
  CHECK_THROWS_WITH(world_on_carpet("format = 1\nkicker.scatter = 2.9"),
                    mentions("carpet.toml:2") && mentions("kicker.scatter"));
  CHECK_THROWS_WITH(world_on_carpet("format = 1\nball.later_bounce = 1"), mentions("later_bounce"));
  CHECK_THROWS_WITH(world_on_carpet("format = 1\nbase = 'carpet.toml'"), mentions("loop"));
}

}  // namespace omnipitch
