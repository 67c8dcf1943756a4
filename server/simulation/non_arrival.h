#pragma once

#include <optional>
#include <string_view>

#include "omnipitch/server/scenario/reachability.h"
#include "omnipitch/server/simulation/simulation.h"

namespace omnipitch {

/// Why a robot with a task has not arrived.
struct NonArrival {
  /// Where several hold, the first counts. `Absent`: the robot or its target is not on the field.
  enum class Reason : std::uint8_t { Absent, NoRoute, Stuck, Stopped, OutOfTime };

  std::optional<Vec2> unreachable;  // m: a goal, or the target's place, that no route leads to
  std::optional<Stall> stall;
  std::optional<double> distance_left;  // m in a straight line; nothing if either end is absent
  bool was_stopped = false;             // the run ended early

  [[nodiscard]] Reason reason() const;
};

/// "no_route" and so on.
[[nodiscard]] std::string_view name_of(NonArrival::Reason reason);

/// Looks into a run as it stands. Until a robot has failed to arrive, it does no work.
class NonArrivalFinder {
 public:
  /// Keeps the reference. The run must not go on meanwhile.
  explicit NonArrivalFinder(const Simulation& simulation) : simulation_(simulation) {}

  /// Nothing for a robot that has arrived, or has no task.
  [[nodiscard]] std::optional<NonArrival> of(BodyId robot);

 private:
  [[nodiscard]] std::optional<Vec2> find_unreachable(BodyId robot, const Task& task);

  const Simulation& simulation_;
  std::optional<Reachability> reachability_;
};

}  // namespace omnipitch
