#include "omnipitch/server/scenario/scenario_reader.h"

#include <filesystem>

#include <fmt/core.h>

#include "omnipitch/core/dynamics/ball.h"
#include "omnipitch/core/error.h"
#include "omnipitch/server/scenario/doubts/doubts.h"
#include "omnipitch/server/scenario/realism_reader.h"
#include "omnipitch/server/scenario/sections.h"
#include "omnipitch/server/scenario/task_assignment.h"

namespace omnipitch {
namespace {

constexpr std::uint32_t scenario_format = 1;

/// A camera keeps a copy of the bodies for each tick of its delay. This many take about 170 MB.
constexpr double most_copies = 3e6;

Pitch read_field(const Value& field) {
  const Table table = field.table({"length", "width", "margin", "goal_width"});
  Pitch pitch;
  table.read("length", pitch.length, range_of(&Pitch::length));
  table.read("width", pitch.width, range_of(&Pitch::width));
  table.read("goal_width", pitch.goal_width, between(0, pitch.width, Unit::Metres));
  const double least_margin = pitch.goal_width > 0.0 ? pitch.goal_depth + 0.02 : 0.0;
  table.read("margin", pitch.end_margin, between(least_margin, 100, Unit::Metres));
  pitch.side_margin = pitch.end_margin;
  return pitch;
}

Wall read_wall(const Table& entry) {
  Wall wall;
  wall.line.from = entry.get("from", "[x, y]").point(coordinate_range);
  const Value to = entry.get("to", "[x, y]");
  wall.line.to = to.point(coordinate_range);
  if (distance(wall.line.from, wall.line.to) < shortest_wall) {
    to.fail("expected a point 1 mm or more from 'from'");
  }
  entry.read_quantities(wall);
  return wall;
}

/// The file's own choice is read even where it is overridden, since a log's replay reads it.
void read_physics(ScenarioBuilder& builder, const Table& file) {
  Sources& sources = builder.sources;
  if (const auto named = file.find("physics")) {
    builder.physics = PhysicsFile(named->file(physics_files, sources), sources);
  }
  if (const auto& asked = builder.overrides.physics) {
    builder.physics = PhysicsFile(sources.open(physics_files, *asked), sources);
  }
}

void read_pitch_and_walls(ScenarioBuilder& builder, const Table& file) {
  World& world = builder.scenario.world;
  file.allow_one_of({"map", "field"});
  file.allow_one_of({"map", "match"});
  if (file.has("match")) {
    if (const auto field = file.find("field")) {
      field->fail("a match takes its field from its rules; expected no [field] beside [match]");
    }
    read_match_pitch(builder, file);
  } else if (const auto field = file.find("field")) {
    world.pitch = read_field(*field);
  }
  builder.physics.change(world.pitch);
  world.walls = walls_of(world.pitch);
  const std::vector<Table> entries = file.tables("wall", keys_of<Wall>({"from", "to"}));
  if (entries.size() > max_walls) {
    entries[max_walls].fail(fmt::format("expected at most {} walls", max_walls));
  }
  for (const Table& entry : entries) world.walls.push_back(read_wall(entry));
  if (const auto map = file.find("map")) {
    read_map(builder, *map);
  } else {
    world.index_walls();
  }
  for (const Table& entry : entries) doubt_wall(entry, read_wall(entry), world);
}

std::optional<CameraSpec> read_sensing(ScenarioBuilder& builder, const Value& sensing) {
  const Table table =
      sensing.table(keys_of<CameraSpec>({"mode", "realism", "occlusion", "parallax"}));
  const bool is_camera =
      table.get("mode", "exact or camera").choice("mode", {"exact", "camera"}) == 1;

  const double tick_rate = builder.scenario.world.tick_rate;
  CameraSpec camera{.position_noise = 0.003,
                    .heading_noise = 0.02,
                    .delay = 0.05,
                    .frame_loss = 0.05,
                    .frame_rate = tick_rate};
  builder.physics.change(camera);
  if (const auto realism = table.find("realism")) {
    camera = camera_like(
        read_realism(realism->file(realism_files, builder.sources), builder.sources.warnings()),
        tick_rate);
  }
  table.read("frame_rate", camera.frame_rate, positive(tick_rate).in(Unit::Hertz));
  table.read("occlusion", camera.occlusion);
  table.read("parallax", camera.parallax);
  table.read_quantities(camera);
  if (!is_camera) doubt_exact_sensing(table);
  return is_camera ? std::optional(camera) : std::nullopt;
}

/// A match has a ball even without a [ball] table.
void read_ball(ScenarioBuilder& builder, const Table& file) {
  const auto section = file.find("ball");
  if (!section && !builder.scenario.match) return;

  World& world = builder.scenario.world;
  Ball ball;
  builder.physics.change(world.ball_spec);
  if (section) {
    const Table table = section->table(ball_spec_keys({"position", "velocity", "height", "climb"}));
    read_ball_spec(table, world.ball_spec);
    table.read("position", ball.position, coordinate_range);
    table.read("velocity", ball.velocity, speed_range.usually(0, 40));
    table.read("height", ball.motion.height, between(0, 100, Unit::Metres).usually(0, 10));
    table.read("climb", ball.motion.climb, speed_range.usually(0, 40));
    if (const auto position = table.find("position")) {
      // A wall may cross the centre spot, where the ball is by default. The ball then rolls off it.
      builder.check_within_boundary(*position, world.ball_spec.radius);
    }
  }
  if (world.map && world.map->is_blocked(ball.position)) {
    section->fail("expected a 'position' in the map's free space");
  }
  const double radius = world.ball_spec.radius;
  world.ball = builder.add_body(
      {.name = "ball", .kind = BodyKind::Ball, .radius = radius, .height = 2 * radius},
      {.position = ball.position, .velocity = ball.velocity},
      section ? section->open_table() : file);
  builder.scenario.start.ball_motion = struck(ball, world.ball_spec).motion;
}

void check_load(const Scenario& scenario, const Table& file) {
  const World& world = scenario.world;
  if (!world.camera) return;
  const double copies = world.camera->delay * world.tick_rate * world.body_count();
  if (copies <= most_copies) return;
  file.fail(fmt::format(
      "its camera would keep {:.0f} copies of bodies over its delay; expected at most {:.0f}",
      copies, most_copies));
}

Scenario read_sections(ScenarioBuilder builder, const Source& source, RouteCheck routes) {
  const Table file =
      parse_config(source, scenario_format, scenario_file_keys(), builder.sources.warnings());
  Scenario& scenario = builder.scenario;
  scenario.name = std::filesystem::path(source.name).stem().string();
  if (const auto duration = file.find("duration")) {
    scenario.duration = duration->number(run_durations);
  }
  if (builder.overrides.duration) scenario.duration = builder.overrides.duration;
  file.read("tick_rate", scenario.world.tick_rate, tick_rates);
  read_physics(builder, file);
  if (const auto sensing = file.find("sensing")) {
    scenario.world.camera = read_sensing(builder, *sensing);
  }

  read_pitch_and_walls(builder, file);
  read_robots(builder, file);
  if (scenario.match) read_teams(builder, file);
  read_obstacles(builder, file);
  read_tracks(builder, file);
  read_ball(builder, file);
  read_tasks(builder);
  check_load(scenario, file);
  TaskAssignment assigned = assign_tasks(scenario, 0);
  scenario.start = std::move(assigned.start);
  scenario.tasks = std::move(assigned.tasks);
  doubt_places(builder, file, routes);
  if (const auto& camera = scenario.world.camera) {
    doubt_camera(file.get("sensing", {}).open_table(), *camera, scenario.world);
  }
  check_scattering(builder);

  const Overrides& asked = builder.overrides;
  if (!scenario.match && (asked.blue || asked.yellow || asked.squad_size > 0)) {
    throw InputError(source.name +
                     " has no [match], and so no teams for --blue, --yellow or --ssl");
  }
  scenario.sources = builder.sources.opened();
  scenario.warnings = builder.sources.warnings().list();
  // Grown one by one, these may have room for twice as many.
  scenario.seats.shrink_to_fit();
  scenario.patrols.shrink_to_fit();
  scenario.world.bodies.shrink_to_fit();
  return std::move(scenario);
}

}  // namespace

std::vector<std::string> scenario_file_keys() {
  return {"duration", "tick_rate", "physics", "field", "map",   "wall",
          "robot",    "obstacle",  "tracks",  "ball",  "match", "sensing"};
}

Scenario load_scenario(std::string_view reference, const Catalog& catalog,
                       const Overrides& overrides) {
  return read_scenario(Sources().open(scenario_files, reference), catalog, overrides);
}

Scenario read_scenario(const Source& source, const Catalog& catalog, const Overrides& overrides,
                       RouteCheck routes) {
  Sources sources;
  sources.add(source);
  const Warnings warnings = sources.warnings();
  try {
    return read_sections(ScenarioBuilder(std::move(sources), &catalog, overrides), source, routes);
  } catch (const InputError& error) {
    // They often hold the cause: a map's origin in pixels puts every robot off the map.
    std::string message = error.what();
    for (const std::string& warning : warnings.list()) message += "; before that: " + warning;
    throw InputError(message);
  }
}

Scenario restore_scenario(const std::vector<Source>& sources, const Overrides& overrides,
                          std::shared_ptr<const OccupancyMap> map) {
  if (sources.empty()) throw InputError("no scenario was kept");
  ScenarioBuilder builder(Sources(sources), nullptr, overrides);
  builder.kept_map = std::move(map);
  return read_sections(std::move(builder), sources.front(), RouteCheck::No);
}

}  // namespace omnipitch
