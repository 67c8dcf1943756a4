#pragma once

#include "omnipitch/core/model/frame.h"
#include "omnipitch/core/model/intervention.h"
#include "omnipitch/core/state/archive.h"
#include "omnipitch/server/scenario/scenario.h"

namespace omnipitch {

/// Keeps each robot's task, and counts its arrival and collisions from the true state.
class TaskTracker {
 public:
  /// Keeps the reference. `tasks` are this run's, by body.
  TaskTracker(const Scenario& scenario, std::vector<Task> tasks);

  void update(const Snapshot& now);
  void set_goal(const NewGoal& change);

  /// Whether some robots have a goal or target, and all of them have arrived. A patrol never ends.
  [[nodiscard]] bool all_arrived() const { return has_tasks_ && active_tasks_.empty(); }

  // Both by body.
  [[nodiscard]] const std::vector<Task>& tasks() const { return tasks_; }
  [[nodiscard]] const std::vector<Progress>& progress() const { return progress_; }

  void persist(Archive& archive);

 private:
  struct ActiveTask {
    BodyId id = 0;
    const Patrol* patrol = nullptr;
    std::size_t leg = 0;  // index in the patrol's goals

    void persist(Archive& archive) { archive(id, leg); }
  };
  struct Touch {
    ContactKind kind = ContactKind::Bodies;
    std::uint32_t other = 0;
    double time = 0.0;  // s, the latest
  };

  [[nodiscard]] bool has_reached(BodyId robot, const Scene& scene) const;
  void note_touch(BodyId body, const Touch& touch);

  const World& world_;
  const std::vector<Patrol>& patrols_;
  std::vector<Task> tasks_;
  std::vector<Progress> progress_;
  std::vector<ActiveTask> active_tasks_;
  bool has_tasks_ = false;
  std::vector<std::vector<Touch>> recent_touches_;  // by body
};

}  // namespace omnipitch
