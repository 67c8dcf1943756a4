#include "omnipitch/core/model/intervention.h"

#include "omnipitch/core/text.h"

namespace omnipitch {
namespace {

constexpr double fastest_placed = 100.0;  // m/s and rad/s
constexpr double highest_placed = 100.0;  // m
constexpr double farthest_placed = 1e4;   // m, off the field

std::optional<std::string> find_place_fault(const World& world, Vec2 place) {
  if (world.bounds().contains(place)) return std::nullopt;
  return "(" + to_text(place.x) + ", " + to_text(place.y) + ") is not within the walls";
}

std::optional<std::string> find_placement_fault(const World& world, const Placement& placement) {
  const BodyState& state = placement.state;
  if (!std::isfinite(state.heading)) return "the heading is not finite";
  for (const double speed : {length(state.velocity), state.omega, placement.climb}) {
    const bool in_range = std::abs(speed) <= fastest_placed;  // false for NaN
    if (!in_range) return "a speed is " + to_text(speed) + ", beyond " + to_text(fastest_placed);
  }
  const bool in_range = placement.height >= 0.0 && placement.height <= highest_placed;
  if (!in_range) {
    return "the height is " + to_text(placement.height) + ", outside 0 to " +
           to_text(highest_placed);
  }
  if (!state.present && length(state.position) <= farthest_placed) return std::nullopt;
  return find_place_fault(world, state.position);
}

std::optional<std::string> find_request_fault(const World& world, const RefereeRequest& request) {
  using enum RefereeRequest::Kind;
  if (request.team == Team::None) return "a request to the referee needs a team";
  if (!request.robot) {
    if (request.kind == Keeper || request.kind == TakeOff) return "that request needs a robot";
    return std::nullopt;
  }
  if (*request.robot < world.body_count() && world.bodies[*request.robot].team == request.team) {
    return std::nullopt;
  }
  return "the body with the id " + std::to_string(*request.robot) + " is not in that team";
}

}  // namespace

std::optional<std::string> find_fault(const World& world, const Intervention& change) {
  if (const auto* request = std::get_if<RefereeRequest>(&change)) {
    return find_request_fault(world, *request);
  }
  const auto* placement = std::get_if<Placement>(&change);
  const BodyId id = placement != nullptr ? placement->id : std::get<NewGoal>(change).robot;
  if (id >= world.body_count()) return "there is no body with the id " + std::to_string(id);
  if (placement != nullptr) return find_placement_fault(world, *placement);

  const Body& body = world.bodies[id];
  if (body.kind != BodyKind::Robot) return quote(body.name) + " is not a robot, so it has no goal";
  return find_place_fault(world, std::get<NewGoal>(change).goal);
}

}  // namespace omnipitch
