#include "omnipitch/server/simulation/task_tracker.h"

#include <algorithm>

namespace omnipitch {
namespace {

/// Touching the same thing again within this many seconds is still the same collision.
constexpr double collision_memory = 0.25;
constexpr std::size_t usual_touches = 4;  // at once; reserved so that a tick does not allocate
/// A ragged wall is many edges, so all of a map's count as this one wall.
constexpr std::uint32_t whole_map = UINT32_MAX;

}  // namespace

TaskTracker::TaskTracker(const Scenario& scenario, std::vector<Task> tasks, const Scene& start)
    : world_(scenario.world),
      patrols_(scenario.patrols),
      tasks_(std::move(tasks)),
      progress_(tasks_.size()),
      recent_touches_(tasks_.size()) {
  for (BodyId id = 0; id < world_.body_count(); ++id) {
    recent_touches_[id].reserve(usual_touches);
    if (!tasks_[id].goal && !tasks_[id].target) continue;
    const auto patrol = std::ranges::find(scenario.patrols, id, &Patrol::robot);
    active_tasks_.push_back(
        {.id = id, .patrol = patrol == scenario.patrols.end() ? nullptr : &*patrol});
    active_tasks_.back().stall_detector.restart(start.bodies[id].position, start.time);
  }
  active_tasks_.shrink_to_fit();
  has_tasks_ = !active_tasks_.empty();
}

void TaskTracker::update(const Snapshot& now) {
  const double time = now.scene.time;
  for (const Contact& contact : now.contacts) {
    if (contact.kind != ContactKind::Bodies && contact.kind != ContactKind::Wall) continue;
    const bool is_map =
        contact.kind == ContactKind::Wall && world_.walls[contact.other].kind == WallKind::Map;
    note_touch(contact.body,
               {.kind = contact.kind, .other = is_map ? whole_map : contact.other, .time = time});
    if (contact.kind == ContactKind::Bodies) {
      note_touch(contact.other, {.kind = contact.kind, .other = contact.body, .time = time});
    }
  }

  for (ActiveTask& active : active_tasks_) {
    const Vec2 position = now.scene.bodies[active.id].position;
    if (!has_reached(active.id, now.scene)) {
      active.stall_detector.update(world_.spec_of(active.id), position, time);
      continue;
    }
    if (active.patrol != nullptr) {
      ++active.points_reached;
      tasks_[active.id].goal = active.patrol->goals[active.leg()];
      active.stall_detector.restart(position, time);
      if (active.leg() != 0) continue;
    }
    std::optional<double>& arrived_at = progress_[active.id].arrived_at;
    if (!arrived_at) arrived_at = time;
  }
  std::erase_if(active_tasks_, [&](const ActiveTask& active) {
    return active.patrol == nullptr && progress_[active.id].arrived_at;
  });
}

void TaskTracker::set_goal(const NewGoal& change, const Scene& now) {
  has_tasks_ = true;
  progress_[change.robot].arrived_at.reset();
  Task& task = tasks_[change.robot];
  task = {.goal = change.goal, .goal_tolerance = task.goal_tolerance};
  std::erase_if(active_tasks_, [&](const ActiveTask& active) { return active.id == change.robot; });
  const auto place = std::ranges::lower_bound(active_tasks_, change.robot, {}, &ActiveTask::id);
  active_tasks_.insert(place, {.id = change.robot})
      ->stall_detector.restart(now.bodies[change.robot].position, now.time);
}

std::optional<PatrolProgress> TaskTracker::patrol_of(BodyId robot) const {
  const ActiveTask* active = find_active(robot);
  if (active == nullptr || active->patrol == nullptr) return std::nullopt;
  return PatrolProgress{.points = static_cast<std::uint32_t>(active->patrol->goals.size()),
                        .points_reached = active->points_reached};
}

std::span<const Vec2> TaskTracker::goals_left(BodyId robot) const {
  const ActiveTask* active = find_active(robot);
  const std::optional<Vec2>& goal = tasks_[robot].goal;
  if (active == nullptr || !goal) return {};
  if (active->patrol == nullptr) return {&*goal, 1};
  return std::span(active->patrol->goals).subspan(active->leg());
}

std::optional<Stall> TaskTracker::stall_of(BodyId robot, const Scene& now) const {
  const ActiveTask* active = find_active(robot);
  if (active == nullptr) return std::nullopt;
  return active->stall_detector.stall(world_.spec_of(robot), now.bodies[robot].position, now.time);
}

const TaskTracker::ActiveTask* TaskTracker::find_active(BodyId robot) const {
  const auto found = std::ranges::lower_bound(active_tasks_, robot, {}, &ActiveTask::id);
  return found != active_tasks_.end() && found->id == robot ? &*found : nullptr;
}

void TaskTracker::persist(Archive& archive) {
  archive(tasks_, progress_, active_tasks_, has_tasks_, recent_touches_);
  for (ActiveTask& active : active_tasks_) archive.pointer(active.patrol, patrols_);
}

bool TaskTracker::has_reached(BodyId robot, const Scene& scene) const {
  const Task& task = tasks_[robot];
  const BodyState& state = scene.bodies[robot];
  if (!state.present) return false;
  if (task.goal) return task.is_at_goal(state);
  return scene.bodies[*task.target].present &&
         scene.hull(world_, robot).gap_to(scene.hull(world_, *task.target)) <= arrival_distance;
}

void TaskTracker::note_touch(BodyId body, const Touch& touch) {
  if (world_.bodies[body].kind != BodyKind::Robot) return;
  Progress& progress = progress_[body];
  if (touch.kind == ContactKind::Bodies && touch.other == tasks_[body].target) {
    // A fast meeting can rebound to a wide gap within the tick.
    if (!progress.arrived_at) progress.arrived_at = touch.time;
    return;
  }
  if (touch.kind == ContactKind::Bodies && touch.other == world_.ball) return;

  std::vector<Touch>& recent = recent_touches_[body];
  const auto is_forgotten = [&](const Touch& old) {
    return touch.time - old.time > collision_memory;
  };
  for (Touch& old : recent) {
    if (old.other != touch.other || old.kind != touch.kind || is_forgotten(old)) continue;
    old.time = touch.time;
    return;
  }
  std::erase_if(recent, is_forgotten);
  recent.push_back(touch);
  ++progress.collisions;
}

}  // namespace omnipitch
