#include "omnipitch/agents/estimation/fleet_tracker.h"

#include "omnipitch/agents/estimation/held_ball.h"

namespace omnipitch {

Estimator::FleetTracker::FleetTracker(const Briefing& briefing, const CameraSpec& camera)
    : world_(briefing.world),
      camera_(camera),
      robot_(briefing.own.front().id),
      shared_(CommonTracks::find(briefing)),
      commands_(world_, robot_) {
  if (shared_) shared_->add_user(robot_);
}

Estimator::FleetTracker::~FleetTracker() {
  if (shared_) shared_->remove_user(robot_);
}

const Observation& Estimator::FleetTracker::update(const Observation& seen) {
  // An agent that wraps this one may show it frames of its own making.
  if (!private_ && !(shared_ && shared_->follows(seen.scene)))
    private_ = std::make_unique<CommonTracks>(world_, nullptr);

  tick_ = seen.tick;
  if (const Scene& frame = seen.scene; frame.time != frame_time_) {
    frame_time_ = frame.time;
    track_.update(frame.bodies[robot_], frame.time, predict(frame.time), commanded_agility,
                  camera_);
  }

  Scene& scene = others().lend_scene(seen, robot_);
  scene.bodies[robot_] = predict(std::min(seen.time, last_guessed_time(frame_time_, camera_)));
  feel_ball(world_, seen.own, scene);
  return observation_.emplace(Observation{.world = seen.world,
                                          .tick = seen.tick,
                                          .time = seen.time,
                                          .scene = scene,
                                          .neighbours = others().neighbours(),
                                          .own = seen.own,
                                          .match = seen.match,
                                          .canvas = seen.canvas});
}

Uncertainty Estimator::FleetTracker::uncertainty(BodyId id) const {
  if (!observation_) return {};
  if (id != robot_) return others().uncertainty(id);
  const Covariance now = track_.covariance_at(observation_->time, commanded_agility);
  return {.position = std::sqrt(now.value), .velocity = std::sqrt(now.rate)};
}

void Estimator::FleetTracker::persist(Archive& archive) {
  archive(track_, commands_, frame_time_, tick_);
  archive.optional(private_, world_, nullptr);
  if (archive.flag(shared_ && shared_->is_first_user(robot_))) {
    Archive::expect(shared_ != nullptr);
    archive(*shared_);
  }
}

BodyState Estimator::FleetTracker::predict(double time) const {
  return track_.state.present ? commands_.replay(track_.state, track_.time, time) : track_.state;
}

}  // namespace omnipitch
