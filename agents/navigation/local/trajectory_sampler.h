#pragma once

#include "omnipitch/agents/navigation/local/collision_cost.h"
#include "omnipitch/core/math/random.h"

namespace omnipitch::navigation {

/// Chooses a manoeuvre each tick. It tries the plain path, its last choice and a few variations
/// of that. Only when those look risky does it survey every direction, and while the way is clear
/// it does not even check each tick.
class TrajectorySampler {
 public:
  explicit TrajectorySampler(std::uint64_t seed) : random_(seed) {}

  [[nodiscard]] Manoeuvre choose(const PlanningContext& context, const Rollout& rollout);

  /// The path of the last choice, and some of those that lost to it.
  void draw(const PlanningContext& context, const Rollout& rollout, Layer& layer) const;

  void persist(Archive& archive) {
    archive(random_, history_, last_, last_waypoint_, last_time_, next_look_, next_survey_,
            survey_seed_);
  }

 private:
  struct Choice {
    Manoeuvre manoeuvre;
    double cost = unlimited;  // s
    double risk = 0.0;        // s, its part of the cost

    [[nodiscard]] bool is_unhindered() const;
  };

  /// What manoeuvres are judged by.
  struct Critic {
    const Rollout& rollout;
    const CollisionCost& collision_cost;
    const NavigatorConfig::Costs& costs;
    Vec2 ahead;   // unit vector along the path
    bool strict;  // as for `LocalPath`
  };

  [[nodiscard]] Batch variations(const PlanningContext& context);
  void evaluate(std::span<const Manoeuvre, batch_size> manoeuvres, const Critic& critic,
                Choice& best) const;

  Random random_;
  MotionHistory history_;
  Choice last_;
  Vec2 last_waypoint_;        // m, in the field's frame
  double last_time_ = 0.0;    // s
  double next_look_ = 0.0;    // s
  double next_survey_ = 0.0;  // s
  std::uint64_t survey_seed_ = 0;
};

}  // namespace omnipitch::navigation
