#include "omnipitch/server/scenario/scenario_reader.h"

#include <filesystem>

#include "omnipitch/core/error.h"
#include "omnipitch/server/scenario/sections.h"

namespace omnipitch {
namespace {

constexpr std::uint32_t scenario_format = 1;
constexpr Range share_range{.low = 0, .high = 1};

Pitch read_field(const Value& field) {
  const Table table = field.table({"length", "width", "margin", "goal_width"});
  constexpr Range side{.low = 0.1, .high = 1000};  // m
  Pitch pitch;
  table.read("length", pitch.length, side);
  table.read("width", pitch.width, side);
  table.read("goal_width", pitch.goal_width, {.low = 0, .high = pitch.width});
  const double least_margin = pitch.goal_width > 0.0 ? pitch.goal_depth + 0.02 : 0.0;
  table.read("margin", pitch.end_margin, {.low = least_margin, .high = 100});
  pitch.side_margin = pitch.end_margin;
  return pitch;
}

Wall read_wall(const Table& entry) {
  Wall wall;
  wall.line.from = entry.get("from", "[x, y]").point(coordinate_range);
  const Value to = entry.get("to", "[x, y]");
  wall.line.to = to.point(coordinate_range);
  if (distance(wall.line.from, wall.line.to) < 1e-3)
    to.fail("expected a point 1 mm or more from 'from'");
  entry.read("thickness", wall.thickness, {.low = 0, .high = 100});
  entry.read("height", wall.height, positive(unlimited));
  return wall;
}

void read_pitch_and_walls(Draft& draft, const Table& file) {
  World& world = draft.scenario.world;
  if (file.has("match")) {
    if (const auto field = file.find("field")) {
      field->fail("a match takes its field from its rules; expected no [field] beside [match]");
    }
    read_match_pitch(draft, file);
  } else if (const auto field = file.find("field")) {
    world.pitch = read_field(*field);
  }
  world.walls = walls_of(world.pitch);
  for (const Table& entry : file.tables("wall", {"from", "to", "thickness", "height"})) {
    world.walls.push_back(read_wall(entry));
  }
}

std::optional<CameraSpec> read_sensing(const Value& sensing, double tick_rate) {
  const Table table = sensing.table(
      {"mode", "position_noise", "heading_noise", "delay", "frame_loss", "frame_rate"});
  const bool is_camera =
      table.get("mode", "exact or camera").choice("mode", {"exact", "camera"}) == 1;

  CameraSpec camera{.position_noise = 0.003,
                    .heading_noise = 0.02,
                    .delay = 0.05,
                    .frame_loss = 0.05,
                    .frame_rate = tick_rate};
  table.read("position_noise", camera.position_noise, {.low = 0, .high = 1});
  table.read("heading_noise", camera.heading_noise, {.low = 0, .high = pi});
  table.read("delay", camera.delay, {.low = 0, .high = 2});
  table.read("frame_loss", camera.frame_loss, share_range);
  table.read("frame_rate", camera.frame_rate, positive(tick_rate));
  return is_camera ? std::optional(camera) : std::nullopt;
}

void read_ball_spec(const Table& table, BallSpec& spec) {
  table.read("radius", spec.radius, {.low = 0.01, .high = 0.5});
  table.read("mass", spec.mass, {.low = 0.001, .high = 100});
  table.read("sliding_decel", spec.sliding_decel, {.low = 1e-6, .high = 100});
  table.read("rolling_decel", spec.rolling_decel, {.low = 1e-6, .high = 100});
  table.read("rolling_ratio", spec.rolling_ratio, share_range);
  table.read("restitution", spec.restitution, share_range);
  table.read("bounce", spec.bounce, {.low = 0, .high = 0.95});
}

/// A match has a ball even without a [ball] table.
void read_ball(Draft& draft, const Table& file) {
  const auto section = file.find("ball");
  if (!section && !draft.scenario.match) return;

  World& world = draft.scenario.world;
  Ball ball;
  if (section) {
    const Table table = section->table({"position", "velocity", "height", "climb", "radius", "mass",
                                        "sliding_decel", "rolling_decel", "rolling_ratio",
                                        "restitution", "bounce"});
    read_ball_spec(table, world.ball_spec);
    table.read("position", ball.position, coordinate_range);
    table.read("velocity", ball.velocity, speed_range);
    table.read("height", ball.motion.height, {.low = 0, .high = 100});
    table.read("climb", ball.motion.climb, speed_range);
    if (const auto position = table.find("position")) {
      // A wall may cross the centre spot, where the ball is by default. The ball then rolls off it.
      draft.check_within_boundary(*position, world.ball_spec.radius);
    }
  }
  const double radius = world.ball_spec.radius;
  world.ball = draft.add_body(
      {.name = "ball", .kind = BodyKind::Ball, .radius = radius, .height = 2 * radius},
      {.position = ball.position, .velocity = ball.velocity},
      section ? section->open_table() : file);
  draft.scenario.start.ball_motion = struck(ball, world.ball_spec).motion;
}

Scenario read_draft(Draft draft, const Source& source) {
  const Table file = parse_config(
      source, scenario_format,
      {"duration", "tick_rate", "field", "wall", "robot", "obstacle", "ball", "match", "sensing"});
  Scenario& scenario = draft.scenario;
  scenario.name = std::filesystem::path(source.name).stem().string();
  if (const auto duration = file.find("duration")) {
    scenario.duration = duration->number(run_durations);
  }
  if (draft.overrides.duration) scenario.duration = draft.overrides.duration;
  file.read("tick_rate", scenario.world.tick_rate, {.low = 10, .high = 2000});
  if (const auto sensing = file.find("sensing")) {
    scenario.world.camera = read_sensing(*sensing, scenario.world.tick_rate);
  }

  read_pitch_and_walls(draft, file);
  read_robots(draft, file);
  if (scenario.match) read_teams(draft, file);
  read_obstacles(draft, file);
  read_ball(draft, file);
  read_tasks(draft, file);

  const Overrides& asked = draft.overrides;
  if (!scenario.match && (asked.blue || asked.yellow || asked.squad_size > 0)) {
    throw InputError(source.name +
                     " has no [match], and so no teams for --blue, --yellow or --ssl");
  }
  scenario.sources = draft.sources.opened();
  return std::move(scenario);
}

}  // namespace

Scenario load_scenario(std::string_view reference, const Catalog& catalog,
                       const Overrides& overrides) {
  return read_scenario(Sources().open(scenario_files, reference), catalog, overrides);
}

Scenario read_scenario(const Source& source, const Catalog& catalog, const Overrides& overrides) {
  Sources sources;
  sources.add(source);
  return read_draft(Draft(std::move(sources), &catalog, overrides), source);
}

Scenario restore_scenario(const std::vector<Source>& sources, const Overrides& overrides) {
  if (sources.empty()) throw InputError("no scenario was kept");
  return read_draft(Draft(Sources(sources), nullptr, overrides), sources.front());
}

}  // namespace omnipitch
