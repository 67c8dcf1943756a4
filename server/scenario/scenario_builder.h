#pragma once

#include <map>

#include "omnipitch/core/files/table.h"
#include "omnipitch/server/scenario/physics_file.h"
#include "omnipitch/server/scenario/scenario_reader.h"

namespace omnipitch {

/// Builds a scenario while the sections of its file are read.
class ScenarioBuilder {
 public:
  /// Without a catalog the seats stay empty, and their agents and parameters go unchecked.
  ScenarioBuilder(Sources files, const Catalog* agents, Overrides changes)
      : sources(std::move(files)), catalog(agents), overrides(std::move(changes)) {}

  /// Fails at `entry` where the name is taken or there are too many bodies.
  BodyId add_body(Body body, const BodyState& state, const Table& entry);

  /// The body that `name` names.
  [[nodiscard]] BodyId find_body(const Value& name) const;

  /// The model that `reference` names, or else the bundled one `fallback`.
  [[nodiscard]] RobotSpec load_model(const std::optional<Value>& reference,
                                     std::string_view fallback);

  /// Its index in `World::models`, which holds each distinct model once.
  std::uint32_t add_model(const RobotSpec& spec);

  /// Fails at `position` where a body of that radius would be in or beyond the boundary.
  void check_within_boundary(const Value& position, double radius) const;

  /// Why a body cannot have that outline: it is off the field, in blocked space or in a wall.
  /// An overlap of up to `slack` metres passes.
  [[nodiscard]] std::optional<std::string> find_place_fault(const Hull& hull,
                                                            double slack = 0.0) const;

  /// The duration that the file's other times are meant for: none where it is overridden.
  [[nodiscard]] std::optional<double> own_duration() const {
    return overrides.duration ? std::nullopt : scenario.duration;
  }

  /// One [[robot]], and the bodies that it made.
  struct RobotEntry {
    Table table;
    BodyId first = 0;
    BodyId count = 1;
  };

  Scenario scenario;
  Sources sources;
  const Catalog* catalog;
  Overrides overrides;
  PhysicsFile physics;
  std::shared_ptr<const OccupancyMap> kept_map;  // from a log; it stands in for the map's files
  std::vector<RobotEntry> robot_entries;
  std::map<BodyId, Value> scatter_keys;  // the `random` of each scattered obstacle

 private:
  std::map<std::string, BodyId> ids_;
  std::map<std::string, RobotSpec> model_files_;  // by reference
};

/// Whether a place is the word "random". Fails for any other text.
[[nodiscard]] bool is_random(const Value& place);

/// The entry's `name`, or `fallback`.
[[nodiscard]] std::string read_name(const Table& entry, std::string fallback);

}  // namespace omnipitch
