#pragma once

#include <map>
#include <set>
#include <span>

#include "omnipitch/core/model/frame.h"
#include "omnipitch/core/model/seat.h"

namespace omnipitch::viewer {

/// The name that stands for the lidars' scans in a list of layers. The viewer draws those itself.
inline constexpr const char* scan_layer = "scan";

/// Layers of one name are one layer, unless they belong to different teams.
struct LayerKey {
  Team team = Team::None;
  std::string name;

  friend auto operator<=>(const LayerKey&, const LayerKey&) = default;
};

/// Which of the agents' layers have been seen, and which of them are shown.
struct LayerFilter {
  bool enabled = true;
  std::optional<std::set<std::string>> named;  // only these are shown at first
  std::map<LayerKey, bool> known;

  /// Adds the layers that are new, up to as many as a list can show.
  void add_new_layers(const Frame& frame, std::span<const Seat> seats);
  [[nodiscard]] bool shows(const LayerKey& key) const;
  /// False once all are hidden, so that the agents can stop drawing.
  [[nodiscard]] bool wants_drawings() const;
};

[[nodiscard]] Team team_of(const SeatDrawing& drawing, std::span<const Seat> seats);

}  // namespace omnipitch::viewer
