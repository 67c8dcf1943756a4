#include "omnipitch/physics/sensors/camera.h"

namespace omnipitch {

Camera::Camera(const World& world, const Scene& start, std::uint64_t seed)
    : world_(world),
      spec_(world.camera.value_or(CameraSpec{})),
      random_(derive_seed(seed, "camera")),
      recent_(std::lround(spec_.delay * world.tick_rate) + 1, start) {
  develop(start);
}

void Camera::film(const Snapshot& now) {
  recent_[now.tick % recent_.size()] = now.scene;

  const std::uint64_t delay = recent_.size() - 1;
  if (now.tick <= delay) return;
  const std::uint64_t filmed = now.tick - delay;
  const double frames_per_tick = spec_.frame_rate / world_.tick_rate;
  const auto frames_by = [&](std::uint64_t tick) {
    return std::floor(static_cast<double>(tick) * frames_per_tick);
  };
  if (frames_by(filmed) == frames_by(filmed - 1) || random_.chance(spec_.frame_loss)) return;
  develop(recent_[filmed % recent_.size()]);
}

void Camera::develop(const Scene& truth) {
  picture_.time = truth.time;
  picture_.bodies.resize(truth.bodies.size());
  for (BodyId id = 0; id < world_.body_count(); ++id) {
    const BodyState& body = truth.bodies[id];
    BodyState& seen = picture_.bodies[id];
    seen = {.position = body.position + random_.normal_pair(spec_.position_noise),
            .present = body.present};
    if (world_.bodies[id].kind == BodyKind::Robot) {
      seen.heading = wrap_angle(body.heading + random_.normal(spec_.heading_noise));
    }
  }
}

}  // namespace omnipitch
