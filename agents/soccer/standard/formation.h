#pragma once

#include <string_view>

#include "omnipitch/agents/soccer/standard/routines.h"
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
      : config_(config.formation),
        support_(config.support, seed),
        routines_(config.formation.line_up_time) {}

  /// Exactly `count` slots, valid until the next call.
  std::span<const RoleSlot> update(const ActionValues& values, std::size_t count);

  /// Whether the ball is ours, or soon will be. A close race leaves it as it was.
  [[nodiscard]] bool is_attacking() const { return attacking_; }

  [[nodiscard]] const Routines& routines() const { return routines_; }

  void persist(Archive& archive) { archive(support_, routines_, attacking_, slots_); }

 private:
  void update_possession(const Game& game);
  void rank_threats(const Game& game);
  void choose_roles(const ActionValues& values, std::size_t count);
  void place_supporters(const ActionValues& values, std::size_t count);

  FormationConfig config_;
  SupportPositioner support_;
  Routines routines_;
  bool attacking_ = false;
  std::vector<const Robot*> threats_;  // the most dangerous first
  std::vector<Role> roles_;
  std::vector<RoleSlot> slots_;
};

}  // namespace omnipitch::soccer
