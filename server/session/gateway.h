#pragma once

namespace omnipitch {

/// Lets clients of another protocol into a `Session`.
class Gateway {
 public:
  virtual ~Gateway() = default;

  /// Its last chance to change commands and to intervene.
  virtual void before_tick() = 0;
  virtual void after_tick() = 0;
  /// There is a new run, at tick 0.
  virtual void after_reset() = 0;
};

}  // namespace omnipitch
