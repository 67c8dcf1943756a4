#include "omnipitch/agents/builtin.h"
#include "omnipitch/physics/simulated_field.h"
#include "omnipitch/server/scenario/scenario_reader.h"
#include "omnipitch/server/simulation/simulation.h"
#include "workloads.h"

namespace omnipitch {
namespace {

constexpr std::int64_t five_minutes = 18'000;  // ticks

std::string match_of(const std::string& rules) {
  return "format = 1\nphysics = 'measured'\nmatch = { rules = '" + rules + "' }";
}

Workload match_ticks(const std::string& name, const std::string& rules) {
  return simulation(name + ", standard against standard", five_minutes,
                    [rules] { return match_of(rules); });
}

/// Each round saves the match at the end of `match_ticks`, and restores that.
Workload save_and_restore(const std::string& name, const std::string& rules) {
  const auto run = [rules](benchmark::State& state) {
    const Scenario scenario =
        read_scenario({.name = "bench.toml", .text = match_of(rules)}, builtin_agents());
    Simulation match(scenario, 0, make_simulated_field);
    for (std::int64_t tick = 0; tick < five_minutes; ++tick) match.step();
    for ([[maybe_unused]] const auto& round : state) match.restore_state(match.save_state());
    state.counters["state_bytes"] = static_cast<double>(match.save_state().size());
  };
  return {.name = name + ", saved and restored", .ticks = 1000, .run = run};
}

const bool match_rows_added = add_rows({
    {.title = "A Division A match, referee and both teams: speed",
     .work = match_ticks("Division A", "ssl-a"),
     .yardstick = bare_box2d(),
     .target = 0.2},
    {.title = "Saving and restoring a Division A match: time",
     .work = save_and_restore("Division A", "ssl-a"),
     .yardstick = match_ticks("Division A", "ssl-a"),
     .measure = Measure::Time,
     .target = 20},
    {.title = "Saving and restoring a Division B match: time",
     .work = save_and_restore("Division B", "ssl-b"),
     .yardstick = match_ticks("Division B", "ssl-b"),
     .measure = Measure::Time,
     .target = 20},
});

}  // namespace
}  // namespace omnipitch
