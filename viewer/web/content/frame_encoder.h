#pragma once

#include <map>
#include <set>

#include "omnipitch/core/drawing/draw_world.h"
#include "omnipitch/core/model/frame.h"
#include "omnipitch/core/model/seat.h"
#include "omnipitch/viewer/web/content/encoding.h"

namespace omnipitch::web {

/// Lists of shapes, by name.
using ShapeGroups = std::map<std::string, Json>;
/// The names of the layers that are wanted; without a set, all are.
using LayerChoice = std::optional<std::set<std::string>>;

/// Puts what changes during a run into the page's terms.
class FrameEncoder {
 public:
  /// Keeps references to both.
  FrameEncoder(const World& world, std::span<const Seat> seats);

  /// Each body's x and y in mm and heading in hundredths of a rad, then the ball's height in mm.
  [[nodiscard]] std::vector<std::int32_t> poses(const Frame& frame) const;
  /// The scoreboard.
  [[nodiscard]] Json status(const Frame& frame) const;
  /// The referee's marks and the robots' goals. Each is a group, since they change at other times.
  [[nodiscard]] ShapeGroups marks(const Frame& frame) const;
  /// The agents' drawings and the lidars' scans, by the name that the page lists.
  [[nodiscard]] ShapeGroups layers(const Frame& frame, const LayerChoice& wanted) const;
  [[nodiscard]] Json events(std::span<const Event> happened) const;

 private:
  [[nodiscard]] DrawOptions draw_options() const;
  [[nodiscard]] Drawing draw_task(const Frame& frame, BodyId id) const;

  const World& world_;
  std::span<const Seat> seats_;
  std::vector<Colour> colours_;  // by body
};

}  // namespace omnipitch::web
