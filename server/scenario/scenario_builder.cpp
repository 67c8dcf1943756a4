#include "omnipitch/server/scenario/scenario_builder.h"

#include <algorithm>

#include <fmt/core.h>

#include "omnipitch/core/text.h"
#include "omnipitch/server/scenario/robot_reader.h"

namespace omnipitch {
namespace {

constexpr std::size_t longest_name = 200;  // bytes
constexpr double wall_tolerance = 1e-3;    // m

}  // namespace

BodyId ScenarioBuilder::add_body(Body body, const BodyState& state, const Table& entry) {
  const BodyId id = scenario.world.body_count();
  if (id == max_bodies) entry.fail(fmt::format("expected at most {} bodies", max_bodies));
  if (!ids_.emplace(body.name, id).second) {
    const std::string problem =
        fmt::format("the name {} is taken; expected each body to have its own", quote(body.name));
    if (const auto name = entry.find("name")) name->fail(problem);
    entry.fail(problem);
  }
  scenario.world.bodies.push_back(std::move(body));
  scenario.start.bodies.push_back(state);
  scenario.tasks.emplace_back();
  return id;
}

BodyId ScenarioBuilder::find_body(const Value& name) const {
  const std::string wanted = name.text();
  if (const auto exact = ids_.find(wanted); exact != ids_.end()) return exact->second;
  if (const auto lower = ids_.find(lower_case(wanted)); lower != ids_.end()) return lower->second;
  name.fail(unknown_name("body", wanted, scenario.world.body_names()));
}

RobotSpec ScenarioBuilder::load_model(const std::optional<Value>& reference,
                                      std::string_view fallback) {
  const std::string key = reference ? reference->text() : std::string(fallback);
  if (!model_files_.contains(key)) {
    model_files_[key] = read_robot(reference ? reference->file(robot_files, sources)
                                             : sources.open_bundled(robot_files, fallback));
  }
  return model_files_[key];
}

std::uint32_t ScenarioBuilder::add_model(const RobotSpec& spec) {
  std::vector<RobotSpec>& models = scenario.world.models;
  const auto index = static_cast<std::uint32_t>(std::ranges::find(models, spec) - models.begin());
  if (index == models.size()) models.push_back(spec);
  return index;
}

void ScenarioBuilder::check_within_boundary(const Value& position, double radius) const {
  const Vec2 centre = position.point();
  const Vec2 room = scenario.world.pitch.outer_corner() - Vec2{radius, radius};
  if (std::abs(centre.x) > room.x + wall_tolerance ||
      std::abs(centre.y) > room.y + wall_tolerance) {
    position.fail(fmt::format("expected a place within the walls: |x| <= {:g} and |y| <= {:g}",
                              room.x, room.y));
  }
}

void ScenarioBuilder::check_clear_of_walls(const Value& position, double radius) const {
  check_within_boundary(position, radius);
  const Vec2 centre = position.point();
  for (const Wall& wall : scenario.world.walls) {
    if (wall.gap_to(centre) >= radius - wall_tolerance) continue;
    const auto [from, to] = wall.line;
    position.fail(
        fmt::format("it overlaps the wall from [{:g}, {:g}] to [{:g}, {:g}]; expected "
                    "a place at least {:g} m from it",
                    from.x, from.y, to.x, to.y, radius));
  }
}

std::string read_name(const Table& entry, std::string fallback) {
  const auto value = entry.find("name");
  if (!value) return fallback;

  std::string name = value->text();
  if (name.empty() || name.size() > longest_name || name.find('\0') != std::string::npos) {
    value->reject(fmt::format("a name of 1 to {} characters", longest_name));
  }
  return name;
}

}  // namespace omnipitch
