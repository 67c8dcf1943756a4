#pragma once

#include <memory>
#include <optional>

#include "omnipitch/net/log/log.h"

namespace omnipitch {

/// Reads any tick of a log. What is wrong with the file throws an `InputError` that names it.
class LogReader {
 public:
  /// A log that was cut short opens with all that is whole in it.
  explicit LogReader(const std::string& path);
  ~LogReader();

  [[nodiscard]] const LogOpening& opening() const;
  /// At least 1. They are numbered from 0, which is the run's `LogOpening::first_tick`.
  [[nodiscard]] std::uint64_t tick_count() const;
  /// Of the whole run.
  [[nodiscard]] const std::vector<Event>& events() const;
  /// As JSON. Nothing where the log was cut short.
  [[nodiscard]] const std::optional<std::string>& result() const;
  /// For a log that was cut short, a sentence that says so.
  [[nodiscard]] std::optional<std::string> warning() const;

  /// Valid until the next call. Ticks near to the last one read are the quickest.
  [[nodiscard]] const LoggedTick& read(std::uint64_t tick);

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace omnipitch
