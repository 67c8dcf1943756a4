#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <string>

#include "omnipitch/core/math/bounds_tree.h"

namespace omnipitch {

/// Finds the walls near a place. All copies of a world share it, and with it whatever planners
/// work out from the walls.
class WallIndex {
 public:
  explicit WallIndex(std::span<const Bounds> walls) : tree_(walls) {}

  [[nodiscard]] const BoundsTree& tree() const { return tree_; }

  /// What `make()` returns. Only the first to ask for `key` has it made; all must ask for one type.
  template <class Result, class Make>
  [[nodiscard]] std::shared_ptr<const Result> derived(const std::string& key, Make make) const {
    const std::scoped_lock lock(mutex_);
    std::shared_ptr<const void>& result = derived_[key];
    if (!result) result = std::make_shared<const Result>(make());
    return std::static_pointer_cast<const Result>(result);
  }

 private:
  BoundsTree tree_;
  mutable std::mutex mutex_;
  mutable std::map<std::string, std::shared_ptr<const void>> derived_;
};

}  // namespace omnipitch
