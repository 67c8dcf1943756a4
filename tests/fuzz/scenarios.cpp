#include <sstream>

#include "harness.h"
#include "omnipitch/agents/builtin.h"
#include "omnipitch/core/files/decoding.h"
#include "omnipitch/server/scenario/robot_reader.h"
#include "omnipitch/server/scenario/scenario_reader.h"

namespace omnipitch::fuzz {
namespace {

void feed_scenario(Bytes input) {
  allowing<InputError>([&] {
    // As a bundled file, it can name no file on the disk.
    const Source source{.name = "bundled:fuzz", .text = decode_text(text_of(input))};
    const Scenario scenario = read_scenario(source, builtin_agents());
    if (scenario.world.bodies.size() <= 40) exercise(scenario);
  });
}

Seeds scenario_seeds() {
  Seeds seeds = bundled_texts("scenarios");
  // A match takes every key of a rules file.
  for (const std::string& rules : bundled_texts("rules")) {
    std::string& match = seeds.emplace_back();
    std::istringstream lines(rules);
    for (std::string line; std::getline(lines, line);) {
      if (line.starts_with('[')) line.insert(1, "match.");
      match += line + (line.starts_with("format") ? "\n[match]\n" : "\n");
    }
  }
  // For the code that explains a file that is not TOML.
  for (const char* slip : {"duration = 2,5", "duration = 20 s", "duration: 3", "physics = ideal",
                           "[robot]\nname = 'a\n[robot]", "[ball]\nposition = (1, 2)"}) {
    seeds.push_back(std::string("format = 1\n") + slip + "\n");
  }
  return seeds;
}

void feed_robot(Bytes input) {
  allowing<InputError>([&] {
    World world = small_match().world;
    const RobotSpec& spec = world.models[0] = read_robot({.name = "fuzz", .text = text_of(input)});
    for (BodyId robot = 0; robot < world.ball; ++robot) world.bodies[robot].radius = spec.radius;
    exercise_in(world);
  });
}

Seeds robot_seeds() { return bundled_texts("robots"); }

/// A small match, one of whose `keys` names the input.
void exercise_named(const std::string& keys, Bytes input) {
  exercise_files("match.blue_robots = 1\nmatch.yellow_robots = 1\n" + keys,
                 {{"fuzz-part.toml", text_of(input)}});
}

void feed_rules(Bytes input) { exercise_named("match.rules = 'fuzz-part.toml'", input); }

Seeds rules_seeds() { return bundled_texts("rules"); }

void feed_physics(Bytes input) {
  exercise_named("physics = 'fuzz-part.toml'\nsensing.mode = 'camera'", input);
}

Seeds physics_seeds() { return bundled_texts("physics"); }

void feed_realism(Bytes input) {
  exercise_named("sensing = { mode = 'camera', realism = 'fuzz-part.toml' }", input);
}

Seeds realism_seeds() { return bundled_texts("realism"); }

}  // namespace

std::vector<Target> scenario_targets() {
  return {{"scenario", feed_scenario, scenario_seeds},
          {"robot", feed_robot, robot_seeds},
          {"rules", feed_rules, rules_seeds},
          {"physics", feed_physics, physics_seeds},
          {"realism", feed_realism, realism_seeds}};
}

}  // namespace omnipitch::fuzz
