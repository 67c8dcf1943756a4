#pragma once

#include <memory>

#include "omnipitch/net/log/log.h"

namespace omnipitch {

/// Writes a log. Whatever goes wrong throws, and names the file and the cause.
class LogWriter {
 public:
  LogWriter(const std::string& path, const LogOpening& opening);
  ~LogWriter();

  /// Ticks come in order, from 0.
  void write(const LoggedTick& tick);

  /// Ticks are written in blocks. This writes those that are still in memory.
  void flush();
  [[nodiscard]] std::uint64_t ticks_on_disk() const;

  /// `result` is JSON. A log that lacks it reads as cut short.
  void finish(const std::string& result);

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace omnipitch
