#include "policy_adapter.h"

#include "actions.h"
#include "omnipitch/core/error.h"
#include "omnipitch/net/codec.h"

namespace omnipitch {
namespace {

constexpr double kick_margin = 0.95;  // share of the rules' limit

template <class Message>
Message decode_as(std::span<const std::uint8_t> bytes) {
  message::FromServer received;
  decode(bytes, received);
  if (!std::holds_alternative<Message>(received)) throw InputError("it is another message");
  return std::get<Message>(std::move(received));
}

Briefing briefing_of(const message::Welcome& welcome) {
  return {.world = welcome.world,
          .team = welcome.seats.at(welcome.seat.value()).team,
          .own = welcome.own,
          .params = welcome.params,
          .seed = welcome.seed};
}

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

RemotePolicyAdapter::RemotePolicyAdapter(std::span<const std::uint8_t> welcome,
                                         Perception perception)
    : welcome_(decode_as<message::Welcome>(welcome)),
      adapter_(briefing_of(welcome_), perception),
      features_(robots() * adapter_.features()),
      commands_(robots()) {}

std::span<const float> RemotePolicyAdapter::observe(std::span<const std::uint8_t> observation) {
  const auto turn = decode_as<message::Turn>(observation);
  if (turn.scene.bodies.size() != welcome_.world.bodies.size() || turn.own.size() != robots()) {
    throw InputError("the observation is of another run");
  }
  const Neighbours neighbours(welcome_.world, turn.scene);
  adapter_.observe({.world = welcome_.world,
                    .tick = turn.tick,
                    .time = turn.time,
                    .scene = turn.scene,
                    .neighbours = neighbours,
                    .own = turn.own,
                    .match = turn.match},
                   features_);
  return features_;
}

std::span<const Command> RemotePolicyAdapter::act(std::span<const float> rows) {
  if (has_nan(rows)) throw InputError("an action is NaN");
  if (!rows.empty()) adapter_.act(rows, commands_);
  adapter_.remember(commands_);
  return commands_;
}

}  // namespace omnipitch
