#include "omnipitch/server/simulation/result_format.h"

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

Json robot_json(const RobotResult& robot) {
  const std::optional<double>& arrived_at = robot.progress.arrived_at;
  return {{"name", robot.name},
          {"has_task", robot.has_task},
          {"arrived_at", arrived_at ? Json(*arrived_at) : Json()},
          {"collisions", robot.progress.collisions},
          {"position", {robot.position.x, robot.position.y}},
          {"goal", robot.goal ? Json{robot.goal->x, robot.goal->y} : Json()}};
}

Json event_json(const EventResult& event) {
  Json json{{"t", event.time},
            {"type", event.type},
            {"team", event.team == Team::None ? Json() : Json(name_of(event.team))}};
  if (event.robot) json["robot"] = *event.robot;
  if (event.other) json["other"] = *event.other;
  json["position"] = {event.position.x, event.position.y};
  json["value"] = event.value;
  return json;
}

Json team_json(const TeamResult& team) {
  return {{"shots", team.shots},
          {"shots_on_target", team.shots_on_target},
          {"passes", team.passes},
          {"passes_completed", team.passes_completed},
          {"possession", team.possession},
          {"fouls", team.fouls},
          {"yellow_cards", team.yellow_cards},
          {"red_cards", team.red_cards},
          {"shootout_goals", team.shootout_goals}};
}

RobotResult parse_robot(const Json& json) {
  RobotResult robot{.name = json.value("name", ""), .has_task = json.value("has_task", false)};
  robot.progress.collisions = json.value("collisions", 0U);
  if (const Json& time = json.at("arrived_at"); !time.is_null()) {
    robot.progress.arrived_at = time.get<double>();
  }
  return robot;
}

TeamResult parse_team_result(const Json& json) {
  return {.shots = json.value("shots", 0U),
          .shots_on_target = json.value("shots_on_target", 0U),
          .passes = json.value("passes", 0U),
          .passes_completed = json.value("passes_completed", 0U),
          .possession = json.value("possession", 0.0),
          .fouls = json.value("fouls", 0U),
          .yellow_cards = json.value("yellow_cards", 0U),
          .red_cards = json.value("red_cards", 0U),
          .shootout_goals = json.value("shootout_goals", 0U)};
}

RunResult parse_run(const Json& json) {
  RunResult result{.scenario = json.value("scenario", ""),
                   .seed = json.value("seed", std::uint64_t{0}),
                   .finished = json.value("finished", true),
                   .simulated_seconds = json.value("simulated_seconds", 0.0),
                   .ticks = json.value("ticks", std::uint64_t{0}),
                   .hash = json.value("hash", "")};
  if (const auto score = json.find("score"); score != json.end()) {
    result.score = {.blue = score->at("blue").get<std::uint32_t>(),
                    .yellow = score->at("yellow").get<std::uint32_t>()};
  }
  if (const auto teams = json.find("statistics"); teams != json.end()) {
    result.statistics = {.blue = parse_team_result(teams->at("blue")),
                         .yellow = parse_team_result(teams->at("yellow"))};
  }
  for (const Json& robot : json.at("robots")) result.robots.push_back(parse_robot(robot));
  return result;
}

std::string match_summary(const RunResult& result) {
  std::string text = fmt::format("blue {} : {} yellow\n", result.score->blue, result.score->yellow);
  if (!result.statistics) return text;
  for (const Team colour : both_teams) {
    const TeamResult& team = (*result.statistics)[colour];
    text += fmt::format("{:6}  {} shots, {} of {} passes, {:.0f}% possession, {} fouls\n",
                        name_of(colour), team.shots, team.passes_completed, team.passes,
                        100 * team.possession, team.fouls);
  }
  return text;
}

std::string robots_summary(std::span<const RobotResult> robots) {
  std::string text;
  for (const RobotResult& robot : robots.first(std::min(robots.size(), most_summary_rows))) {
    const Progress& progress = robot.progress;
    std::string arrival = robot.has_task ? "did not arrive, " : "";
    if (progress.arrived_at) arrival = fmt::format("arrived at {:.2f} s, ", *progress.arrived_at);
    text += fmt::format("{}: {}{} collision{}\n", printable(robot.name), arrival,
                        progress.collisions, progress.collisions == 1 ? "" : "s");
  }
  if (robots.size() > most_summary_rows) {
    text += fmt::format("and {} more; --json lists all\n", robots.size() - most_summary_rows);
  }
  return text;
}

}  // namespace

std::string to_json(const RunResult& result) {
  Json json{{"format", result_format},
            {"scenario", result.scenario},
            {"seed", result.seed},
            {"finished", result.finished},
            {"simulated_seconds", result.simulated_seconds},
            {"ticks", result.ticks},
            {"hash", result.hash}};
  if (result.score) {
    json["score"] = {{"blue", result.score->blue}, {"yellow", result.score->yellow}};
  }
  if (result.statistics) {
    json["statistics"] = {{"blue", team_json(result.statistics->blue)},
                          {"yellow", team_json(result.statistics->yellow)}};
  }
  json["robots"] = Json::array();
  for (const RobotResult& robot : result.robots) json["robots"].push_back(robot_json(robot));
  json["events"] = Json::array();
  for (const EventResult& event : result.events) json["events"].push_back(event_json(event));
  json["warnings"] = result.warnings;
  // A file's name need not be UTF-8.
  return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

std::string to_summary(const RunResult& result) {
  return (result.score ? match_summary(result) : robots_summary(result.robots)) +
         fmt::format("{} after {:.2f} s; seed {}, hash {}\n",
                     result.finished ? "finished" : "stopped", result.simulated_seconds,
                     result.seed, printable(result.hash));
}

RunResult parse_result(const std::string& json) {
  try {
    return parse_run(Json::parse(json));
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
