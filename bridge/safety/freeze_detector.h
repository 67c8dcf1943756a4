#pragma once

#include "omnipitch/bridge/camera/picture.h"
#include "omnipitch/bridge/links/protocol.h"

namespace omnipitch::bridge {

/// Notices a camera that keeps sending one picture. A still floor can look just the same twice, so
/// that counts only once a robot should have moved.
class FreezeDetector {
 public:
  void add_picture(const Picture& picture);
  /// For the tick of `dt` seconds that starts at `now`.
  void add_order(const Order& order, double now, double dt);
  /// Gives the camera the benefit of the doubt again.
  void forget_orders();

  /// Whether the latest picture equals the one before.
  [[nodiscard]] bool repeats() const { return repeats_; }
  [[nodiscard]] bool is_frozen() const;

 private:
  std::size_t hash_ = 0;
  bool repeats_ = false;
  double exposed_at_ = -unlimited;  // s, of the latest picture
  double travel_ = 0.0;             // m that wheels were ordered since the picture last changed
  double moved_at_ = unlimited;     // s, when that became enough to show
};

}  // namespace omnipitch::bridge
