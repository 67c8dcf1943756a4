#include "omnipitch/server/scenario/physics_file.h"

#include "omnipitch/core/text.h"
#include "omnipitch/server/scenario/doubts/doubts.h"

namespace omnipitch {
namespace {

constexpr std::uint32_t physics_format = 1;
constexpr std::size_t most_physics_files = 8;  // in a chain of bases

Table parse_physics(const Source& source, const Sources& sources) {
  return parse_config(source, physics_format, physics_file_keys(), sources.warnings());
}

}  // namespace

PhysicsFile::PhysicsFile(const Source& source, Sources& sources)
    : files_{parse_physics(source, sources)} {
  while (const auto base = files_.front().find("base")) {
    if (files_.size() == most_physics_files) {
      base->fail(concat("the bases form a loop, or a chain of more than ", most_physics_files));
    }
    files_.insert(files_.begin(), parse_physics(base->file(physics_files, sources), sources));
  }

  // A mistake shows even where the scenario has no use for that part.
  World world;
  RobotSpec robot;
  change(world.ball_spec);
  change(world.pitch);
  change(world.camera.emplace());
  change(robot.kicker.emplace());
  change_delay(robot);
  change_limits(robot);
}

void PhysicsFile::change(BallSpec& ball) const {
  for (const Table& table : sections("ball", ball_spec_keys())) read_ball_spec(table, ball);
}

void PhysicsFile::change(Pitch& pitch) const {
  for (const Table& file : files_) {
    file.read("crossbar", pitch.crossbar, range_of(&Pitch::crossbar));
  }
}

void PhysicsFile::change(CameraSpec& camera) const {
  for (const Table& file : files_) file.read("occlusion", camera.occlusion);
}

void PhysicsFile::change(Kicker& kicker) const {
  constexpr double league_radius = 0.09;  // m
  for (const Table& table : sections("kicker", keys_of<Kicker>())) {
    table.read("face_distance", kicker.face_distance, face_distances(league_radius));
    table.read("width", kicker.width, positive(2 * league_radius).in(Unit::Metres));
    table.read_quantities(kicker);
  }
}

void PhysicsFile::change_delay(RobotSpec& robot) const {
  for (const Table& file : files_) {
    file.read("command_delay", robot.command_delay, range_of(&RobotSpec::command_delay));
  }
}

void PhysicsFile::change_limits(RobotSpec& robot) const {
  for (const Table& table : sections("limits", keys_of<Limits>())) {
    Limits limits = robot.limits;
    table.read_quantities(limits);
    doubt_limits(table, RobotSpec{}.radius);
    robot.set_max_speed(limits.max_speed);
    robot.limits = limits;
  }
}

std::vector<Table> PhysicsFile::sections(std::string_view name,
                                         const std::vector<std::string>& keys) const {
  std::vector<Table> found;
  for (const Table& file : files_) {
    if (const auto section = file.find(name)) found.push_back(section->table(keys));
  }
  return found;
}

std::vector<std::string> physics_file_keys() {
  return {"base", "command_delay", "crossbar", "occlusion", "ball", "limits", "kicker"};
}

std::vector<std::string> ball_spec_keys(std::vector<std::string> others) {
  others.emplace_back("later_bounce");
  return keys_of<BallSpec>(std::move(others));
}

void read_ball_spec(const Table& table, BallSpec& ball) {
  table.read_quantities(ball);
  if (const auto later = table.find("later_bounce"))
    ball.later_bounce = later->number(bounce_range);
  doubt_ball(table, ball);
}

}  // namespace omnipitch
