#pragma once

#include <memory>

#include "omnipitch/net/log/log.h"

namespace omnipitch::viewer {

/// A run on disk, in any format. Its ticks are evenly spaced, at its world's tick rate.
class Recording {
 public:
  virtual ~Recording() = default;

  /// The viewer reads its `scenario`, `world`, `seats` and `first_tick`.
  [[nodiscard]] virtual const LogOpening& opening() const = 0;
  /// At least 1.
  [[nodiscard]] virtual std::uint64_t tick_count() const = 0;
  /// Of the whole run, in order of time.
  [[nodiscard]] virtual const std::vector<Event>& events() const = 0;
  /// A sentence on what is missing from the file, if anything is.
  [[nodiscard]] virtual std::optional<std::string> warning() const = 0;
  /// Valid until the next call. `tick` counts from `LogOpening::first_tick`.
  /// Throws `InputError` where the file is damaged.
  [[nodiscard]] virtual const Frame& read(std::uint64_t tick) = 0;
};

/// Throws `InputError` for a file that is missing or in no known format.
[[nodiscard]] std::unique_ptr<Recording> open_recording(const std::string& path);

}  // namespace omnipitch::viewer
