#pragma once

#include <functional>
#include <set>

#include "omnipitch/viewer/web/content/labels.h"

namespace omnipitch::web {

struct ReplayOptions {
  Labels labels;
  std::optional<double> from;                   // s
  std::optional<double> to;                     // s
  std::optional<std::set<std::string>> layers;  // to keep; by default all
  /// Told what the page lacks.
  std::function<void(const std::string&)> notes = [](const std::string&) {};
};

/// One HTML page that plays the log, and needs nothing else. Throws `InputError`.
[[nodiscard]] std::string replay_page(const std::string& log_path, const ReplayOptions& options);

}  // namespace omnipitch::web
