#include "omnipitch/agents/estimation/scan.h"

namespace omnipitch {
namespace {

constexpr double least_margin = 0.03;     // m around a point that must be seen to be empty
constexpr double margin_sigmas = 3.0;     // more, for noise
constexpr double widest_beam_gap = 0.15;  // m; between beams further apart, anything may hide

}  // namespace

void Scan::assign(const Lidar& lidar, const BodyState& robot, std::span<const double> ranges,
                  double time, double pose_error) {
  lidar_ = lidar;
  fan_.aim(lidar, robot.position, robot.heading);
  ranges_.assign(ranges.begin(), ranges.end());
  time_ = time;
  pose_error_ = pose_error;
  noise_ = std::hypot(lidar.noise, pose_error);
}

bool Scan::shows_free(Vec2 point) const {
  if (ranges_.empty()) return false;
  const Vec2 offset = point - origin();
  const double range = length(offset);
  const double margin = least_margin + margin_sigmas * noise_;
  const double beam = fan_.beam_at(offset);
  const auto count = static_cast<int>(size());
  if (beam >= count || range_of(static_cast<std::size_t>(beam)) < range + margin) return false;

  const double beam_gap = range * step();
  if (beam_gap > widest_beam_gap || range < margin) return false;
  const int aside = static_cast<int>(margin / beam_gap);
  const int first = static_cast<int>(beam) - aside;
  const int last = static_cast<int>(beam) + 1 + aside;
  if (!lidar_.is_all_round() && (first < 0 || last >= count)) return false;

  for (int each = first; each <= last; ++each) {
    if (range_of((each + count) % count) < range + margin) return false;
  }
  return true;
}

}  // namespace omnipitch
