#include "worlds.h"

#include <algorithm>

#include "actions.h"
#include "omnipitch/core/error.h"
#include "omnipitch/core/prefetch.h"
#include "omnipitch/core/text.h"

namespace omnipitch {

Worlds::Worlds(EpisodePlan plan, std::size_t count, std::size_t threads)
    : plan_(std::move(plan)), episodes_(count), workers_(std::min(threads, count)) {
  const Episode sample(plan_, {});
  for (std::size_t index = 0; index < scenario().seats.size(); ++index) {
    const Seat& seat = scenario().seats[index].seat;
    if (!seat.is_remote()) continue;
    const PolicyAdapter adapter(sample.simulation().briefing(index), plan_.perception);
    if (!agents_.empty() && adapter.actions() != actions_) {
      throw InputError("both a team and a single robot are remote; a policy can be only one kind");
    }
    if (!agents_.empty() && adapter.features() != features_) {
      throw InputError("the remote robots' lidars differ in their number of beams");
    }
    features_ = adapter.features();
    actions_ = adapter.actions();
    for (BodyId id = seat.first; seat.owns(id); ++id) agents_.push_back(id);
  }

  arrays_.features.resize(count * agents_.size() * features_);
  arrays_.states.resize(count * scenario().world.bodies.size() * state_size);
  arrays_.destinations.resize(count * agents_.size() * 2);
  arrays_.collisions.resize(count * agents_.size());
  arrays_.arrived.resize(count * agents_.size());
  arrays_.goals.resize(count);
  arrays_.over.resize(count);
  arrays_.physics.resize(count * plan_.physics.size());
}

const Simulation& Worlds::simulation(std::size_t index) const {
  if (!episodes_.at(index)) throw InputError("reset the environment first");
  return episodes_[index]->simulation();
}

void Worlds::reset(const std::map<std::size_t, EpisodeStart>& starts) {
  std::vector<std::size_t> indices;
  indices.reserve(starts.size());
  for (const auto& entry : starts) indices.push_back(entry.first);

  workers_.run(indices.size(), [&](std::size_t job) {
    const std::size_t index = indices[job];
    std::unique_ptr<Episode>& episode = episodes_.at(index);
    episode = std::make_unique<Episode>(plan_, starts.at(index));
    episode->observe(features_of(index));
    publish_truth(index);
  });
}

void Worlds::step(std::span<const float> actions, std::size_t ticks, std::span<float> copy) {
  if (std::ranges::any_of(episodes_, std::logical_not())) {
    throw InputError("reset the environment first");
  }
  check_actions(actions);

  // One thread takes a whole group, so it may look ahead within it.
  constexpr std::size_t fewest_groups = 16;
  constexpr std::size_t largest_group = 16;
  const std::size_t size =
      std::clamp<std::size_t>(count() / fewest_groups / workers_.threads(), 1, largest_group);
  workers_.run((count() + size - 1) / size, [&](std::size_t group) {
    step_group(group * size, std::min(count(), (group + 1) * size), actions, ticks, copy);
  });
}

/// Before any world moves. One that is over may have any actions.
void Worlds::check_actions(std::span<const float> actions) const {
  if (!has_nan(actions)) return;
  const std::size_t row = agents_.size() * actions_;
  for (std::size_t index = 0; index < count(); ++index) {
    if (!episodes_[index]->is_over() && has_nan(actions.subspan(index * row, row))) {
      throw InputError(concat("an action is NaN, in world ", index));
    }
  }
}

void Worlds::step_group(std::size_t first, std::size_t end, std::span<const float> actions,
                        std::size_t ticks, std::span<float> copy) {
  const std::size_t row = agents_.size() * actions_;
  for (std::size_t index = first; index < end; ++index) {
    if (index + 2 < end) prefetch_object(episodes_[index + 2].get());
    if (index + 1 < end) episodes_[index + 1]->prefetch();
    const std::span<float> features = features_of(index);
    prefetch_items(features);

    Episode& episode = *episodes_[index];
    const bool was_over = episode.is_over();
    episode.step(actions.subspan(index * row, row), ticks);
    if (!was_over) episode.observe(features);
    if (!copy.empty()) std::ranges::copy(features, &copy[index * features.size()]);
    publish_truth(index);
  }
}

std::span<float> Worlds::features_of(std::size_t index) {
  const std::size_t size = agents_.size() * features_;
  return std::span(arrays_.features).subspan(index * size, size);
}

void Worlds::publish_truth(std::size_t index) {
  const Episode& episode = *episodes_[index];
  arrays_.goals[index] = episode.goals();
  arrays_.over[index] = episode.is_over() ? 1 : 0;
  std::ranges::copy(episode.physics(), arrays_.physics.data() + index * plan_.physics.size());

  const TaskTracker& tracker = episode.simulation().task_tracker();
  std::size_t row = index * agents_.size();
  for (const BodyId agent : agents_) {
    const Progress& progress = tracker.progress()[agent];
    arrays_.collisions[row] = static_cast<std::int32_t>(progress.collisions);
    arrays_.arrived[row] = progress.arrived_at ? 1 : 0;
    const Vec2 goal = tracker.tasks()[agent].goal.value_or(Vec2{NAN, NAN});
    arrays_.destinations[2 * row] = goal.x;
    arrays_.destinations[2 * row + 1] = goal.y;
    ++row;
  }

  const std::vector<BodyState>& bodies = episode.simulation().snapshot().scene.bodies;
  double* state = &arrays_.states[index * bodies.size() * state_size];
  for (const BodyState& body : bodies) {
    const std::array<double, state_size> values{
        body.position.x, body.position.y,         body.heading, body.velocity.x, body.velocity.y,
        body.omega,      body.present ? 1.0 : 0.0};
    state = std::ranges::copy(values, state).out;
  }
}

}  // namespace omnipitch
