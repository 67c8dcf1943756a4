// What a server must do by the clock. These rows have no yardstick but their limits.

#include <algorithm>
#include <thread>

#include <fmt/core.h>

#include "omnipitch/agents/builtin.h"
#include "omnipitch/physics/simulated_field.h"
#include "omnipitch/server/scenario/scenario_reader.h"
#include "omnipitch/server/session/session.h"
#include "support/test_client.h"
#include "workloads.h"

namespace omnipitch {
namespace {

using Milliseconds = std::chrono::duration<double, std::milli>;

/// Notes when each tick begins.
struct Stopwatch : Gateway {
  void before_tick() override { starts.push_back(WallClock::now()); }
  void after_tick() override {}
  void after_reset() override {}
  WallClock::time_point while_idle() override { return WallClock::time_point::max(); }
  [[nodiscard]] bool has_client(std::size_t /*seat*/) const override { return false; }

  std::vector<WallClock::time_point> starts;
};

void spectate(const Address& server) try {
  Connection connection(server);
  connection.greet(as_spectator);
  while (!std::holds_alternative<message::End>(*connection.receive())) {
  }
} catch (const ConnectionError&) {  // NOLINT(bugprone-empty-catch): the server has had enough
}

void run_crowd_in_real_time(benchmark::State& state) {
  const Scenario scenario =
      read_scenario({.name = "bench.toml", .text = patrol_scenario(1000)}, builtin_agents());
  Session session({.scenario = scenario, .make_field = make_simulated_field},
                  {.address = {.port = 0}});
  Stopwatch stopwatch;
  session.attach(stopwatch);
  std::vector<std::jthread> spectators(20);
  for (std::jthread& thread : spectators) thread = std::jthread(spectate, session.address());

  std::size_t counted = 0;
  session.serve([&] {
    const std::size_t ticks = stopwatch.starts.size();
    return std::exchange(counted, ticks) != ticks && !state.KeepRunning();
  });

  // Against an even 60 Hz. No tick is early, so the earliest sets the beat.
  std::vector<double> offsets;
  for (const WallClock::time_point start : stopwatch.starts) {
    const double due = 1000 * scenario.world.time_at(offsets.size());
    offsets.push_back(Milliseconds(start - stopwatch.starts.front()).count() - due);
  }
  std::ranges::sort(offsets);
  state.counters["late_ms"] = offsets[offsets.size() * 99 / 100] - offsets.front();
}

double resident_megabytes(const Process& process) {
  const std::string status = read_file(fmt::format("/proc/{}/status", process.id()));
  return std::stod(status.substr(status.find("VmRSS:") + 6)) / 1000;
}

void run_start(benchmark::State& state) {
  for ([[maybe_unused]] const auto& once : state) {
    const auto start = WallClock::now();
    const Server server({"ssl-a"});
    TestClient(server, as_spectator).await<message::Update>();
    state.counters["ready_ms"] = Milliseconds(WallClock::now() - start).count();
  }
}

void run_hour(benchmark::State& state) {
  TempFolder folder;
  const std::string long_match =
      "format = 1\nmatch = { rules = 'ssl-a', half_time = 3600, mercy_goals = 0 }";
  const Server server({folder.write("long.toml", long_match), "--paused", "--speed", "inf"});
  TestClient boss(server, as_operator);
  constexpr std::uint32_t minute = 3600;  // ticks
  boss.operate(message::Step{5 * minute});
  const double warm = resident_megabytes(server);
  for ([[maybe_unused]] const auto& each : state) boss.operate(message::Step{minute});
  state.counters["resident_mb"] = resident_megabytes(server);
  state.counters["growth_mb"] = resident_megabytes(server) - warm;
}

const Workload crowd_in_real_time{.name = "1,000 on auto, 20 spectators",
                                  .ticks = 1800,
                                  .run = run_crowd_in_real_time,
                                  .once = true};
const Workload server_start{.name = "Starting a Division A server", .ticks = 1, .run = run_start};
const Workload server_hour{
    .name = "An hour of Division A, served", .ticks = 60, .run = run_hour, .once = true};

const bool serving_rows_added = add_rows({
    {.title = "Real time, 1,000 robots: ms late, 99th percentile",
     .work = crowd_in_real_time,
     .measure = Measure::Counter,
     .target = 2,
     .counter = "late_ms"},
    {.title = "A Division A server: ms until ready",
     .work = server_start,
     .measure = Measure::Counter,
     .target = 50,
     .counter = "ready_ms"},
    {.title = "A Division A server after an hour: MB",
     .work = server_hour,
     .measure = Measure::Counter,
     .target = 30,
     .counter = "resident_mb"},
    {.title = "A Division A server after an hour: MB of growth",
     .work = server_hour,
     .measure = Measure::Counter,
     .target = 0.1,  // for the events of the match, which its result lists
     .counter = "growth_mb"},
});

}  // namespace
}  // namespace omnipitch
