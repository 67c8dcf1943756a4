#include "omnipitch/agents/estimation/estimator.h"
#include "support/catch.h"
#include "support/scenarios.h"

namespace omnipitch {
namespace {

/// Robots that cross each other's paths under a camera. The first drives at the ball.
Scenario filmed_fleet(const std::string& ball = "[-1.5, 0.0]") {
  return scenario_from("ball.position = " + ball + R"(
    sensing = { mode = "camera", occlusion = true }
    obstacle = [{ position = [0.0, 2.0], velocity = [0.0, -0.5] }]
    robot = [
      { position = [-2.0, 0.0], target = "ball", planner = "pursuit" },
      { position = [2.0, 0.1], goal = [-3.0, 0.5] },
      { position = [0.1, -2.0], goal = [0.5, 2.5], planner = "orca" },
      { position = [-2.0, 2.0], goal = [2.0, -2.0] },
    ])");
}

/// The same with agents that are briefed as a client is, and so share nothing.
Scenario unshared(Scenario scenario) {
  for (SeatSetup& seat : scenario.seats) {
    seat.make = [make = seat.make](Briefing briefing) {
      briefing.common_work = nullptr;
      return make(briefing);
    };
  }
  return scenario;
}

/// Shows its agent a scene in which all bodies lie 10 cm to one side.
class Squinting final : public Agent {
 public:
  explicit Squinting(std::unique_ptr<Agent> agent) : agent_(std::move(agent)) {}

  void decide(const Observation& seen, std::span<Command> commands) override {
    Scene scene = seen.scene;
    for (BodyState& body : scene.bodies) body.position.y += 0.1;
    agent_->decide({seen.world, seen.tick, seen.time, scene, seen.neighbours, seen.own, seen.match},
                   commands);
  }

 private:
  std::unique_ptr<Agent> agent_;
};

}  // namespace

TEST_CASE("Agents that share their filters decide as they would alone") {
  Scenario scenario = filmed_fleet();
  if (GENERATE(false, true)) {
    scenario.seats[0].make = [make = scenario.seats[0].make](const Briefing& briefing) {
      return std::make_unique<Squinting>(make(briefing));
    };
  }
  CHECK(Trial(scenario, 3).run_on(4.0)->hash() == Trial(unshared(scenario), 3).run_on(4.0)->hash());
}

TEST_CASE("A sharing estimator gives what a plain one gives") {
  Trial trial(filmed_fleet());
  Estimator plain(trial->briefing(0));
  Estimator sharing(trial->briefing(0), Estimator::SharingWork{});
  for (int tick = 0; tick < 30; ++tick) {
    const Observation seen = trial->observe(0);
    const Observation& expected = plain.update(seen);
    const Observation& found = sharing.update(seen);
    for (BodyId id = 0; id < trial->world().body_count(); ++id) {
      REQUIRE(found.body(id).position == expected.body(id).position);
      REQUIRE(found.body(id).velocity == expected.body(id).velocity);
      REQUIRE(sharing.uncertainty(id).position == plain.uncertainty(id).position);
    }
    trial->step();
    plain.remember(trial->commands(0));
    sharing.remember(trial->commands(0));
  }
}

TEST_CASE("A saved state holds the shared filters once, whichever agents are left") {
  const Scenario scenario = filmed_fleet("[4.0, -2.8]");
  Trial trial(scenario, 1);
  const std::string at_start = trial->save_state();
  trial.run_on(1.0);
  const std::uint64_t after_a_second = trial->hash();
  CHECK(trial->save_state().size() < Trial(unshared(scenario), 1).run_on(1.0)->save_state().size());

  trial->remove_agent(0);
  const std::string state = trial->save_state();
  const std::uint64_t expected = trial.run_on(0.5)->hash();

  Trial other(scenario, GENERATE(1, 2));
  other.run_on(0.5)->restore_state(state);
  CHECK(other.run_on(0.5)->hash() == expected);
  other->restore_state(at_start);
  CHECK(other.run_on(1.0)->hash() == after_a_second);
}

}  // namespace omnipitch
