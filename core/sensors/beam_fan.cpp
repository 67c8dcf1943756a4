#include "omnipitch/core/sensors/beam_fan.h"

namespace omnipitch {

void BeamFan::aim(const Lidar& lidar, Vec2 position, double heading) {
  origin_ = position + rotated({lidar.x, lidar.y}, heading);
  beams_per_radian_ = 1 / lidar.step();
  turn_ = 2 * pi * beams_per_radian_;
  slack_ = 5e-5 * beams_per_radian_;

  // Turning an earlier beam is far cheaper than a sine and a cosine. Going back several beams
  // lets the processor work on as many at once.
  constexpr std::uint32_t stride = 4;
  const Vec2 turn = direction(stride * lidar.step());
  directions_.resize(lidar.beams);
  for (std::uint32_t beam = 0; beam < lidar.beams; ++beam) {
    directions_[beam] = beam < stride ? direction(heading + lidar.angle_of(beam))
                                      : from_frame(turn, directions_[beam - stride]);
  }
}

}  // namespace omnipitch
