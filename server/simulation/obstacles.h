#pragma once

#include <span>

#include "omnipitch/core/model/field.h"
#include "omnipitch/server/scenario/obstacle_paths.h"

namespace omnipitch {

/// Moves every obstacle of a run by its script.
class Obstacles {
 public:
  /// Puts them into `start`, where the robots and the scattered obstacles already stand. Keeps
  /// `world` and `scripts`.
  Obstacles(const World& world, std::span<const ScriptedObstacle> scripts,
            std::span<const Task> tasks, std::uint64_t seed, Scene& start);
  Obstacles(const Obstacles&) = delete;
  Obstacles& operator=(const Obstacles&) = delete;

  /// Where each that exists is to be one tick after `now`. `commands` and `tasks` are by body.
  [[nodiscard]] std::span<const ObstacleMove> plan(const Snapshot& now,
                                                   std::span<const Command> commands,
                                                   std::span<const Task> tasks);

  /// Shifts the rest of an obstacle's path, as when an operator drags it.
  void shift(BodyId id, Vec2 offset);

  void persist(Archive& archive) {
    for (ScriptState& script : scripts_) archive(script.walk, script.offset);
    archive.pointers(active_, scripts_);
    archive.pointers(waiting_, scripts_);
  }

 private:
  struct ScriptState {
    const ScriptedObstacle* obstacle = nullptr;
    std::optional<RandomWalk> walk;
    Vec2 offset;  // m from where its script would have it

    [[nodiscard]] PathPoint point_at(double time);
  };

  void admit_waiting(double time);

  const World& world_;
  std::vector<ScriptState> scripts_;
  std::vector<ScriptState*> active_;   // those that exist
  std::vector<ScriptState*> waiting_;  // those yet to appear, the next one last
  std::vector<ObstacleMove> moves_;
};

}  // namespace omnipitch
