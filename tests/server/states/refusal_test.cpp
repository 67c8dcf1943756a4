#include "omnipitch/agents/soccer.h"
#include "omnipitch/server/simulation/saved_state.h"
#include "support/catch.h"
#include "support/files.h"
#include "support/scenarios.h"

namespace omnipitch {
namespace {

const std::string lone_robot = "[[robot]]\nposition = [-4, 0]\ngoal = [4, 0]\n";

/// As an agent's author who knew nothing of states would write it.
class Forgetful : public Agent {
 public:
  void decide(const Observation& /*seen*/, std::span<Command> commands) override {
    commands.front().velocity = {speed += 0.01, 0.0};
  }

  double speed = 0.0;  // m/s
};

class Mindful final : public Forgetful {
 public:
  void persist(Archive& archive) override { archive(speed); }
};

template <class Own>
Scenario scenario_with() {
  Scenario scenario = scenario_from(lone_robot);
  scenario.seats.front().make = [](const Briefing&) { return std::make_unique<Own>(); };
  return scenario;
}

std::string without_checksum(const std::string& state) { return state.substr(0, state.size() - 8); }

void check_refused(Trial& trial, const std::string& state, const std::string& reason) {
  const std::string before = trial->save_state();
  CHECK_THROWS_WITH(trial->restore_state(state), mentions(reason));
  CHECK((trial->save_state() == before));
}

}  // namespace

TEST_CASE("A state from another scenario is refused, and the run stays as it was") {
  Trial trial(scenario_from(lone_robot));
  trial.run(0.5);
  check_refused(trial, Trial(bundled_scenario("crossing"))->save_state(),
                "another scenario: 'crossing', and not 'test'");
  for (const char* change :
       {"max_speed = 1", "planner = 'orca'", "params = { replan_period = 1 }",
        "[[wall]]\nfrom = [0, 1]\nto = [0, 2]", "[sensing]\nmode = 'camera'"}) {
    CAPTURE(change);
    check_refused(trial, Trial(scenario_from(lone_robot + change))->save_state(),
                  "its settings, bodies or agents differ");
  }
}

TEST_CASE("A comment makes no other scenario") {
  Trial commented(scenario_from("# a comment\n" + lone_robot));
  Trial trial(scenario_from(lone_robot));
  trial->restore_state(commented.run(1.0)->save_state());
  CHECK(trial.time() == 1.0);
}

TEST_CASE("A state with any byte changed, or cut anywhere, is refused") {
  Trial trial(scenario_from(lone_robot));
  const std::string state = trial.run(0.5)->save_state();
  const std::string later = trial.run(0.5)->save_state();
  for (std::size_t at = 0; at < state.size(); ++at) {
    std::string changed = state;
    changed[at] = static_cast<char>(changed[at] ^ (1 << (at % 8)));
    CHECK_THROWS_AS(trial->restore_state(changed), InputError);
    CHECK_THROWS_AS(trial->restore_state(state.substr(0, at)), InputError);
  }
  CHECK((trial->save_state() == later));

  check_refused(trial, "", "not a saved state");
  check_refused(trial, state + '\n', "damaged or cut short");
  check_refused(trial, std::string(state).replace(8, 1, "\x02"), "has format 2");
}

TEST_CASE("A length that claims more than the state holds is refused before it is allocated") {
  Trial trial(scenario_from(lone_robot));
  const std::string state = without_checksum(trial->save_state());
  constexpr std::size_t first_length = 12;  // after the magic and the format
  for (const std::uint64_t claim : {std::uint64_t{state.size()}, 1UL << 42U, UINT64_MAX}) {
    std::string forged = state;
    std::memcpy(&forged[first_length], &claim, sizeof claim);
    check_refused(trial, seal_state(forged), "do not fit this run");
  }
}

TEST_CASE("A signature fits one key and one state, and does not hinder a restore") {
  Trial trial(scenario_from(lone_robot));
  const StateKey key{1, 2, 3};
  const std::string plain = trial.run(0.5)->save_state();
  const std::string state = sign_state(plain, key);
  CHECK(is_signed(state, key));
  CHECK(!is_signed(state, {1, 2, 4}));
  CHECK(!is_signed(plain, key));
  CHECK(!is_signed(seal_state(without_checksum(state) + '\0'), key));

  std::string renamed = without_checksum(state);
  renamed[renamed.find("one run")] = 'O';
  CHECK(!is_signed(seal_state(renamed), key));

  trial.run(0.5)->restore_state(state);
  CHECK((trial->save_state() == plain));
}

TEST_CASE("A restore that fails half way puts the run back") {
  Trial trial(bundled_scenario("ssl-b"), 1);
  Trial untouched(bundled_scenario("ssl-b"), 1);
  const std::string other = Trial(bundled_scenario("ssl-b"), GENERATE(1, 2)).run(6)->save_state();
  trial.run(5);
  check_refused(trial, seal_state(other.substr(0, other.size() - 20)), "do not fit this run");
  check_refused(trial, seal_state(without_checksum(other) + "more"), "do not fit this run");
  CHECK(trial.run(5)->hash() == untouched.run(10)->hash());
}

TEST_CASE("An agent without a persist plays, but its run is neither saved nor restored") {
  Trial forgetful(scenario_with<Forgetful>());
  Trial mindful(scenario_with<Mindful>());
  const std::string state = mindful.run(0.5)->save_state();
  forgetful.run(1.0);

  const auto reason = mentions("of 'r0' cannot be saved or restored: it does not override");
  CHECK_THROWS_WITH(forgetful->save_state(), reason);
  CHECK_THROWS_WITH(forgetful->restore_state(state), reason);

  mindful.run(1.0)->restore_state(state);
  CHECK(mindful.run(1.5)->hash() == forgetful.run(1.0)->hash());
}

TEST_CASE("A coach with data and no persist keeps its match from being saved") {
  Scenario scenario = bundled_scenario("ssl-b");
  scenario.seats.back().make = soccer::team_coached_by(
      [balls = std::vector<Vec2>()](const soccer::Game& game, const soccer::Squad&) mutable {
        balls.push_back(game.focus());
      });
  CHECK_THROWS_WITH(Trial(scenario)->save_state(), mentions("of 'yellow' cannot be saved"));
}

TEST_CASE("A state of format 1 says where it is from, and another build refuses it") {
  const std::string state = read_file(source_path("tests/released/format-1.state"));
  const StateHeader header = open_state(state).header;
  CHECK(header.program == "0.1.0");
  CHECK(header.scenario == "pursuit-line");
  CHECK(header.holder == "one run");
  Trial trial(bundled_scenario("pursuit-line"));
  check_refused(trial, state, "from another build: omnipitch '0.1.0+" + header.build);
}

}  // namespace omnipitch
