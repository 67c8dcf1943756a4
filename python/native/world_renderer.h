#pragma once

#include "omnipitch/core/drawing/draw_world.h"
#include "raster.h"
#include "worlds.h"

namespace omnipitch {

/// Pictures of the worlds, centred on the field. What never moves is painted only once.
class WorldRenderer {
 public:
  /// The size is in pixels, and `scale` in pixels a metre. `worlds` must outlive this.
  WorldRenderer(const Worlds& worlds, std::size_t width, std::size_t height, double scale);

  /// The field, scans, the agents' goals and the bodies. Before the world's first reset, only the
  /// field.
  [[nodiscard]] Raster render(std::size_t index) const;

 private:
  const Worlds& worlds_;
  DrawOptions options_;
  Raster field_;
};

}  // namespace omnipitch
