#include "policy_adapter.h"

#include "actions.h"
#include "omnipitch/core/error.h"

namespace omnipitch {
namespace {

constexpr double kick_margin = 0.95;  // share of the rules' limit

BodyId first_robot_of(const Briefing& briefing) {
  const BodyId id = briefing.own.at(0).id;
  const Body& body = briefing.world.bodies[id];
  if (body.kind == BodyKind::Robot) return id;
  throw InputError("a policy drives only robots, and '" + body.name + "' is an obstacle");
}

}  // namespace

PolicyAdapter::PolicyAdapter(const Briefing& briefing, Perception perception)
    : world_(briefing.world),
      team_(briefing.team),
      first_(first_robot_of(briefing)),
      perception_(perception),
      needs_every_tick_(world_.camera.has_value()),
      estimator_(briefing),
      writer_(briefing, perception) {
  if (perception == Perception::Scan && world_.spec_of(first_).lidars[0].rate < world_.tick_rate) {
    needs_every_tick_ = true;  // or it would miss the latest scan
  }
}

std::size_t PolicyAdapter::actions() const { return action_count(team_ != Team::None); }

void PolicyAdapter::observe(const Observation& seen, std::span<float> out) {
  // A raw scan has no use for the map that the estimator would build from it.
  const bool is_raw = perception_ == Perception::Scan;
  const Observation& now = is_raw && !world_.camera ? seen : estimator_.update(seen);
  max_kick_speed_ = kick_margin * now.match.limits.ball_speed;

  if (is_raw) {
    const std::vector<double>& scan = seen.own.front().onboard.scan;
    if (scan.size() == world_.spec_of(first_).lidars[0].beams) scan_ = scan;
  }
  if (!out.empty()) writer_.write(now, scan_, out);
}

void PolicyAdapter::act(std::span<const float> rows, std::span<Command> commands) const {
  read_actions(world_.spec_of(first_), team_ != Team::None, max_kick_speed_, rows, commands);
}

}  // namespace omnipitch
