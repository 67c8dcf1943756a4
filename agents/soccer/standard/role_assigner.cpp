#include "omnipitch/agents/soccer/standard/role_assigner.h"

#include <algorithm>

namespace omnipitch::soccer {
namespace {

/// How much it matters that a slot is reached soon.
double weight_of(Role role, const RoleAssignerConfig& config) {
  switch (role) {
    case Role::Cover: return config.cover_weight;
    case Role::Mark: return config.mark_weight;
    case Role::Support:
    case Role::Wait: break;
  }
  return 1.0;
}

}  // namespace

bool RoleAssigner::is_still_valid(std::span<Player* const> players,
                                  std::span<const RoleSlot> slots) const {
  if (slots.size() != assignments_.size()) return false;
  for (std::size_t i = 0; i < slots.size(); ++i) {
    if (assignments_[i] != Assignment{players[assignees_[i]]->id(), slots[i].role, slots[i].key})
      return false;
  }
  return true;
}

std::span<const std::size_t> RoleAssigner::assign(std::span<Player* const> players,
                                                  std::span<const RoleSlot> slots,
                                                  bool keep_roles) {
  if (players.empty()) return {};
  const double time = players.front()->game().now().time;
  if ((keep_roles || time < next_assignment_) && is_still_valid(players, slots)) return assignees_;
  next_assignment_ = time + config_.period;

  // Squared times favour two short runs over one long one, and keep paths from crossing.
  costs_.clear();
  for (const Player* player : players) {
    for (const RoleSlot& slot : slots) {
      const bool holds_it =
          std::ranges::find(assignments_, Assignment{player->id(), slot.role, slot.key}) !=
          assignments_.end();
      const double travel_time =
          time_to_arrive(player->robot(), slot.point) + (holds_it ? 0.0 : config_.hysteresis);
      costs_.push_back(weight_of(slot.role, config_) * square(travel_time));
    }
  }
  const std::span<const std::size_t> assignees = solver_.solve(costs_, slots.size());
  assignees_.assign(assignees.begin(), assignees.end());

  assignments_.clear();
  for (std::size_t i = 0; i < slots.size(); ++i) {
    assignments_.push_back({players[assignees_[i]]->id(), slots[i].role, slots[i].key});
  }
  return assignees_;
}

}  // namespace omnipitch::soccer
