#include "omnipitch/bridge/safety/freeze_detector.h"

#include <algorithm>
#include <string_view>

namespace omnipitch::bridge {

void FreezeDetector::add_picture(const Picture& picture) {
  constexpr int row_stride = 6;  // any marker spans more
  std::size_t hash = 0;
  for (int y = 0; y < picture.height; y += row_stride) {
    const std::string_view row(reinterpret_cast<const char*>(&picture.rgb[picture.offset_of(0, y)]),
                               picture.offset_of(0, 1));
    hash = 31 * hash + std::hash<std::string_view>()(row);
  }
  repeats_ = hash == hash_ && !picture.reports;
  hash_ = hash;
  exposed_at_ = picture.time;
  if (!repeats_) forget_orders();
}

void FreezeDetector::add_order(const Order& order, double now, double dt) {
  constexpr double visible_travel = 0.02;  // m
  const auto [slowest, fastest] = std::ranges::minmax(order.wheels);
  travel_ += std::max(-slowest, fastest) * dt;
  if (travel_ > visible_travel) moved_at_ = std::min(moved_at_, now);
}

void FreezeDetector::forget_orders() {
  travel_ = 0.0;
  moved_at_ = unlimited;
}

bool FreezeDetector::is_frozen() const {
  constexpr double slowest_start = 0.3;  // s from an order until a robot moves
  return repeats_ && exposed_at_ - moved_at_ > slowest_start;
}

}  // namespace omnipitch::bridge
