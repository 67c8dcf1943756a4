#include "omnipitch/server/simulation/result.h"

#include <algorithm>

#include <fmt/core.h>

#include "omnipitch/server/scenario/scattering.h"

namespace omnipitch {
namespace {

std::vector<RobotResult> robot_results(const World& world, const Frame& last) {
  std::vector<RobotResult> robots;
  for (BodyId id = 0; id < world.body_count(); ++id) {
    if (world.bodies[id].kind != BodyKind::Robot) continue;
    robots.push_back({.name = world.bodies[id].name,
                      .has_task = last.tasks[id].goal || last.tasks[id].target,
                      .progress = last.progress[id],
                      .position = last.snapshot.scene.bodies[id].position,
                      .goal = last.tasks[id].goal});
  }
  return robots;
}

/// Adds what a frame does not tell.
void complete_robots(const Simulation& simulation, std::span<RobotResult> robots) {
  NonArrivalFinder non_arrivals(simulation);
  auto robot = robots.begin();
  for (BodyId id = 0; id < simulation.world().body_count(); ++id) {
    if (simulation.world().bodies[id].kind != BodyKind::Robot) continue;
    robot->patrol = simulation.task_tracker().patrol_of(id);
    robot->not_arrived = non_arrivals.of(id);
    ++robot;
  }
}

/// The scenario's. Its reader tried only seed 0, so another may be the first to crowd obstacles.
std::vector<std::string> warnings_of(const Simulation& simulation) {
  std::vector<std::string> warnings = simulation.scenario().warnings;
  const auto is_of_crowding = [](const std::string& warning) {
    return warning.find(crowding_advice) != std::string::npos;
  };
  if (simulation.crowded_obstacles() > 0 && std::ranges::none_of(warnings, is_of_crowding)) {
    warnings.push_back(
        fmt::format("obstacle.random: with seed {}, {} of the scattered obstacles {}",
                    simulation.seed(), simulation.crowded_obstacles(), crowding_advice));
  }
  return warnings;
}

EventResult event_result(const Event& event, const World& world) {
  EventResult result{.time = event.time,
                     .type = std::string(name_of(event.type)),
                     .team = event.team,
                     .position = event.position,
                     .value = event.value};
  if (event.robot) result.robot = world.bodies[*event.robot].name;
  if (event.other) result.other = world.bodies[*event.other].name;
  return result;
}

TeamResult team_result(const Statistics& statistics, const MatchState& match, Team team) {
  const TeamStatistics& counted = statistics.of(team);
  const TeamState& state = match.of(team);
  return {.shots = counted.shots,
          .shots_on_target = counted.shots_on_target,
          .passes = counted.passes,
          .passes_completed = counted.passes_completed,
          .possession = statistics.possession_share(team),
          .fouls = state.fouls,
          .yellow_cards = state.yellow_cards,
          .red_cards = state.red_cards,
          .shootout_goals = state.shootout_goals};
}

PerTeam<std::uint32_t> score_of(const MatchState& match) {
  return {.blue = match.blue.goals, .yellow = match.yellow.goals};
}

}  // namespace

RunResult result_of(const Simulation& simulation) {
  Frame last;
  simulation.describe(last, /*with_drawings=*/false);
  RunResult result = result_of(simulation.world(), last, simulation.events(), simulation.hash());
  result.scenario = simulation.scenario().name;
  result.seed = simulation.seed();
  result.warnings = warnings_of(simulation);
  complete_robots(simulation, result.robots);
  result.finished = simulation.finished();
  if (const Statistics* statistics = simulation.statistics()) {
    result.score = score_of(last.match);
    result.statistics = {.blue = team_result(*statistics, last.match, Team::Blue),
                         .yellow = team_result(*statistics, last.match, Team::Yellow)};
  }
  return result;
}

RunResult result_of(const World& world, const Frame& last, std::span<const Event> events,
                    std::uint64_t hash) {
  RunResult result{.simulated_seconds = last.snapshot.scene.time,
                   .ticks = last.snapshot.tick,
                   .hash = fmt::format("{:016x}", hash),
                   .robots = robot_results(world, last)};
  const auto is_player = [](const Body& body) { return body.team != Team::None; };
  if (std::ranges::any_of(world.bodies, is_player)) result.score = score_of(last.match);
  for (const Event& event : events) result.events.push_back(event_result(event, world));
  return result;
}

}  // namespace omnipitch
