#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "omnipitch/core/math/bounds.h"

namespace omnipitch {

/// A bounding volume hierarchy over things that never move.
class BoundsTree {
 public:
  /// Each item is known by its index.
  explicit BoundsTree(std::span<const Bounds> items);

  [[nodiscard]] std::size_t size() const { return items_.size(); }

  /// Calls `visit(item)` for the items in every group that `enter(bounds)` accepts. Groups nearer
  /// to `from` tend to come first, so `enter` can grow stricter as results come in.
  template <class Enter, class Visit>
  void search(Vec2 from, Enter enter, Visit visit) const {
    std::array<std::uint32_t, max_depth> pending;  // NOLINT(*-member-init): written before read
    pending[0] = 0;
    for (std::size_t count = items_.empty() ? 0 : 1; count > 0;) {
      const Node& node = nodes_[pending[--count]];
      if (!enter(node.bounds)) continue;
      if (node.item_count > 0) {
        for (const auto item : std::span(items_).subspan(node.first, node.item_count)) visit(item);
        continue;
      }
      const bool second_is_nearer = (node.splits_x ? from.x : from.y) > node.split;
      pending[count++] = node.first + (second_is_nearer ? 0 : 1);
      pending[count++] = node.first + (second_is_nearer ? 1 : 0);
    }
  }

 private:
  static constexpr std::size_t max_depth = 40;

  struct Node {
    Bounds bounds;
    float split = 0.0F;            // m along the axis, between the two children
    std::uint32_t first = 0;       // of its two children, or of a leaf's items
    std::uint32_t item_count = 0;  // 0 unless it is a leaf
    bool splits_x = false;
  };

  std::vector<Node> nodes_;  // the root first
  std::vector<std::uint32_t> items_;
};

}  // namespace omnipitch
