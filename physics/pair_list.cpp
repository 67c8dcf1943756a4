#include "omnipitch/physics/pair_list.h"

namespace omnipitch {
namespace {

constexpr double spare_room = 0.3;  // m; more makes the list longer, and the searches rarer

}  // namespace

PairList::PairList(const World& world)
    : world_(world), grid_(world.bodies.size(), world.bounds()), zones_(world.bodies.size()) {}

void PairList::search(const Scene& scene, std::span<const double> reaches) {
  grid_.clear();
  for (BodyId id = 0; id < zones_.size(); ++id) {
    const BodyState& body = scene.bodies[id];
    zones_[id] = {body.position, body.present ? reaches[id] + spare_room : 0.0};
    if (body.present) grid_.add(id, zones_[id]);
  }
  grid_.sort();

  const auto is_obstacle = [&](BodyId id) { return world_.bodies[id].kind == BodyKind::Obstacle; };
  pairs_.clear();
  for (BodyId id = 0; id < zones_.size(); ++id) {
    if (!scene.bodies[id].present || is_obstacle(id)) continue;
    grid_.for_each_overlap(zones_[id], [&](BodyId other) {
      if (other > id || is_obstacle(other)) {
        pairs_.push_back({std::min(id, other), std::max(id, other)});
      }
    });
  }
  std::ranges::sort(pairs_);
}

}  // namespace omnipitch
