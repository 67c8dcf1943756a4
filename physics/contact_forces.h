#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "omnipitch/core/state/archive.h"

namespace omnipitch {

/// The forces in the last tick's contacts. Box2D starts from them, and so settles a pile of robots
/// in a few iterations. They are all that carries over from one tick's contacts to the next.
class ContactForces {
 public:
  struct Force {
    std::uint64_t pair = 0;     // the two parts that touch
    std::uint32_t feature = 0;  // Box2D's name for the corner or side at which they do
    float normal = 0.0F;        // in Box2D's units
    float tangent = 0.0F;
  };

  /// Null unless they touched in the last tick.
  [[nodiscard]] const Force* find(std::uint64_t pair) const {
    const auto found = std::ranges::lower_bound(last_, pair, {}, &Force::pair);
    return found != last_.end() && found->pair == pair ? &*found : nullptr;
  }

  /// For the next tick.
  void add(const Force& force) { next_.push_back(force); }

  void end_tick() {
    if (last_.empty() && next_.empty()) return;
    last_.swap(next_);
    next_.clear();
    if (!std::ranges::is_sorted(last_, {}, &Force::pair))
      std::ranges::sort(last_, {}, &Force::pair);
  }

  void persist(Archive& archive) { archive(last_); }

 private:
  std::vector<Force> last_;  // by rising pair
  std::vector<Force> next_;
};

}  // namespace omnipitch
