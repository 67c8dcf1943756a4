#pragma once

#include <map>
#include <mutex>

#include "episode.h"
#include "worker_pool.h"

namespace omnipitch {

/// Many runs of one scenario, in which a policy fills the remote seats. Their robots are the
/// agents. The worlds share nothing that changes, so threads can take one each.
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
    std::vector<double> physics;           // then by key of the ranges
  };

  /// Throws `InputError` unless the remote seats are all teams or all single robots.
  Worlds(EpisodePlan plan, std::size_t count, std::size_t threads);
  Worlds(const Worlds&) = delete;
  Worlds& operator=(const Worlds&) = delete;

  [[nodiscard]] const EpisodePlan& plan() const { return plan_; }
  [[nodiscard]] const Scenario& scenario() const { return plan_.scenario; }
  [[nodiscard]] std::size_t count() const { return episodes_.size(); }
  [[nodiscard]] const std::vector<BodyId>& agents() const { return agents_; }
  [[nodiscard]] std::size_t features() const { return features_; }
  [[nodiscard]] std::size_t actions() const { return actions_; }
  [[nodiscard]] const Arrays& arrays() const { return arrays_; }

  /// Hold this around each call below: Python's own lock is released while the worlds step.
  [[nodiscard]] std::unique_lock<std::mutex> lock() const { return std::unique_lock(mutex_); }

  [[nodiscard]] bool has_started(std::size_t index) const { return episodes_.at(index) != nullptr; }
  [[nodiscard]] const Simulation& simulation(std::size_t index) const;

  /// Starts these worlds anew, by index.
  void reset(const std::map<std::size_t, EpisodeStart>& starts);
  /// Holds the actions, which are by world and agent, for that many ticks. Unless it is empty,
  /// `copy` gets the new features too, which is quicker while they are in the cache.
  void step(std::span<const float> actions, std::size_t ticks, std::span<float> copy);

  /// Some of the worlds, and what they are for. A state fits only a part of the same count and use.
  struct Part {
    std::size_t first = 0;
    std::size_t count = 0;
    std::string use;  // follows "2 worlds" in messages
  };
  /// The state holds the caller's `notes` too.
  [[nodiscard]] std::string save_state(const Part& part, std::string notes);
  /// Returns the notes. A state that is refused throws `InputError`, and changes nothing.
  std::string restore_state(const Part& part, std::string_view state);

 private:
  [[nodiscard]] std::span<float> features_of(std::size_t index);
  void check_actions(std::span<const float> actions) const;
  void step_group(std::size_t first, std::size_t end, std::span<const float> actions,
                  std::size_t ticks, std::span<float> copy);
  void publish_truth(std::size_t index);
  [[nodiscard]] StateHeader origin_of(const Part& part);
  void persist(Archive& archive, std::size_t index);

  EpisodePlan plan_;
  std::optional<std::uint64_t> fingerprint_;  // of the scenario, once it is needed
  std::vector<BodyId> agents_;
  std::size_t features_ = 0;
  std::size_t actions_ = 0;
  std::vector<std::unique_ptr<Episode>> episodes_;
  Arrays arrays_;
  WorkerPool workers_;
  mutable std::mutex mutex_;
};

}  // namespace omnipitch
