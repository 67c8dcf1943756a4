#include <fmt/core.h>

#include "omnipitch/server/scenario/doubts/doubts.h"
#include "omnipitch/server/scenario/doubts/scale.h"
#include "omnipitch/server/scenario/obstacle_paths.h"
#include "omnipitch/server/scenario/scattering.h"
#include "omnipitch/server/scenario/sections.h"

namespace omnipitch {
namespace {

constexpr Range waypoint_times = between(-1e9, 1e9, Unit::Seconds);

void forbid(const Table& entry, std::initializer_list<std::string> keys, std::string_view motion) {
  for (const std::string& key : keys) {
    if (const auto value = entry.find(key)) {
      value->fail(fmt::format("it means nothing for {}; expected no such key", motion));
    }
  }
}

Vec2 read_start(const Table& entry) {
  return entry.get("position", "[x, y], or else waypoints, circle or random")
      .point(coordinate_range);
}

WaypointScript read_waypoints(const Value& waypoints) {
  WaypointScript script;
  for (const Value& item : waypoints.list("a list of [t, x, y]", 1)) {
    const std::vector<Value> parts = item.list("[t, x, y]", 3, 3);
    const double time = parts[0].number(waypoint_times);
    if (!script.points.empty() && time <= script.points.back().time + 1e-9) {
      parts[0].reject(fmt::format("a time after {:g}", script.points.back().time));
    }
    const double x = parts[1].number(coordinate_range);
    script.points.push_back({.time = time, .position = {x, parts[2].number(coordinate_range)}});
  }
  script.jumps = find_jumps(script.points, PathSource::Written);
  return script;
}

LineScript read_line(const Table& entry) {
  LineScript script{.start = read_start(entry)};
  entry.read("velocity", script.velocity, travel_speeds);
  if (const auto sinusoid = entry.find("sinusoid")) {
    const Table wave = sinusoid->table({"amplitude", "period"});
    const Value amplitude = wave.get("amplitude", "m to the left of the velocity, or [x, y]");
    script.amplitude = amplitude.is_number()
                           ? left_of(unit(script.velocity)) * amplitude.number(coordinate_range)
                           : amplitude.point(coordinate_range);
    script.period =
        wave.get("period", "seconds").number(between(0.01, 1e6, Unit::Seconds).usually(0, 499));
  }
  return script;
}

CircleScript read_circle(const Value& circle) {
  const Table table = circle.table({"centre", "radius", "speed", "phase"});
  CircleScript script;
  table.read("centre", script.centre, coordinate_range);
  script.radius = table.get("radius", "metres").number(between(1e-3, 1e4, Unit::Metres));
  script.speed = table.get("speed", "m/s, counter-clockwise").number(travel_speeds);
  table.read("phase", script.phase, heading_range);
  return script;
}

RandomScript read_random(const Table& entry, const Table& random, const World& world) {
  const Bounds floor =
      world.map ? world.bounds() : Bounds{-world.pitch.corner(), world.pitch.corner()};
  RandomScript script{.low = floor.low, .high = floor.high};
  random.read(
      "speed", script.speed,
      between(0, speed_range.high, Unit::MetresPerSecond).usually(0, travel_speeds.usual_high));
  if (const auto area = random.find("area")) {
    const std::vector<Value> corners = area->list("two corners, [[x, y], [x, y]]", 2, 2);
    const Vec2 one = corners[0].point(coordinate_range);
    const Vec2 other = corners[1].point(coordinate_range);
    script.low = {std::min(one.x, other.x), std::min(one.y, other.y)};
    script.high = {std::max(one.x, other.x), std::max(one.y, other.y)};
  }
  if (const auto position = entry.find("position")) {
    const Vec2 start = position->point(coordinate_range);
    if (start.x < script.low.x || start.x > script.high.x || start.y < script.low.y ||
        start.y > script.high.y) {
      position->fail("expected a place within the random area");
    }
    script.start = start;
  }
  return script;
}

SteeredScript read_steered(const ScenarioBuilder& builder, const Table& entry) {
  SteeredScript script{.start = read_start(entry)};
  entry.read(
      "max_speed", script.max_speed,
      positive(speed_range.high).in(Unit::MetresPerSecond).usually(0, travel_speeds.usual_high));
  entry.read("max_acceleration", script.max_acceleration,
             positive(1e6).in(Unit::MetresPerSecondSquared).usually(0, 100));
  if (const auto block = entry.find("block")) {
    script.blocks = builder.find_body(*block);
    if (builder.scenario.world.bodies[*script.blocks].kind != BodyKind::Robot) {
      block->reject("the name of a robot");
    }
  }
  return script;
}

Table random_table(const Value& random) { return random.table({"speed", "count", "area"}); }

Script read_script(const ScenarioBuilder& builder, const Table& entry) {
  for (const char* straight : {"velocity", "sinusoid"}) {
    entry.allow_one_of({straight, "waypoints", "circle", "random", "block", "driver"});
  }
  if (entry.has("block") || entry.has("driver")) return read_steered(builder, entry);

  forbid(entry, {"max_speed", "max_acceleration"}, "an obstacle without 'block' or 'driver'");
  if (const auto random = entry.find("random")) {
    return read_random(entry, random_table(*random), builder.scenario.world);
  }
  entry.allow_one_of({"position", "waypoints", "circle"});
  if (const auto waypoints = entry.find("waypoints")) return read_waypoints(*waypoints);
  if (const auto circle = entry.find("circle")) return read_circle(*circle);
  return read_line(entry);
}

/// The entry's name; with a `count`, that name followed by 0, 1, 2 and so on.
std::vector<std::string> read_obstacle_names(const Table& entry, std::size_t obstacles_so_far) {
  const auto random = entry.find("random");
  const auto count = random ? random_table(*random).find("count") : std::nullopt;
  if (!count) return {read_name(entry, fmt::format("o{}", obstacles_so_far))};

  forbid(entry, {"position"}, "obstacles with a count");
  const std::string stem = read_name(entry, "o");
  const std::size_t first = entry.has("name") ? 0 : obstacles_so_far;
  std::vector<std::string> names(count->whole_number(0, max_bodies));
  for (std::size_t i = 0; i < names.size(); ++i) names[i] = stem + std::to_string(first + i);
  return names;
}

/// Obstacles that a map's walls stop must start within them.
void check_start_on_map(const ScenarioBuilder& builder, const Table& entry, const Script& script) {
  const auto position = entry.find("position");
  const bool minds_walls =
      std::holds_alternative<RandomScript>(script) || std::holds_alternative<SteeredScript>(script);
  if (builder.scenario.world.map && position && minds_walls) {
    builder.check_within_boundary(*position, 0.0);
  }
}

void read_obstacle_entry(ScenarioBuilder& builder, const Table& entry) {
  Body body{.kind = BodyKind::Obstacle};
  entry.read_quantities(body);
  const Script script = read_script(builder, entry);
  ScriptedObstacle obstacle{.script = script};
  entry.read("appears", obstacle.appears, waypoint_times);
  entry.read("vanishes", obstacle.vanishes,
             {.low = std::max(obstacle.appears, 0.0),
              .high = unlimited,
              .excludes_low = true,
              .unit = Unit::Seconds});
  body.comes_and_goes = entry.has("appears") || entry.has("vanishes");
  check_start_on_map(builder, entry, script);
  doubt_obstacle(entry, builder.scenario.world, builder.own_duration());

  for (const std::string& name : read_obstacle_names(entry, builder.scenario.obstacles.size())) {
    body.name = name;
    const BodyId id = builder.add_body(body, {}, entry);
    obstacle.id = id;
    if (is_scattered(script)) builder.scatter_keys.emplace(id, *entry.find("random"));
    builder.scenario.obstacles.push_back(obstacle);
    if (const auto driver = entry.find("driver")) {
      const std::vector<std::string> drivers{std::string(human_agent), std::string(remote_agent)};
      const std::string& agent = drivers[driver->choice("driver", drivers)];
      const auto& steered = std::get<SteeredScript>(script);
      builder.scenario.seats.push_back({.seat = {.name = name, .agent = agent, .first = id},
                                        .params = {{"max_speed", steered.max_speed},
                                                   {"max_acceleration", steered.max_acceleration}},
                                        .origin = entry.origin()});
    }
  }
}

}  // namespace

void read_obstacles(ScenarioBuilder& builder, const Table& file) {
  for (const Table& entry :
       file.tables("obstacle", {"name", "radius", "height", "position", "velocity", "sinusoid",
                                "waypoints", "circle", "random", "block", "driver", "max_speed",
                                "max_acceleration", "appears", "vanishes"})) {
    read_obstacle_entry(builder, entry);
  }
}

void check_scattering(const ScenarioBuilder& builder) {
  if (builder.scatter_keys.empty()) return;
  Scene start = builder.scenario.start;
  const std::vector<BodyId> crowded =
      scatter_obstacles(builder.scenario, builder.scenario.tasks, 0, start);
  if (crowded.empty()) return;
  builder.scatter_keys.at(crowded.front())
      .warn(fmt::format("about {} of the {} scattered obstacles {}", crowded.size(),
                        builder.scatter_keys.size(), crowding_advice));
}

}  // namespace omnipitch
