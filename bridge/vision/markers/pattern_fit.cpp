#include "omnipitch/bridge/vision/markers/pattern_fit.h"

#include <algorithm>

namespace omnipitch::bridge {

PatternFit fit_pattern(std::span<const PointPair> pairs) {
  PointPair mean;
  for (const PointPair& pair : pairs) {
    mean.pattern += pair.pattern / static_cast<double>(pairs.size());
    mean.seen += pair.seen / static_cast<double>(pairs.size());
  }
  Vec2 turn;  // its length is the scale
  double spread = 0.0;
  for (const PointPair& pair : pairs) {
    turn += to_frame(pair.seen - mean.seen, pair.pattern - mean.pattern);
    spread += square(distance(pair.pattern, mean.pattern));
  }
  turn = turn / spread;

  PatternFit fit{.position = mean.seen - from_frame(mean.pattern, turn),
                 .forward = unit(turn),
                 .scale = length(turn)};
  for (const PointPair& pair : pairs) {
    const Vec2 expected = fit.position + from_frame(pair.pattern, turn);
    fit.worst_error = std::max(fit.worst_error, distance(expected, pair.seen));
  }
  return fit;
}

}  // namespace omnipitch::bridge
