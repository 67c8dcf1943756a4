#pragma once

#include "omnipitch/core/model/frame.h"
#include "omnipitch/core/model/intervention.h"
#include "omnipitch/core/state/archive.h"
#include "omnipitch/server/scenario/scenario.h"
#include "omnipitch/server/simulation/stall_detector.h"

namespace omnipitch {

/// How far a robot has come on its patrol.
struct PatrolProgress {
  std::uint32_t points = 1;          // in a lap
  std::uint64_t points_reached = 0;  // in all laps

  [[nodiscard]] std::uint64_t laps() const { return points_reached / points; }
};

/// Keeps each robot's task, and counts its arrival and collisions from the true state.
/// A robot on a patrol arrives as it ends its first lap, and then goes on.
class TaskTracker {
 public:
  /// Keeps the reference. `tasks` are this run's, by body.
  TaskTracker(const Scenario& scenario, std::vector<Task> tasks, const Scene& start);

  void update(const Snapshot& now);
  void set_goal(const NewGoal& change, const Scene& now);

  /// Whether some robots have a goal or target, and all of them have arrived. A patrol never ends.
  [[nodiscard]] bool all_arrived() const { return has_tasks_ && active_tasks_.empty(); }

  // Both by body.
  [[nodiscard]] const std::vector<Task>& tasks() const { return tasks_; }
  [[nodiscard]] const std::vector<Progress>& progress() const { return progress_; }

  /// Nothing unless the robot is on a patrol.
  [[nodiscard]] std::optional<PatrolProgress> patrol_of(BodyId robot) const;
  /// Its goal, and after that the rest of a patrol's lap.
  [[nodiscard]] std::span<const Vec2> goals_left(BodyId robot) const;
  /// Nothing unless the robot is on its way, and stuck.
  [[nodiscard]] std::optional<Stall> stall_of(BodyId robot, const Scene& now) const;

  void persist(Archive& archive);

 private:
  struct ActiveTask {
    BodyId id = 0;
    const Patrol* patrol = nullptr;
    std::uint64_t points_reached = 0;  // of the patrol
    StallDetector stall_detector;

    /// The index in the patrol's goals.
    [[nodiscard]] std::size_t leg() const { return points_reached % patrol->goals.size(); }
    void persist(Archive& archive) { archive(id, points_reached, stall_detector); }
  };
  struct Touch {
    ContactKind kind = ContactKind::Bodies;
    std::uint32_t other = 0;
    double time = 0.0;  // s, the latest
  };

  [[nodiscard]] const ActiveTask* find_active(BodyId robot) const;
  [[nodiscard]] bool has_reached(BodyId robot, const Scene& scene) const;
  void note_touch(BodyId body, const Touch& touch);

  const World& world_;
  const std::vector<Patrol>& patrols_;
  std::vector<Task> tasks_;
  std::vector<Progress> progress_;
  std::vector<ActiveTask> active_tasks_;  // by rising id
  bool has_tasks_ = false;
  std::vector<std::vector<Touch>> recent_touches_;  // by body
};

}  // namespace omnipitch
