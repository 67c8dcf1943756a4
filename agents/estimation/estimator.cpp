#include "omnipitch/agents/estimation/estimator.h"

#include "omnipitch/agents/estimation/delay_predictor.h"
#include "omnipitch/agents/estimation/fleet_tracker.h"
#include "omnipitch/agents/estimation/lidar_perception.h"
#include "omnipitch/agents/estimation/tracker.h"

namespace omnipitch {

Estimator::Estimator(const Briefing& briefing, Horizon horizon)
    : tracker_(briefing.world.camera ? std::make_unique<Tracker>(briefing) : nullptr) {
  if (!briefing.own.empty() &&
      briefing.world.bodies[briefing.own.front().id].sees == Sight::Lidar) {
    lidar_ = std::make_unique<LidarPerception>(briefing);
  } else if (horizon == Horizon::NextCommand && !briefing.own.empty()) {
    const World& world = briefing.world;
    const std::size_t ticks = world.ticks_in(world.spec_of(briefing.own.front().id).command_delay);
    if (ticks > 0) predictor_ = std::make_unique<DelayPredictor>(briefing, world.time_at(ticks));
  }
}

Estimator::Estimator(const Briefing& briefing, SharingWork /*tag*/) {
  const World& world = briefing.world;
  const Body* body = briefing.own.size() == 1 ? &world.bodies[briefing.own.front().id] : nullptr;
  if (world.camera && body != nullptr && body->kind == BodyKind::Robot) {
    fleet_tracker_ = std::make_unique<FleetTracker>(briefing, *world.camera);
  } else if (world.camera) {
    tracker_ = std::make_unique<Tracker>(briefing);
  }
  if (body != nullptr && body->sees == Sight::Lidar)
    lidar_ = std::make_unique<LidarPerception>(briefing);
}

Estimator::~Estimator() = default;

const Observation& Estimator::update(const Observation& seen) {
  now_ = tracker_ ? &tracker_->update(seen) : &seen;
  if (fleet_tracker_) now_ = &fleet_tracker_->update(seen);
  if (lidar_) now_ = &lidar_->update(*now_, uncertainty(seen.own.front().id).position);
  if (predictor_) now_ = &predictor_->update(*now_);
  return *now_;
}

void Estimator::remember(std::span<const Command> commands) {
  if (tracker_) tracker_->remember(commands);
  if (fleet_tracker_ && !commands.empty()) fleet_tracker_->remember(commands.front());
  if (predictor_) predictor_->remember(commands);
}

Uncertainty Estimator::uncertainty(BodyId id) const {
  if (const auto of_mover = lidar_ ? lidar_->uncertainty(id) : std::nullopt) return *of_mover;
  if (fleet_tracker_) return fleet_tracker_->uncertainty(id);
  return tracker_ ? tracker_->uncertainty(id) : Uncertainty{};
}

double Estimator::ball_unseen_for() const {
  return now_ != nullptr ? now_->scene.ball_unseen_for : 0.0;
}

const ScanMap* Estimator::scan_map() const { return lidar_ ? &lidar_->map() : nullptr; }

void Estimator::persist(Archive& archive) { archive(tracker_, fleet_tracker_, lidar_, predictor_); }

}  // namespace omnipitch
