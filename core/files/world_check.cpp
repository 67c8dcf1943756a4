#include "omnipitch/core/files/world_check.h"

#include "omnipitch/core/model/quantities.h"
#include "omnipitch/core/sensors/sensor_kinds.h"
#include "omnipitch/core/text.h"

namespace omnipitch {
namespace {

/// Keeps the first fault that it comes across.
class Inspection {
 public:
  void require(bool holds, const std::string& part, const std::string& problem) {
    if (!holds && !fault_) fault_ = part + " " + problem;
  }

  void check(const std::string& part, const char* name, double value, const Range& range) {
    if (fault_ || range.contains(value)) return;
    fault_ = part + " has the " + name + " " + to_text(value) + "; expected " + range.describe();
  }

  template <class Owner>
  void check(const std::string& part, const Owner& owner) {
    for (const auto& [name, member, range] : quantities_of(owner)) {
      check(part, name, owner.*member, range);
    }
  }

  [[nodiscard]] const std::optional<std::string>& fault() const { return fault_; }

 private:
  std::optional<std::string> fault_;
};

void inspect_walls(Inspection& inspection, const std::vector<Wall>& walls) {
  const auto inner = std::ranges::count(walls, WallKind::Inner, &Wall::kind);
  inspection.check("the world", "number of walls", static_cast<double>(inner),
                   {.low = 0, .high = max_walls});
  for (const Wall& wall : walls) {
    if (wall.kind == WallKind::Map) continue;
    const auto [from, to] = wall.line;
    for (const double coordinate : {from.x, from.y, to.x, to.y}) {
      inspection.check("a wall", "coordinate", coordinate, coordinate_range);
    }
    inspection.check("a wall", "length", distance(from, to), {.low = shortest_wall});
    inspection.check("a wall", wall);
  }
}

void inspect_map(Inspection& inspection, const OccupancyMap& map) {
  inspection.check("the map", "resolution", map.resolution, map_resolutions);
  inspection.check("the map", "yaw", map.yaw, {});
  const auto [low, high] = map.bounds();
  for (const double coordinate : {map.origin.x, map.origin.y, low.x, low.y, high.x, high.y}) {
    inspection.check("the map", "coordinate", coordinate, coordinate_range);
  }
}

void inspect_model(Inspection& inspection, const RobotSpec& spec) {
  const std::string model = "the model " + quote(spec.name);
  inspection.check(model, spec);
  inspection.check(model, spec.limits);
  inspection.check("a wheel of " + model, spec.wheels);
  if (!spec.is_differential()) {
    const std::vector<double>& angles = spec.wheels.angles;
    inspection.require(angles.size() >= 3 && angles.size() <= max_wheels && are_apart(angles),
                       model, "lacks 3 or 4 wheels that are 5 degrees apart");
  }
  if (spec.motors) {
    inspection.require(!spec.is_differential(), model, "has motors, but no omni wheels");
    inspection.check("a motor of " + model, *spec.motors);
  }
  if (spec.kicker) {
    inspection.check(model, "face_distance", spec.kicker->face_distance,
                     face_distances(spec.radius));
    inspection.check("the kicker of " + model, *spec.kicker);
  }
  if (!spec.footprint.empty()) {
    inspection.require(spec.footprint.size() <= max_footprint_corners &&
                           is_convex_around_origin(spec.footprint) &&
                           circumradius(spec.footprint) == spec.radius && !spec.kicker,
                       model, "has a footprint that does not fit it");
  }
  for_each_sensor_kind([&](const auto& kind) {
    const auto& fitted = spec.*kind.fitted;
    inspection.require(fitted.size() <= kind.most, model, concat("has too many ", kind.name, "s"));
    for (const auto& sensor : fitted) {
      for (const auto& setting : kind.settings) {
        inspection.check(concat("a ", kind.name, " of ", model), setting.name, setting.get(sensor),
                         setting.range);
      }
    }
  });
}

void inspect_body(Inspection& inspection, const World& world, BodyId id) {
  const Body& body = world.bodies[id];
  const std::string name = quote(body.name);
  inspection.check(name, body);
  if (id == world.ball || body.kind == BodyKind::Ball) {
    inspection.require(
        id == world.ball && body.kind == BodyKind::Ball && body.radius == world.ball_spec.radius,
        name, "is not the ball that the world describes");
  }
  if (body.kind == BodyKind::Robot) {
    inspection.require(body.model < world.models.size() && body.radius == world.spec_of(id).radius,
                       name, "has no model of its size");
  }
}

}  // namespace

std::optional<std::string> find_fault(const World& world) {
  Inspection inspection;
  inspection.check("the world", "tick_rate", world.tick_rate, tick_rates);
  inspection.check("the world", "number of bodies", world.body_count(),
                   {.low = 0, .high = max_bodies});
  if (world.map) {
    inspect_map(inspection, *world.map);
  } else {
    inspection.check("the pitch", world.pitch);
  }
  inspect_walls(inspection, world.walls);
  inspection.require(world.ball < world.body_count(), "the ball", "is no body");
  inspection.check("the ball", world.ball_spec);
  inspection.check("the ball", "later_bounce", world.ball_spec.later_bounce.value_or(0.0),
                   bounce_range);
  if (world.camera) inspection.check("the camera", *world.camera);
  for (const RobotSpec& spec : world.models) inspect_model(inspection, spec);
  for (BodyId id = 0; id < world.body_count(); ++id) inspect_body(inspection, world, id);
  return inspection.fault();
}

/// Counts no further than is needed, and stores no edge: a noisy picture may have two to a cell.
bool has_too_many_edges(const OccupancyMap& map) {
  if (2 * (map.cells.size() + map.columns + map.rows) <= max_map_edges) return false;

  // Each edge starts at a corner of the outline. Two start where free cells meet diagonally.
  std::size_t edges = 0;
  std::vector<std::uint8_t> below(map.columns + 2);
  std::vector<std::uint8_t> here(map.columns + 2);
  for (std::uint32_t row = 0; row <= map.rows && edges <= max_map_edges; ++row) {
    for (std::uint32_t column = 0; column < map.columns; ++column) {
      here[column + 1] = row < map.rows && !map.blocks(map.at(column, row)) ? 1 : 0;
    }
    for (std::uint32_t column = 0; column <= map.columns; ++column) {
      edges += std::abs(here[column] - here[column + 1] - below[column] + below[column + 1]);
    }
    below.swap(here);
  }
  return edges > max_map_edges;
}

}  // namespace omnipitch
