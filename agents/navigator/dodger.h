#pragma once

#include "omnipitch/agents/navigator/hazards.h"
#include "omnipitch/core/random.h"

namespace omnipitch {

/// Chooses a manoeuvre each tick. It always tries the plain course, its last choice and a few
/// variations of that; only when those look risky does it survey every direction.
class Dodger {
 public:
  explicit Dodger(std::uint64_t seed) : random_(seed) {}

  struct Situation {
    const Observation& now;
    Vec2 position;
    const Mobility& mobility;
    const Course& course;
    const Rollout& rollout;
    const Hazards& hazards;
  };

  [[nodiscard]] Manoeuvre choose(const Situation& situation);

 private:
  struct Choice {
    Manoeuvre manoeuvre;
    double cost = unlimited;  // s
    double risk = 0.0;        // s, its part of the cost
  };

  [[nodiscard]] Choice refine(const Situation& situation);
  [[nodiscard]] Choice survey(const Situation& situation);
  [[nodiscard]] Choice best_of(std::span<const Manoeuvre> manoeuvres,
                               const Situation& situation) const;

  Random random_;
  Choice last_;
  double last_time_ = 0.0;    // s
  double next_survey_ = 0.0;  // s
};

}  // namespace omnipitch
