#include "omnipitch/core/math/bounds_tree.h"

#include <numeric>

namespace omnipitch {

BoundsTree::BoundsTree(std::span<const Bounds> items) : items_(items.size()) {
  constexpr std::uint32_t leaf_size = 6;

  std::iota(items_.begin(), items_.end(), 0U);
  nodes_.push_back({.item_count = static_cast<std::uint32_t>(items.size())});

  // Each node starts as a leaf. One that is too full is split at its median, and the list grows.
  for (std::size_t index = 0; index < nodes_.size(); ++index) {
    Node node = nodes_[index];
    const std::span<std::uint32_t> members = std::span(items_).subspan(node.first, node.item_count);
    for (const std::uint32_t item : members) node.bounds = node.bounds.joined(items[item]);

    if (node.item_count <= leaf_size) {
      std::ranges::sort(members);  // whichever order nth_element left them in
    } else {
      node.splits_x = node.bounds.size().x > node.bounds.size().y;
      const auto place = [&](std::uint32_t item) {
        const Vec2 centre = items[item].centre();
        return std::pair(node.splits_x ? centre.x : centre.y, item);
      };
      const std::uint32_t half = node.item_count / 2;
      std::ranges::nth_element(members, members.begin() + half, {}, place);
      node.split = static_cast<float>(place(members[half]).first);

      nodes_.push_back({.first = node.first, .item_count = half});
      nodes_.push_back({.first = node.first + half, .item_count = node.item_count - half});
      node.first = static_cast<std::uint32_t>(nodes_.size() - 2);
      node.item_count = 0;
    }
    nodes_[index] = node;
  }
}

}  // namespace omnipitch
