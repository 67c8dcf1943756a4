#pragma once

#include <memory>

#include "omnipitch/core/dynamics/ball.h"
#include "omnipitch/server/referee/model/ball_history.h"
#include "omnipitch/server/simulation/simulation.h"
#include "policy_adapter.h"

namespace omnipitch {

/// Many runs of one scenario, in which a policy fills the remote seats. Their robots are the
/// agents.
class Worlds {
 public:
  static constexpr std::size_t state_size = 7;  // x, y, heading, vx, vy, omega, present

  /// The latest of everything, by world first. The memory stays where it is.
  struct Arrays {
    std::vector<float> features;           // then by agent
    std::vector<double> states;            // then by body; the truth
    std::vector<double> destinations;      // then by agent: x and y of its goal, or NaN
    std::vector<std::int32_t> collisions;  // then by agent; so far
    std::vector<std::uint8_t> arrived;     // then by agent
    std::vector<std::int32_t> goals;       // blue's less yellow's, in the latest step
    std::vector<std::uint8_t> over;        // it ticks no more until it is reset
  };

  /// Throws `InputError` unless the remote seats are all teams or all single robots.
  Worlds(Scenario scenario, std::size_t count);
  Worlds(const Worlds&) = delete;
  Worlds& operator=(const Worlds&) = delete;

  [[nodiscard]] const Scenario& scenario() const { return scenario_; }
  [[nodiscard]] std::size_t count() const { return episodes_.size(); }
  [[nodiscard]] const std::vector<BodyId>& agents() const { return agents_; }
  [[nodiscard]] std::size_t features() const { return features_; }
  [[nodiscard]] std::size_t actions() const { return actions_; }
  [[nodiscard]] const Arrays& arrays() const { return arrays_; }
  [[nodiscard]] bool has_started(std::size_t index) const { return episodes_.at(index) != nullptr; }
  [[nodiscard]] const Simulation& simulation(std::size_t index) const;

  /// Starts a world anew, and makes those changes before its agents first look.
  void reset(std::size_t index, std::uint64_t seed, std::span<const Intervention> changes);
  /// Holds the actions, which are by world and agent, for that many ticks.
  void step(std::span<const float> actions, std::size_t ticks);

 private:
  struct Episode {
    Episode(const Scenario& scenario, std::uint64_t seed);

    Simulation simulation;
    std::vector<std::unique_ptr<PolicyAdapter>> adapters;  // by entry in `seats_`
    BallHistory ball;                                      // where no referee looks out for goals
    Scene before;
    bool is_ball_out = false;
    int lead = 0;  // blue's goals less yellow's
  };

  void advance(std::size_t index, std::span<const float> actions, std::size_t ticks);
  void tick(Episode& episode) const;
  void publish(std::size_t index);

  Scenario scenario_;
  std::vector<std::size_t> seats_;  // the remote ones
  std::vector<BodyId> agents_;
  std::size_t features_ = 0;
  std::size_t actions_ = 0;
  std::vector<std::unique_ptr<Episode>> episodes_;
  Arrays arrays_;
};

}  // namespace omnipitch
