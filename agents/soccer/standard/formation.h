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

/// A job for one of the players that are not at the ball.
struct Post {
  Role role = Role::Cover;
  std::uint32_t key = 0;  // tells apart posts of one role: a number, or the opponent that is marked
  Vec2 point;             // m
  Vec2 velocity;          // m/s at which the point moves
};

/// Lays out the posts for the state of the game.
class Formation {
 public:
  explicit Formation(std::uint64_t seed) : scout_(seed) {}

  /// Exactly `count` posts, valid until the next call.
  std::span<const Post> lay_out(const Game& game, std::size_t count);

  /// Whether the ball is ours, or soon will be. A close race leaves it as it was.
  [[nodiscard]] bool is_attacking() const { return attacking_; }

 private:
  void judge_possession(const Game& game);
  void rank_threats(const Game& game);

  Scout scout_;
  bool attacking_ = false;
  std::vector<const Robot*> threats_;  // the most dangerous first
  std::vector<Post> posts_;
};

}  // namespace omnipitch::soccer
