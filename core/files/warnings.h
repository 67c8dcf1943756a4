#pragma once

#include <memory>
#include <string>
#include <vector>

namespace omnipitch {

/// What users' files say but may not mean. Copies of this object share one list.
class Warnings {
 public:
  Warnings();

  /// A text that is there already is left out. So are all but the first few of one `topic`, which
  /// are only counted: a generated file makes the same mistake a thousand times.
  void add(const std::string& topic, const std::string& text) const;

  /// In the order in which they were added.
  [[nodiscard]] std::vector<std::string> list() const;

 private:
  struct Shared;
  std::shared_ptr<Shared> shared_;
};

}  // namespace omnipitch
