#pragma once

#include "omnipitch/net/listener.h"

namespace omnipitch {

/// Lets clients of another protocol into a `Session`.
class Gateway {
 public:
  virtual ~Gateway() = default;

  /// Its last chance to change commands and to intervene.
  virtual void before_tick() = 0;
  virtual void after_tick() = 0;
  /// There is a new run: at tick 0, or at that of a restored state.
  virtual void after_reset() = 0;

  /// Called over and over while no tick is due to come. Returns when it wants the next call.
  virtual WallClock::time_point while_idle() = 0;
  /// Whether one of its clients has come for that seat.
  [[nodiscard]] virtual bool has_client(std::size_t seat) const = 0;
};

}  // namespace omnipitch
