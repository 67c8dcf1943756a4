#pragma once

#include "conversion.h"
#include "omnipitch/agents/soccer.h"

namespace omnipitch::python {

/// What a Python coach can reach during one call. It names robots by their ids, so that whatever
/// Python keeps for longer gives an `InputError`, and never a dangling pointer.
class Touchline {
 public:
  /// Calls `coach` with a touchline, which closes when that returns. It takes Python's lock.
  static void hand_to(nb::handle coach, const soccer::Game& game, const soccer::Squad& squad);

  [[nodiscard]] const soccer::Game& game() const;
  [[nodiscard]] const soccer::Squad& squad() const;
  [[nodiscard]] const soccer::Robot& robot(BodyId id) const;
  [[nodiscard]] soccer::Player& player(BodyId id) const;

 private:
  void check_open() const;

  const soccer::Game* game_ = nullptr;  // null once it is closed
  const soccer::Squad* squad_ = nullptr;
};

}  // namespace omnipitch::python
