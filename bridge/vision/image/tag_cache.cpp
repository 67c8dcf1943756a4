#include "omnipitch/bridge/vision/image/tag_cache.h"

namespace omnipitch::bridge {

std::span<const Tag> TagCache::find(TagFamily family, double side, bool is_thorough) {
  constexpr double like_sizes = 0.4;  // the logarithm of their ratio
  for (const auto& [query, tags] : entries_) {
    if (query.family == family && query.is_thorough == is_thorough &&
        std::abs(std::log(query.side / side)) < like_sizes)
      return tags;
  }
  const TagQuery query{.family = family, .side = side, .is_thorough = is_thorough};
  return entries_.emplace_back(Entry{query, find_tags(*picture_, query)}).tags;
}

}  // namespace omnipitch::bridge
