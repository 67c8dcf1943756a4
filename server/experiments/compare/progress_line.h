#pragma once

#include <chrono>
#include <string>

namespace omnipitch {

/// Reports progress on standard error: on a terminal in one line that changes, with the time left,
/// and elsewhere in a line for each tenth.
class ProgressLine {
 public:
  explicit ProgressLine(std::string things) : things_(std::move(things)) {}

  void operator()(std::size_t done, std::size_t count);

 private:
  std::string things_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::size_t shown_step_ = 0;
};

}  // namespace omnipitch
