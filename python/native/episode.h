#pragma once

#include <memory>

#include "omnipitch/server/referee/model/ball_history.h"
#include "omnipitch/server/simulation/simulation.h"
#include "physics_ranges.h"
#include "policy_adapter.h"

namespace omnipitch {

/// What all episodes of an environment share.
struct EpisodePlan {
  Scenario scenario;
  PhysicsRanges physics;
  Perception perception = Perception::Bodies;
};

/// How one episode begins.
struct EpisodeStart {
  std::uint64_t seed = 0;
  std::vector<Intervention> changes;  // made before its agents first look
};

/// One run in which a policy fills the remote seats. It is the server's own `Simulation`.
class Episode {
 public:
  /// Keeps the plan by reference. Throws `InputError`.
  Episode(const EpisodePlan& plan, const EpisodeStart& start);
  Episode(const Episode&) = delete;
  Episode& operator=(const Episode&) = delete;

  [[nodiscard]] const Simulation& simulation() const { return simulation_; }
  /// What was drawn from the plan's ranges.
  [[nodiscard]] const std::vector<double>& physics() const { return physics_; }
  /// Whether the run has ended, or the ball is out with no referee. It ticks no more.
  [[nodiscard]] bool is_over() const { return is_over_; }
  /// Blue's goals less yellow's, in the latest step.
  [[nodiscard]] int goals() const { return goals_; }

  /// A hint that it will soon be stepped.
  void prefetch() const;

  /// Holds the actions, which are by agent, for that many ticks.
  void step(std::span<const float> actions, std::size_t ticks);
  /// Call once at the start, and once after each step that ticked. `features` is by agent.
  void observe(std::span<float> features);

  /// Loads into an episode of the same plan and seed. `features` are those of the latest `observe`.
  void persist(Archive& archive, std::span<float> features);

 private:
  struct Learner {
    std::size_t seat = 0;
    std::unique_ptr<PolicyAdapter> adapter;
  };

  [[nodiscard]] const Scenario& draw_physics(const EpisodePlan& plan, std::uint64_t seed);
  void tick(bool has_new_commands);

  std::vector<double> physics_;
  std::unique_ptr<Scenario> varied_;  // null where the plan's physics is fixed
  Simulation simulation_;
  std::vector<Learner> learners_;
  BallHistory ball_;  // where no referee looks out for goals
  Scene before_;      // only its ball is kept up to date
  bool is_over_ = false;
  int goals_ = 0;
};

}  // namespace omnipitch
