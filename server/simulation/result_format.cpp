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

std::string counted(std::uint64_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

Json json_or_null(std::optional<double> number) { return number ? Json(*number) : Json(); }
Json json_or_null(std::optional<Vec2> point) { return point ? Json{point->x, point->y} : Json(); }

Json patrol_json(const PatrolProgress& patrol) {
  return {{"points", patrol.points},
          {"points_reached", patrol.points_reached},
          {"laps", patrol.laps()}};
}

Json non_arrival_json(const NonArrival& why) {
  return {{"reason", name_of(why.reason())},
          {"distance_left", json_or_null(why.distance_left)},
          {"unreachable", json_or_null(why.unreachable)},
          {"stuck_at", why.stall ? json_or_null(why.stall->place) : Json()},
          {"stuck_since", why.stall ? Json(why.stall->since) : Json()}};
}

Json robot_json(const RobotResult& robot) {
  return {{"name", robot.name},
          {"has_task", robot.has_task},
          {"arrived_at", json_or_null(robot.progress.arrived_at)},
          {"collisions", robot.progress.collisions},
          {"position", {robot.position.x, robot.position.y}},
          {"goal", json_or_null(robot.goal)},
          {"patrol", robot.patrol ? patrol_json(*robot.patrol) : Json()},
          {"not_arrived", robot.not_arrived ? non_arrival_json(*robot.not_arrived) : Json()}};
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

/// Null where the key is missing or null.
const Json* find_value(const Json& json, const char* key) {
  const auto found = json.find(key);
  return found == json.end() || found->is_null() ? nullptr : &*found;
}

Vec2 parse_json_point(const Json& json) {
  return {json.at(0).get<double>(), json.at(1).get<double>()};
}

NonArrival parse_non_arrival(const Json& json) {
  NonArrival why{.was_stopped = json.value("reason", "") == name_of(NonArrival::Reason::Stopped)};
  if (const Json* left = find_value(json, "distance_left")) why.distance_left = left->get<double>();
  if (const Json* goal = find_value(json, "unreachable")) why.unreachable = parse_json_point(*goal);
  if (const Json* place = find_value(json, "stuck_at")) {
    why.stall = Stall{.place = parse_json_point(*place), .since = json.value("stuck_since", 0.0)};
  }
  return why;
}

RobotResult parse_robot(const Json& json) {
  RobotResult robot{.name = json.value("name", ""), .has_task = json.value("has_task", false)};
  robot.progress.collisions = json.value("collisions", 0U);
  if (const Json& time = json.at("arrived_at"); !time.is_null()) {
    robot.progress.arrived_at = time.get<double>();
  }
  if (const Json* patrol = find_value(json, "patrol")) {
    robot.patrol =
        PatrolProgress{.points = std::max(patrol->value("points", 1U), 1U),
                       .points_reached = patrol->value("points_reached", std::uint64_t{0})};
  }
  if (const Json* why = find_value(json, "not_arrived"))
    robot.not_arrived = parse_non_arrival(*why);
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
    text += fmt::format("{:6}  {}, {} of {} passes, {:.0f}% possession, {}\n", name_of(colour),
                        counted(team.shots, "shot"), team.passes_completed, team.passes,
                        100 * team.possession, counted(team.fouls, "foul"));
  }
  return text;
}

std::string arrival_summary(const RobotResult& robot) {
  const std::optional<double>& arrived_at = robot.progress.arrived_at;
  if (const auto& patrol = robot.patrol) {
    if (!arrived_at) {
      return fmt::format("no whole lap, {} of {} points, ", patrol->points_reached, patrol->points);
    }
    return fmt::format("{} ({} points), the first by {:.2f} s, ", counted(patrol->laps(), "lap"),
                       patrol->points_reached, *arrived_at);
  }
  if (arrived_at) return fmt::format("arrived at {:.2f} s, ", *arrived_at);
  return robot.has_task ? "did not arrive, " : "";
}

std::string robots_summary(std::span<const RobotResult> robots) {
  std::string text;
  for (const RobotResult& robot : robots.first(std::min(robots.size(), most_summary_rows))) {
    text += fmt::format("{}: {}{}{}\n", printable(robot.name), arrival_summary(robot),
                        counted(robot.progress.collisions, "collision"),
                        robot.not_arrived ? "; " + describe(*robot.not_arrived) : "");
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

std::string describe(const NonArrival& why) {
  if (!why.distance_left) return "it or its target is not on the field";
  if (const auto& goal = why.unreachable)
    return fmt::format("no route to ({:.2f}, {:.2f})", goal->x, goal->y);
  std::string cause = why.was_stopped ? "stopped early" : "out of time";
  if (const auto& stall = why.stall) {
    cause = fmt::format("stuck at ({:.2f}, {:.2f}) since {:.2f} s", stall->place.x, stall->place.y,
                        stall->since);
  }
  return fmt::format("{}, with {:.2f} m to go", cause, *why.distance_left);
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
