#pragma once

#include "omnipitch/agents/soccer/standard/action_options.h"

namespace omnipitch::soccer {

/// Chooses the best action for the player that has the ball, or is about to.
class ActionSelector {
 public:
  explicit ActionSelector(const ActionSelectorConfig& config) : config_(config) {}

  /// Decides once a period, and keeps its choice unless another is clearly better.
  /// `runs` are those of the supporters.
  const BallAction& plan(const Player& player, const ActionValues& values,
                         std::span<const Run> runs);

  /// Where the ball will be played from.
  [[nodiscard]] Vec2 origin() const { return from_; }

  void persist(Archive& archive) {
    archive(player_, from_, action_, next_plan_, got_ball_at_, in_range_since_);
  }

 private:
  ActionSelectorConfig config_;
  std::optional<BodyId> player_;
  Vec2 from_;  // m
  BallAction action_;
  double next_plan_ = 0.0;       // s
  double got_ball_at_ = 0.0;     // s; now, while the player is still on its way
  double in_range_since_ = 0.0;  // s, since when the team has had the ball within shooting range
};

}  // namespace omnipitch::soccer
