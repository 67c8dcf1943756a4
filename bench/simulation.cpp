#include "omnipitch/server/simulation/simulation.h"

#include "heap.h"
#include "omnipitch/agents/builtin.h"
#include "omnipitch/physics/simulated_field.h"
#include "omnipitch/server/scenario/scenario_reader.h"
#include "workloads.h"

namespace omnipitch {

Workload simulation(std::string name, std::int64_t ticks, std::function<std::string()> write) {
  const auto run = [write = std::move(write)](benchmark::State& state) {
    const Catalog& agents = builtin_agents();
    const double heap_before = heap_bytes();
    const Scenario scenario = read_scenario({.name = "bench.toml", .text = write()}, agents);
    Simulation simulation(scenario, 0, make_simulated_field);

    const std::uint64_t allocations_before = allocation_count();
    for ([[maybe_unused]] const auto& tick : state) simulation.step();
    const auto allocations = static_cast<double>(allocation_count() - allocations_before);

    state.counters[heap_counter] = heap_bytes() - heap_before;
    state.counters["allocations"] = {allocations, benchmark::Counter::kAvgIterations};
  };
  return {.name = std::move(name), .ticks = ticks, .run = run};
}

}  // namespace omnipitch
