#pragma once

#include <span>

#include "omnipitch/bridge/vision/opencv/tags.h"

namespace omnipitch::bridge {

/// The tags in one picture. It is searched once for each family, however many robots ask.
class TagCache {
 public:
  /// The picture must last while `find` is used.
  void set_picture(const Picture& picture) {
    picture_ = &picture;
    entries_.clear();
    ++pictures_;
  }

  /// They last until the next call. `side` is roughly a tag's, in pixels.
  [[nodiscard]] std::span<const Tag> find(TagFamily family, double side, bool is_thorough);

  /// In a stream there is no time to search all of each picture thoroughly.
  [[nodiscard]] bool is_first_picture() const { return pictures_ == 1; }

 private:
  struct Entry {
    TagQuery query;
    std::vector<Tag> tags;
  };

  const Picture* picture_ = nullptr;
  std::uint64_t pictures_ = 0;
  std::vector<Entry> entries_;
};

}  // namespace omnipitch::bridge
