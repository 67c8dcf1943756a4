#pragma once

#include "omnipitch/core/math/random.h"
#include "omnipitch/core/model/snapshot.h"
#include "omnipitch/core/state/archive.h"

namespace omnipitch {

/// An overhead camera: late, noisy poses, and now and then none.
class Camera {
 public:
  /// The world has a camera. Until the first frame is due it shows `start`, stamped with time 0.
  Camera(const World& world, const Scene& start, std::uint64_t seed);

  /// Call once after each tick.
  void film(const Snapshot& now);

  /// The newest frame that has arrived.
  [[nodiscard]] const Scene& picture() const { return picture_; }

  void persist(Archive& archive) { archive(random_, recent_, picture_); }

 private:
  void develop(const Scene& truth);

  const World& world_;
  CameraSpec spec_;
  Random random_;
  std::vector<Scene> recent_;  // a ring of the truth over the delay, by tick
  Scene picture_;
};

}  // namespace omnipitch
