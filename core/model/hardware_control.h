#pragma once

#include "omnipitch/core/model/field.h"

namespace omnipitch {

/// What a server needs of a bridge beyond its Field. It lasts through resets.
class HardwareControl {
 public:
  virtual ~HardwareControl() = default;

  /// A real floor keeps to the wall clock. An emulated one moves only with the tick.
  [[nodiscard]] virtual bool is_real() const = 0;

  /// The Field of a new run, which takes the floor over. This object outlives it.
  [[nodiscard]] virtual std::unique_ptr<Field> make_field(const World& world, const Scene& start,
                                                          std::uint64_t seed) = 0;

  [[nodiscard]] virtual Arming arming() const = 0;
  /// Anything but `Armed` tells every robot to stop, at once.
  virtual void set_arming(Arming arming) = 0;

  /// Call while no tick is coming. Robots stand still, and the Field's snapshot stays up to date.
  virtual void idle() = 0;

  /// The goal marks that have been moved since the last call.
  [[nodiscard]] virtual std::vector<NewGoal> take_goals() = 0;
};

}  // namespace omnipitch
