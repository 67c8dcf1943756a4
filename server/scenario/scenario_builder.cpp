#include "omnipitch/server/scenario/scenario_builder.h"

#include <algorithm>

#include <fmt/core.h>

#include "omnipitch/core/text.h"
#include "omnipitch/server/scenario/doubts/scale.h"
#include "omnipitch/server/scenario/robot_reader.h"

namespace omnipitch {
namespace {

constexpr std::size_t longest_name = 200;  // bytes
constexpr double wall_tolerance = 1e-3;    // m

std::optional<std::string> find_boundary_fault(const Pitch& pitch, const Disc& body) {
  const Vec2 room = pitch.outer_corner() - Vec2{body.radius, body.radius};
  if (std::abs(body.centre.x) <= room.x + wall_tolerance &&
      std::abs(body.centre.y) <= room.y + wall_tolerance) {
    return std::nullopt;
  }
  return fmt::format("expected a place within the walls: |x| <= {:g} and |y| <= {:g} m", room.x,
                     room.y);
}

std::optional<std::string> find_cell_fault(const OccupancyMap& map, Vec2 point) {
  const std::string place = describe_point(point);
  const auto cell = map.cell_at(point);
  if (!cell) {
    const auto [low, high] = map.bounds();
    return fmt::format("{} is off the map, which lies within x = {:g} to {:g} and y = {:g} to {:g}",
                       place, low.x, high.x, low.y, high.y);
  }
  if (!map.blocks(*cell)) return std::nullopt;
  if (*cell == OccupancyMap::Cell::Occupied) {
    return place + " is in an occupied cell of the map; expected a place in free space";
  }
  return place +
         R"( is in an unknown cell of the map; expected a place in free space, or unknown = "free" in [map])";
}

std::optional<std::string> find_floor_fault(const World& world, const Disc& body) {
  auto fault =
      world.map ? find_cell_fault(*world.map, body.centre) : find_boundary_fault(world.pitch, body);
  if (fault && !world.bounds().contains(body.centre)) {
    *fault += explain_outside({&body.centre, 1}, world);
  }
  return fault;
}

std::string describe_overlap(const Wall& wall, const Hull& hull) {
  const auto [from, to] = wall.line;
  const Vec2 near = nearest_point(wall.line, hull.centre);
  const std::string what =
      wall.kind == WallKind::Map
          ? fmt::format("the map's blocked space at [{:g}, {:g}]", near.x, near.y)
          : fmt::format("the wall from [{:g}, {:g}] to [{:g}, {:g}]", from.x, from.y, to.x, to.y);
  if (!hull.is_round()) {
    return fmt::format("its footprint overlaps {} by {:.3g} m; expected another place or heading",
                       what, -wall.gap_to_hull(hull));
  }
  return fmt::format("it overlaps {}; expected a place at least {:g} m from it", what, hull.radius);
}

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
                                             : sources.open_bundled(robot_files, fallback),
                                   physics, sources.warnings());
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
  if (const auto fault = find_floor_fault(scenario.world, {position.point(), radius})) {
    position.fail(*fault);
  }
}

std::optional<std::string> ScenarioBuilder::find_place_fault(const Hull& hull, double slack) const {
  auto fault = find_floor_fault(scenario.world, {hull.centre, hull.inner_radius() - slack});
  scenario.world.for_each_wall_near(hull.centre, hull.radius, [&](const Wall& wall) {
    if (!fault && wall.gap_to_hull(hull) < -slack - wall_tolerance)
      fault = describe_overlap(wall, hull);
  });
  return fault;
}

bool is_random(const Value& place) {
  if (!place.is_text()) return false;
  if (lower_case(place.text()) != "random") place.reject(R"([x, y] or "random")");
  return true;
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
