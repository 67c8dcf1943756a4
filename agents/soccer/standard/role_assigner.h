#pragma once

#include "omnipitch/agents/soccer/control/player.h"
#include "omnipitch/agents/soccer/standard/formation.h"
#include "omnipitch/agents/soccer/standard/hungarian.h"

namespace omnipitch::soccer {

/// Assigns slots to players at the least weighted sum of squared travel times. A player keeps its
/// slot unless a change is a clear gain.
class RoleAssigner {
 public:
  explicit RoleAssigner(const RoleAssignerConfig& config) : config_(config) {}

  /// Takes as many players as slots. Returns the index of each slot's player.
  /// With `keep_roles`, it changes nothing while the players and the slots are the same.
  std::span<const std::size_t> assign(std::span<Player* const> players,
                                      std::span<const RoleSlot> slots, bool keep_roles);

  void persist(Archive& archive) { archive(assignees_, assignments_, next_assignment_); }

 private:
  struct Assignment {
    BodyId player;
    Role role;
    std::uint32_t key;

    friend bool operator==(const Assignment&, const Assignment&) = default;
  };

  [[nodiscard]] bool is_still_valid(std::span<Player* const> players,
                                    std::span<const RoleSlot> slots) const;

  RoleAssignerConfig config_;
  HungarianSolver solver_;
  std::vector<double> costs_;
  std::vector<std::size_t> assignees_;   // by slot
  std::vector<Assignment> assignments_;  // by slot
  double next_assignment_ = 0.0;         // s
};

}  // namespace omnipitch::soccer
