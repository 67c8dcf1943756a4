#include "omnipitch/physics/contact_solver.h"

#include <algorithm>
#include <functional>

#include "omnipitch/physics/island_solver.h"

namespace omnipitch {
namespace {

/// Box2D finds no direction in which to part two bodies that were placed on the very same spot.
void break_tie(const World& world, const Contact& contact, Scene& scene) {
  constexpr Vec2 nudge{0.001, 0.0};  // m
  if (scene.bodies[contact.body].position != scene.bodies[contact.other].position) return;
  const bool yields = world.bodies[contact.body].kind != BodyKind::Obstacle;
  scene.bodies[yields ? contact.body : contact.other].position += nudge;
}

/// Leaves one entry for each pair, with its highest closing speed.
void merge_repeats(std::vector<Contact>& contacts) {
  const auto pair = [](const Contact& c) {
    return (std::uint64_t{static_cast<std::uint8_t>(c.kind)} << 56U) |
           (std::uint64_t{c.body} << 32U) | c.other;
  };
  if (std::ranges::adjacent_find(contacts, std::greater_equal(), pair) == contacts.end()) return;
  std::ranges::sort(contacts, {},
                    [&](const Contact& c) { return std::pair(pair(c), -c.closing_speed); });
  contacts.erase(std::ranges::unique(contacts, {}, pair).begin(), contacts.end());
}

}  // namespace

void ContactSolver::resolve(const Scene& before, const BallHandling& ball, Snapshot& after) {
  const bool has_ball = world_.ball && before.bodies[*world_.ball].present;
  if (has_ball) after.ball_path.push_back(ball.start().position);

  const std::span<const Island> islands = proximity_.find(before, after.scene);
  if (!islands.empty()) {
    IslandSolver solver(world_, proximity_, ball, before, after, forces_);
    for (const Island& island : islands) solver.solve(island);
    merge_repeats(after.contacts);
    for (const Contact& contact : after.contacts) {
      if (contact.kind == ContactKind::Bodies) break_tie(world_, contact, after.scene);
    }
  }
  forces_.end_tick();

  if (has_ball) after.ball_path.push_back(after.scene.bodies[*world_.ball].position);
}

}  // namespace omnipitch
