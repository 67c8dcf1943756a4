#pragma once

#include <string_view>

#include "omnipitch/agents/soccer/standard/support_positioner.h"

namespace omnipitch::soccer {

enum class Role : std::uint8_t {
  Cover,    // at the edge of the defence area, between the ball and the goal
  Mark,     // on the goal's side of an opponent
  Support,  // in space, for a pass
  Wait,     // behind a penalty
};

[[nodiscard]] std::string_view name_of(Role role);

/// A role and its position, for one of the players that are not at the ball.
struct RoleSlot {
  Role role = Role::Cover;
  std::uint32_t key = 0;  // tells apart slots of one role: a number, or the opponent that is marked
  Vec2 point;             // m
  Vec2 velocity;          // m/s at which the point moves
};

/// Chooses the roles that the state of the game calls for, and where each stands.
class Formation {
 public:
  Formation(const StandardConfig& config, std::uint64_t seed)
      : config_(config.formation), support_(config, seed) {}

  /// Exactly `count` slots, valid until the next call.
  std::span<const RoleSlot> update(const Game& game, std::size_t count);

  /// Whether the ball is ours, or soon will be. A close race leaves it as it was.
  [[nodiscard]] bool is_attacking() const { return attacking_; }

  void persist(Archive& archive) { archive(support_, attacking_, slots_); }

 private:
  void update_possession(const Game& game);
  void rank_threats(const Game& game);

  FormationConfig config_;
  SupportPositioner support_;
  bool attacking_ = false;
  std::vector<const Robot*> threats_;  // the most dangerous first
  std::vector<RoleSlot> slots_;
};

}  // namespace omnipitch::soccer
