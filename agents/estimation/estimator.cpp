#include "omnipitch/agents/estimation/estimator.h"

#include "omnipitch/agents/estimation/tracker.h"

namespace omnipitch {

Estimator::Estimator(const Briefing& briefing)
    : tracker_(briefing.world.camera ? std::make_unique<Tracker>(briefing) : nullptr) {}

Estimator::~Estimator() = default;

const Observation& Estimator::update(const Observation& seen) {
  now_ = tracker_ ? &tracker_->update(seen) : &seen;
  return *now_;
}

void Estimator::remember(std::span<const Command> commands) {
  if (tracker_) tracker_->remember(commands);
}

Uncertainty Estimator::uncertainty(BodyId id) const {
  return tracker_ ? tracker_->uncertainty(id) : Uncertainty{};
}

}  // namespace omnipitch
