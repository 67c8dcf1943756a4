#include "episode.h"

#include "omnipitch/core/error.h"
#include "omnipitch/core/prefetch.h"
#include "omnipitch/physics/simulated_field.h"

namespace omnipitch {
namespace {

int lead_of(const MatchState& match) {
  return static_cast<int>(match.blue.goals) - static_cast<int>(match.yellow.goals);
}

}  // namespace

Episode::Episode(const EpisodePlan& plan, const EpisodeStart& start)
    : simulation_(draw_physics(plan, start.seed), start.seed, make_simulated_field),
      before_(simulation_.snapshot().scene) {
  for (const Intervention& change : start.changes) {
    if (const auto fault = find_fault(simulation_.world(), change)) throw InputError(*fault);
    simulation_.intervene(change);
  }
  for (std::size_t seat = 0; seat < plan.scenario.seats.size(); ++seat) {
    if (!plan.scenario.seats[seat].seat.is_remote()) continue;
    learners_.push_back(
        {seat, std::make_unique<PolicyAdapter>(simulation_.briefing(seat), plan.perception)});
  }
}

const Scenario& Episode::draw_physics(const EpisodePlan& plan, std::uint64_t seed) {
  if (plan.physics.size() == 0) return plan.scenario;
  varied_ = std::make_unique<Scenario>(plan.scenario);
  World& world = varied_->world;
  physics_ = plan.physics.draw(seed, world);
  varied_->start.ball_motion.roll_speed = 0.0;  // the field works it out for the ball as drawn
  return *varied_;
}

void Episode::prefetch() const {
  prefetch_items(learners_, before_.bodies);
  simulation_.prefetch();
  for (const Learner& learner : learners_) prefetch_object(learner.adapter.get());
}

void Episode::step(std::span<const float> actions, std::size_t ticks) {
  goals_ = 0;
  if (is_over_) return;
  for (const auto& [seat, adapter] : learners_) {
    const std::span<Command> commands = simulation_.commands(seat);
    adapter->act(actions.first(commands.size() * adapter->actions()), commands);
    actions = actions.subspan(commands.size() * adapter->actions());
  }

  for (std::size_t done = 0; done < ticks && !is_over_; ++done) {
    for (const auto& [seat, adapter] : learners_) {
      if (!adapter->needs_every_tick()) continue;
      if (done > 0) adapter->observe(simulation_.observe(seat), {});
      adapter->remember(simulation_.commands(seat));
    }
    tick(done == 0);
    is_over_ = is_over_ || simulation_.finished();
  }
}

void Episode::tick(bool has_new_commands) {
  const Scenario& scenario = simulation_.scenario();
  const std::optional<BodyId> ball = scenario.world.ball;
  const auto step = has_new_commands ? &Simulation::step : &Simulation::step_unchanged;
  if (!scenario.match || scenario.has_referee() || !ball) {
    const int old_lead = lead_of(simulation_.match());
    (simulation_.*step)();
    goals_ += lead_of(simulation_.match()) - old_lead;
    return;
  }

  before_.bodies[*ball] = simulation_.snapshot().scene.bodies[*ball];
  (simulation_.*step)();
  ball_.update(scenario.world, Play::Running, before_, simulation_.snapshot());
  if (const std::optional<BallExit>& exit = ball_.exit) {
    is_over_ = true;
    if (exit->line == ExitLine::GoalMouth) goals_ += exit->position.x > 0.0 ? 1 : -1;
  }
}

void Episode::observe(std::span<float> features) {
  for (const auto& [seat, adapter] : learners_) {
    const std::size_t size = simulation_.scenario().seats[seat].seat.count * adapter->features();
    adapter->observe(
        adapter->reads_onboard() ? simulation_.observe(seat) : simulation_.glance(seat),
        features.first(size));
    features = features.subspan(size);
  }
}

void Episode::persist(Archive& archive, std::span<float> features) {
  archive(simulation_, ball_, is_over_, goals_);
  bool is_observed_once = false;  // an estimator cannot be shown the same tick again
  for (const Learner& learner : learners_) {
    archive(*learner.adapter);
    is_observed_once = is_observed_once || learner.adapter->needs_every_tick();
  }
  if (is_observed_once) {
    for (float& feature : features) archive(feature);
  } else if (archive.is_loading()) {
    observe(features);
  }
}

}  // namespace omnipitch
