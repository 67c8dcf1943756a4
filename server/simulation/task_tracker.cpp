#include "omnipitch/server/simulation/task_tracker.h"

#include <algorithm>

namespace omnipitch {
namespace {

/// Touching the same thing again within this many seconds is still the same collision.
constexpr double collision_memory = 0.25;
constexpr std::size_t usual_touches = 4;  // at once; room for these keeps the tick from allocating

}  // namespace

Tally::Tally(const Scenario& scenario)
    : world_(scenario.world),
      tasks_(scenario.tasks),
      progress_(tasks_.size()),
      recent_touches_(tasks_.size()) {
  for (BodyId id = 0; id < world_.body_count(); ++id) {
    recent_touches_[id].reserve(usual_touches);
    if (!tasks_[id].goal && !tasks_[id].target) continue;
    const auto patrol = std::ranges::find(scenario.patrols, id, &Patrol::robot);
    under_way_.push_back(
        {.id = id, .patrol = patrol == scenario.patrols.end() ? nullptr : &*patrol});
  }
  has_tasks_ = !under_way_.empty();
}

void Tally::watch(const Snapshot& now) {
  const double time = now.scene.time;
  for (const Contact& contact : now.contacts) {
    if (contact.kind != ContactKind::Bodies && contact.kind != ContactKind::Wall) continue;
    note_touch(contact.body, {.kind = contact.kind, .other = contact.other, .time = time});
    if (contact.kind == ContactKind::Bodies) {
      note_touch(contact.other, {.kind = contact.kind, .other = contact.body, .time = time});
    }
  }

  for (Traveller& traveller : under_way_) {
    if (!has_reached(traveller.id, now.scene)) continue;
    std::optional<double>& arrived_at = progress_[traveller.id].arrived_at;
    if (!arrived_at) arrived_at = time;
    if (traveller.patrol != nullptr) {
      traveller.leg = (traveller.leg + 1) % traveller.patrol->goals.size();
      tasks_[traveller.id].goal = traveller.patrol->goals[traveller.leg];
    }
  }
  std::erase_if(under_way_, [&](const Traveller& traveller) {
    return traveller.patrol == nullptr && progress_[traveller.id].arrived_at;
  });
}

void Tally::redirect(const NewGoal& change) {
  has_tasks_ = true;
  progress_[change.robot].arrived_at.reset();
  tasks_[change.robot] = {.goal = change.goal};
  std::erase_if(under_way_,
                [&](const Traveller& traveller) { return traveller.id == change.robot; });
  under_way_.push_back({.id = change.robot});
}

bool Tally::has_reached(BodyId robot, const Scene& scene) const {
  const Task& task = tasks_[robot];
  const BodyState& state = scene.bodies[robot];
  if (!state.present) return false;
  if (task.goal) return distance(state.position, *task.goal) <= arrival_distance;

  const BodyState& target = scene.bodies[*task.target];
  const double radii = world_.bodies[robot].radius + world_.bodies[*task.target].radius;
  return target.present && distance(state.position, target.position) - radii <= arrival_distance;
}

void Tally::note_touch(BodyId body, const Touch& touch) {
  if (world_.bodies[body].kind != BodyKind::Robot) return;
  Progress& progress = progress_[body];
  if (touch.kind == ContactKind::Bodies && touch.other == tasks_[body].target) {
    // A fast meeting can rebound to a wide gap within the tick.
    if (!progress.arrived_at) progress.arrived_at = touch.time;
    return;
  }
  if (touch.kind == ContactKind::Bodies && touch.other == world_.ball) return;

  std::vector<Touch>& recent = recent_touches_[body];
  std::erase_if(recent, [&](const Touch& old) { return touch.time - old.time > collision_memory; });
  const auto same = std::ranges::find_if(
      recent, [&](const Touch& old) { return old.kind == touch.kind && old.other == touch.other; });
  if (same != recent.end()) {
    *same = touch;
  } else {
    recent.push_back(touch);
    ++progress.collisions;
  }
}

}  // namespace omnipitch
