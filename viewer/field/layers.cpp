#include "omnipitch/viewer/field/layers.h"

namespace omnipitch::viewer {

Team team_of(const SeatDrawing& drawing, std::span<const Seat> seats) {
  return drawing.seat < seats.size() ? seats[drawing.seat].team : Team::None;
}

void LayerFilter::add_new_layers(const Frame& frame, std::span<const Seat> seats) {
  constexpr std::size_t most_layers = 200;
  for (const SeatDrawing& drawing : frame.drawings) {
    for (const Layer& layer : drawing.canvas.layers) {
      if (known.size() >= most_layers) return;
      known.try_emplace({team_of(drawing, seats), layer.name},
                        !named || named->contains(layer.name));
    }
  }
}

bool LayerFilter::shows(const LayerKey& key) const {
  const auto found = known.find(key);
  return enabled && (found != known.end() ? found->second : !named);
}

bool LayerFilter::wants_drawings() const {
  const auto is_shown = [](const auto& layer) { return layer.second; };
  // A layer that was asked for by name may not have been drawn yet.
  return enabled && (known.empty() || named || std::ranges::any_of(known, is_shown));
}

}  // namespace omnipitch::viewer
