#include "omnipitch/server/simulation/result.h"

#include <algorithm>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "omnipitch/core/error.h"
#include "omnipitch/core/text.h"

namespace omnipitch {
namespace {

using Json = nlohmann::ordered_json;

constexpr int result_format = 1;
constexpr std::size_t most_summary_rows = 30;

Json robots_json(const RunOutcome& outcome) {
  Json robots = Json::array();
  for (BodyId id = 0; id < outcome.world.body_count(); ++id) {
    const Body& body = outcome.world.bodies[id];
    if (body.kind != BodyKind::Robot) continue;
    const Task& task = outcome.last.tasks[id];
    const Progress& progress = outcome.last.progress[id];
    const Vec2 position = outcome.last.snapshot.scene.bodies[id].position;
    robots.push_back({{"name", body.name},
                      {"has_task", task.goal || task.target},
                      {"arrived_at", progress.arrived_at ? Json(*progress.arrived_at) : Json()},
                      {"collisions", progress.collisions},
                      {"position", {position.x, position.y}},
                      {"goal", task.goal ? Json{task.goal->x, task.goal->y} : Json()}});
  }
  return robots;
}

Json event_json(const Event& event, const World& world) {
  Json json{{"t", event.time},
            {"type", name_of(event.type)},
            {"team", event.team == Team::None ? Json() : Json(name_of(event.team))}};
  if (event.robot) json["robot"] = world.bodies[*event.robot].name;
  if (event.other) json["other"] = world.bodies[*event.other].name;
  json["position"] = {event.position.x, event.position.y};
  json["value"] = event.value;
  return json;
}

Json team_json(const RunOutcome& outcome, Team team) {
  const TeamStatistics& figures = outcome.statistics->of(team);
  const TeamState& state = outcome.last.match.of(team);
  return {{"shots", figures.shots},
          {"shots_on_target", figures.shots_on_target},
          {"passes", figures.passes},
          {"passes_completed", figures.passes_completed},
          {"possession", outcome.statistics->possession_share(team)},
          {"fouls", state.fouls},
          {"yellow_cards", state.yellow_cards},
          {"red_cards", state.red_cards},
          {"shootout_goals", state.shootout_goals}};
}

std::string summarise_match(const Json& result) {
  std::string text = fmt::format("blue {} : {} yellow\n", result["score"].at("blue").get<int>(),
                                 result["score"].at("yellow").get<int>());
  const Json statistics = result.value("statistics", Json::object());
  for (const auto& [colour, team] : statistics.items()) {
    text += fmt::format("{:6}  {} shots, {} of {} passes, {:.0f}% possession, {} fouls\n", colour,
                        team.value("shots", 0), team.value("passes_completed", 0),
                        team.value("passes", 0), 100 * team.value("possession", 0.0),
                        team.value("fouls", 0));
  }
  return text;
}

std::string summarise_robots(const Json& robots) {
  std::string text;
  std::size_t rows = 0;
  for (const Json& robot : robots) {
    if (rows++ == most_summary_rows) {
      return text +
             fmt::format("and {} more; --json lists all\n", robots.size() - most_summary_rows);
    }
    std::string fate = robot.value("has_task", false) ? "did not arrive, " : "";
    if (const Json& time = robot.at("arrived_at"); !time.is_null()) {
      fate = fmt::format("arrived at {:.2f} s, ", time.get<double>());
    }
    const int collisions = robot.value("collisions", 0);
    text += fmt::format("{}: {}{} collision{}\n", printable(robot.value("name", "")), fate,
                        collisions, collisions == 1 ? "" : "s");
  }
  return text;
}

}  // namespace

RunOutcome outcome_of(const Simulation& simulation) {
  RunOutcome outcome{.world = simulation.world(),
                     .scenario = simulation.scenario().name,
                     .seed = simulation.seed(),
                     .hash = simulation.hash(),
                     .finished = simulation.finished(),
                     .events = simulation.events(),
                     .statistics = simulation.statistics(),
                     .warnings = simulation.scenario().warnings};
  simulation.describe(outcome.last, /*with_drawings=*/false);
  return outcome;
}

std::string to_json(const RunOutcome& outcome) {
  Json result{{"format", result_format},
              {"scenario", outcome.scenario},
              {"seed", outcome.seed},
              {"finished", outcome.finished},
              {"simulated_seconds", outcome.last.snapshot.scene.time},
              {"ticks", outcome.last.snapshot.tick},
              {"hash", fmt::format("{:016x}", outcome.hash)}};
  const auto is_player = [](const Body& body) { return body.team != Team::None; };
  if (outcome.statistics != nullptr || std::ranges::any_of(outcome.world.bodies, is_player)) {
    const MatchState& match = outcome.last.match;
    result["score"] = {{"blue", match.blue.goals}, {"yellow", match.yellow.goals}};
  }
  if (outcome.statistics != nullptr) {
    result["statistics"] = {{"blue", team_json(outcome, Team::Blue)},
                            {"yellow", team_json(outcome, Team::Yellow)}};
  }
  result["robots"] = robots_json(outcome);
  result["events"] = Json::array();
  for (const Event& event : outcome.events)
    result["events"].push_back(event_json(event, outcome.world));
  result["warnings"] = outcome.warnings;
  // A file's name need not be UTF-8.
  return result.dump(-1, ' ', false, Json::error_handler_t::replace);
}

std::string summarise(const std::string& json) {
  try {
    const Json result = Json::parse(json);
    return (result.contains("score") ? summarise_match(result)
                                     : summarise_robots(result.at("robots"))) +
           fmt::format("{} after {:.2f} s; seed {}, hash {}\n",
                       result.value("finished", true) ? "finished" : "stopped",
                       result.value("simulated_seconds", 0.0),
                       result.value("seed", std::uint64_t{0}), printable(result.value("hash", "")));
  } catch (const Json::exception& error) {
    throw InputError(std::string("the result is damaged: ") + error.what());
  }
}

std::string describe(const Event& event, const World& world) {
  std::string type(name_of(event.type));
  std::ranges::replace(type, '_', ' ');
  std::string line = fmt::format("{:7.1f} s  {}", event.time, type);
  if (event.team != Team::None) line += fmt::format(", {}", name_of(event.team));
  if (event.robot) line += fmt::format(" ({})", printable(world.bodies[*event.robot].name));
  return line;
}

}  // namespace omnipitch
