#include "worlds.h"

#include <algorithm>

#include "omnipitch/core/dynamics/ball.h"
#include "omnipitch/core/error.h"
#include "omnipitch/physics/simulated_field.h"

namespace omnipitch {

Worlds::Episode::Episode(const Scenario& scenario, std::uint64_t seed)
    : simulation(scenario, seed, make_simulated_field) {}

Worlds::Worlds(Scenario scenario, std::size_t count)
    : scenario_(std::move(scenario)), episodes_(count) {
  const Episode sample(scenario_, 0);
  for (std::size_t index = 0; index < scenario_.seats.size(); ++index) {
    const Seat& seat = scenario_.seats[index].seat;
    if (!seat.is_remote()) continue;
    const PolicyAdapter adapter(sample.simulation.briefing(index));
    if (!seats_.empty() && adapter.actions() != actions_) {
      throw InputError("both a team and a single robot are remote; a policy can be only one kind");
    }
    features_ = adapter.features();
    actions_ = adapter.actions();
    seats_.push_back(index);
    for (BodyId id = seat.first; seat.owns(id); ++id) agents_.push_back(id);
  }

  arrays_.features.resize(count * agents_.size() * features_);
  arrays_.states.resize(count * scenario_.world.bodies.size() * state_size);
  arrays_.destinations.resize(count * agents_.size() * 2);
  arrays_.collisions.resize(count * agents_.size());
  arrays_.arrived.resize(count * agents_.size());
  arrays_.goals.resize(count);
  arrays_.over.resize(count);
}

const Simulation& Worlds::simulation(std::size_t index) const {
  if (!episodes_.at(index)) throw InputError("reset the environment first");
  return episodes_[index]->simulation;
}

void Worlds::reset(std::size_t index, std::uint64_t seed, std::span<const Intervention> changes) {
  auto episode = std::make_unique<Episode>(scenario_, seed);
  for (const Intervention& change : changes) {
    if (const auto fault = find_fault(scenario_.world, change)) throw InputError(*fault);
    episode->simulation.intervene(change);
  }
  for (const std::size_t seat : seats_) {
    episode->adapters.push_back(
        std::make_unique<PolicyAdapter>(episode->simulation.briefing(seat)));
  }
  episodes_.at(index) = std::move(episode);
  arrays_.goals[index] = 0;
  arrays_.over[index] = 0;
  publish(index);
}

void Worlds::step(std::span<const float> actions, std::size_t ticks) {
  if (std::ranges::any_of(episodes_, std::logical_not()))
    throw InputError("reset the environment first");
  const std::size_t row = agents_.size() * actions_;
  for (std::size_t index = 0; index < count(); ++index) {
    arrays_.goals[index] = 0;
    if (arrays_.over[index] == 0) advance(index, actions.subspan(index * row, row), ticks);
  }
}

void Worlds::advance(std::size_t index, std::span<const float> actions, std::size_t ticks) {
  Episode& episode = *episodes_[index];
  Simulation& run = episode.simulation;
  for (std::size_t i = 0; i < seats_.size(); ++i) {
    const std::span<Command> commands = run.commands(seats_[i]);
    episode.adapters[i]->act(actions.first(commands.size() * actions_), commands);
    actions = actions.subspan(commands.size() * actions_);
  }

  const int old_lead = episode.lead;
  for (std::size_t done = 0; done < ticks && arrays_.over[index] == 0; ++done) {
    // Under a camera the estimators need every frame, even those that the policy does not see.
    for (std::size_t i = 0; i < seats_.size() && scenario_.world.camera; ++i) {
      if (done > 0) episode.adapters[i]->observe(run.observe(seats_[i]), {});
      episode.adapters[i]->remember(run.commands(seats_[i]));
    }
    tick(episode);
    arrays_.over[index] = episode.is_ball_out || run.finished() ? 1 : 0;
  }
  arrays_.goals[index] = episode.lead - old_lead;
  publish(index);
}

void Worlds::tick(Episode& episode) const {
  Simulation& run = episode.simulation;
  if (!scenario_.match || scenario_.has_referee()) {
    run.step();
    episode.lead =
        static_cast<int>(run.match().blue.goals) - static_cast<int>(run.match().yellow.goals);
    return;
  }

  episode.before = run.snapshot().scene;
  run.step();
  episode.ball.update(run.world(), Play::Running, episode.before, run.snapshot());
  if (const std::optional<BallExit>& exit = episode.ball.exit) {
    episode.is_ball_out = true;
    if (exit->line == ExitLine::GoalMouth) episode.lead += exit->position.x > 0.0 ? 1 : -1;
  }
}

void Worlds::publish(std::size_t index) {
  Episode& episode = *episodes_[index];
  Simulation& run = episode.simulation;
  const std::size_t first_agent = index * agents_.size();

  std::span<float> features = std::span(arrays_.features).subspan(first_agent * features_);
  for (std::size_t i = 0; i < seats_.size(); ++i) {
    const std::size_t size = scenario_.seats[seats_[i]].seat.count * features_;
    episode.adapters[i]->observe(run.observe(seats_[i]), features.first(size));
    features = features.subspan(size);
  }
  for (std::size_t agent = 0; agent < agents_.size(); ++agent) {
    const Progress& progress = run.task_tracker().progress()[agents_[agent]];
    arrays_.collisions[first_agent + agent] = static_cast<std::int32_t>(progress.collisions);
    arrays_.arrived[first_agent + agent] = progress.arrived_at ? 1 : 0;
    const Vec2 goal = run.task_tracker().tasks()[agents_[agent]].goal.value_or(Vec2{NAN, NAN});
    arrays_.destinations[2 * (first_agent + agent)] = goal.x;
    arrays_.destinations[2 * (first_agent + agent) + 1] = goal.y;
  }

  const std::vector<BodyState>& bodies = run.snapshot().scene.bodies;
  double* state = &arrays_.states[index * bodies.size() * state_size];
  for (const BodyState& body : bodies) {
    for (const double value : {body.position.x, body.position.y, body.heading, body.velocity.x,
                               body.velocity.y, body.omega, body.present ? 1.0 : 0.0}) {
      *state++ = value;
    }
  }
}

}  // namespace omnipitch
