#pragma once

#include <cstdint>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

namespace omnipitch::web {

/// Messages from one thread for any number of readers, each at its own pace. The writer never waits
/// for a reader, and keeps nothing for one: a reader that falls behind skips updates.
class Broadcast {
 public:
  struct Message {
    std::shared_ptr<const std::string> bytes;  // null for no message
    bool is_binary = false;
    bool is_last = false;
  };
  /// How far one reader has come.
  struct Cursor {
    std::uint64_t opening = 0;
    std::size_t appended = 0;
    std::uint64_t update = 0;
  };

  /// Forgets all before. Every reader gets this binary message first.
  void restart(std::string opening);
  /// Text that every reader gets, however late it comes.
  void append(std::string text);
  /// Text that replaces the last update.
  void update(std::string text);
  /// Text that follows the last update.
  void close(std::string text);

  [[nodiscard]] bool is_closed() const;
  [[nodiscard]] Message next(Cursor& cursor) const;

 private:
  using Bytes = std::shared_ptr<const std::string>;

  mutable std::mutex mutex_;
  Bytes opening_;
  std::vector<Bytes> appended_;
  Bytes update_;
  Bytes closing_;
  std::uint64_t openings_ = 0;
  std::uint64_t updates_ = 0;
};

}  // namespace omnipitch::web
