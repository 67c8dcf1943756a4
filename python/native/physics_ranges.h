#pragma once

#include <array>
#include <functional>
#include <map>
#include <string>

#include "omnipitch/core/model/world.h"

namespace omnipitch {

/// Constants of the physics that are drawn anew for each episode, each uniformly from its range.
class PhysicsRanges {
 public:
  /// The lowest and the highest value, by a key such as "ball.rolling_decel".
  using ByKey = std::map<std::string, std::array<double, 2>>;

  /// Throws `InputError` for a key that is unknown or has no effect, or a range that is not valid.
  PhysicsRanges(const ByKey& ranges, const World& world);

  [[nodiscard]] std::size_t size() const { return entries_.size(); }
  /// Of the ranges that seem to be in another unit.
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }

  /// Puts the seed's draws into `world`, and returns them in the order of their keys.
  std::vector<double> draw(std::uint64_t seed, World& world) const;

 private:
  struct Entry {
    std::string key;
    double low = 0.0;
    double high = 0.0;
    std::function<void(World&, double)> set;
  };

  std::vector<Entry> entries_;
  std::vector<std::string> warnings_;
};

}  // namespace omnipitch
