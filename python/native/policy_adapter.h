#pragma once

#include "feature_writer.h"
#include "omnipitch/agents/estimation/estimator.h"

namespace omnipitch {

/// Turns one seat's observations into a policy's features, and its actions into commands.
/// Training and play over the network both go through it.
class PolicyAdapter {
 public:
  /// Throws `InputError` for a seat that has no robots.
  PolicyAdapter(const Briefing& briefing, Perception perception);

  // Both for each robot.
  [[nodiscard]] std::size_t features() const { return writer_.size(); }
  [[nodiscard]] std::size_t actions() const;

  /// Whether it must see the ticks that the policy does not, as under a camera.
  [[nodiscard]] bool needs_every_tick() const { return needs_every_tick_; }

  /// Whether it uses its robots' tasks or sensors. For a player, an exact scene tells all.
  [[nodiscard]] bool reads_onboard() const { return team_ == Team::None || needs_every_tick_; }

  /// Call at every tick. `out` has a row for each robot, or is empty where none is needed.
  void observe(const Observation& seen, std::span<float> out);
  /// `rows` has one for each robot. No action is NaN.
  void act(std::span<const float> rows, std::span<Command> commands) const;
  /// Call at every tick, with the commands that hold.
  void remember(std::span<const Command> commands) { estimator_.remember(commands); }

  void persist(Archive& archive) {
    archive(max_kick_speed_, estimator_, scan_);
    Archive::expect(scan_.size() < features());
  }

 private:
  const World& world_;
  Team team_;
  BodyId first_;
  Perception perception_;
  bool needs_every_tick_;
  double max_kick_speed_ = unlimited;  // m/s that the rules allow
  Estimator estimator_;
  FeatureWriter writer_;
  std::vector<double> scan_;  // m, the latest
};

}  // namespace omnipitch
