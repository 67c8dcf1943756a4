#pragma once

#include <functional>
#include <memory>
#include <span>

#include "omnipitch/core/error.h"
#include "omnipitch/core/model/command.h"
#include "omnipitch/core/model/intervention.h"
#include "omnipitch/core/model/observation.h"

namespace omnipitch {

class Archive;

/// Where an obstacle is to be at the end of a tick.
struct ObstacleMove {
  BodyId id = 0;
  Vec2 position;                // m
  Vec2 velocity;                // m/s
  std::optional<bool> present;  // only as it appears, jumps or vanishes: it then pushes nothing
};

/// A floor with bodies on it, simulated or real. The tick cannot tell which.
class Field {
 public:
  virtual ~Field() = default;

  /// The truth, or the best knowledge of it.
  [[nodiscard]] virtual const Snapshot& snapshot() const = 0;

  /// What the agents get to see. It stays at one address, and changes with `step` and `place`.
  [[nodiscard]] virtual const Scene& sensed() const = 0;

  virtual void read_onboard(BodyId robot, Onboard& readings) const = 0;

  /// Advances one tick. `commands` has an entry for each body, and only the robots' are read.
  virtual void step(std::span<const Command> commands, std::span<const ObstacleMove> obstacles) = 0;

  virtual void place(const Placement& placement) = 0;

  /// A hint that it will soon be stepped: see core/prefetch.h.
  virtual void prefetch() const {}

  /// Saves or loads, between two ticks, all that later ticks depend on: see `Archive`.
  virtual void persist(Archive& /*archive*/) {
    throw InputError("only a simulated field has a state that can be saved or restored");
  }
};

/// Builds a Field with its bodies as in `start`. The world outlives it.
using FieldFactory =
    std::function<std::unique_ptr<Field>(const World&, const Scene& start, std::uint64_t seed)>;

}  // namespace omnipitch
