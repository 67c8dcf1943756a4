#include "omnipitch/server/experiments/compare/trial.h"

#include <ctime>
#include <utility>

#include "omnipitch/core/error.h"
#include "omnipitch/server/simulation/simulation.h"

namespace omnipitch {
namespace {

constexpr double track_rate = 20.0;  // Hz

/// In s. Unlike the wall clock, it does not count the time that others had the core.
double thread_time() {
  timespec now{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return static_cast<double>(now.tv_sec) + static_cast<double>(now.tv_nsec) * 1e-9;
}

/// Adds the processor time of an agent's decisions to `total`.
class TimedAgent final : public Agent {
 public:
  TimedAgent(std::unique_ptr<Agent> agent, double& total)
      : agent_(std::move(agent)), total_(total) {}

  void decide(const Observation& seen, std::span<Command> commands) override {
    // Reading the clock costs as much as a cheap decision, so time that too and take it off.
    const double before_clock = thread_time();
    const double start = thread_time();
    agent_->decide(seen, commands);
    total_ += thread_time() - start - (start - before_clock);
  }

  void persist(Archive& archive) override { agent_->persist(archive); }

 private:
  std::unique_ptr<Agent> agent_;
  double& total_;
};

/// Measures the robots that have a task through a run, from the true state.
class Observer {
 public:
  Observer(const Simulation& simulation, Tracks* tracks)
      : simulation_(simulation),
        world_(simulation.world()),
        neighbours_(world_, simulation.snapshot().scene),
        tracks_(tracks) {
    const TaskTracker& tracker = simulation.task_tracker();
    BestTrips best_trips(simulation.scenario(), scene());
    for (const BodyId robot : robots_with_tasks(simulation.scenario())) {
      const double tolerance = tracker.tasks()[robot].goal_tolerance;
      outcomes_.push_back(
          {.robot = robot, .best = best_trips.of(robot, tracker.goals_left(robot), tolerance)});
      last_positions_.push_back(scene().bodies[robot].position);
    }
    if (tracks_ != nullptr) tracks_->tasks = tracker.tasks();
  }

  /// Call at the end.
  [[nodiscard]] std::vector<RobotOutcome> outcomes() const {
    std::vector<RobotOutcome> outcomes = outcomes_;
    NonArrivalFinder non_arrivals(simulation_);
    for (RobotOutcome& outcome : outcomes) outcome.not_arrived = non_arrivals.of(outcome.robot);
    return outcomes;
  }

  /// Call once for each tick, the first included.
  void watch(const std::vector<double>& decision_times) {
    neighbours_.invalidate();
    const auto ticks = static_cast<double>(std::max<std::uint64_t>(simulation_.snapshot().tick, 1));
    for (std::size_t i = 0; i < outcomes_.size(); ++i) {
      RobotOutcome& outcome = outcomes_[i];
      if (outcome.arrived_at) continue;
      const Vec2 position = scene().bodies[outcome.robot].position;
      const Progress& progress = simulation_.task_tracker().progress()[outcome.robot];
      const bool has_hit = progress.collisions > outcome.collisions;
      const double gap = has_hit ? 0.0 : clearance(outcome.robot, outcome.least_clearance);
      if (tracks_ != nullptr) mark(position, gap, has_hit);

      outcome.arrived_at = progress.arrived_at;
      outcome.patrol = simulation_.task_tracker().patrol_of(outcome.robot);
      outcome.collisions = progress.collisions;
      outcome.least_clearance = gap;
      outcome.path_length += distance(std::exchange(last_positions_[i], position), position);
      outcome.decision_cost = std::max(0.0, decision_times[outcome.robot] / ticks);
    }
    if (tracks_ != nullptr && (is_sample_due() || is_over())) tracks_->samples.push_back(sample());
  }

  /// A patrol never finishes, so its first lap ends the trial.
  [[nodiscard]] bool is_over() const {
    return simulation_.finished() ||
           std::ranges::all_of(outcomes_, [](const RobotOutcome& outcome) {
             return outcome.arrived_at.has_value();
           });
  }

 private:
  [[nodiscard]] const Scene& scene() const { return simulation_.snapshot().scene; }

  /// The robot's clearance now, or `least` if that is less.
  [[nodiscard]] double clearance(BodyId robot, double least) const {
    const Hull hull = scene().hull(world_, robot);
    least = std::min(least, world_.gap_to_walls(hull));
    neighbours_.for_each_near(hull.centre, hull.radius + std::max(least, 0.0), [&](BodyId id) {
      if (id == robot || id == world_.ball ||
          id == simulation_.task_tracker().tasks()[robot].target)
        return;
      least = std::min(least, hull.gap_to(scene().hull(world_, id)));
    });
    return std::max(least, 0.0);
  }

  void mark(Vec2 position, double gap, bool has_hit) {
    if (has_hit) tracks_->collisions.push_back(position);
    if (gap >= least_gap_) return;
    least_gap_ = gap;
    tracks_->closest_approach = sample();
  }

  [[nodiscard]] bool is_sample_due() const {
    const double due = static_cast<double>(tracks_->samples.size()) / track_rate;
    return scene().time > due - world_.dt() / 2;
  }

  [[nodiscard]] Tracks::Sample sample() const {
    Tracks::Sample now{.time = scene().time};
    for (const BodyState& body : scene().bodies) {
      now.positions.push_back(body.position);
      now.headings.push_back(body.heading);
      now.present.push_back(body.present);
    }
    return now;
  }

  const Simulation& simulation_;
  const World& world_;
  Neighbours neighbours_;
  Tracks* tracks_;
  std::vector<RobotOutcome> outcomes_;
  std::vector<Vec2> last_positions_;  // as `outcomes_`
  double least_gap_ = unlimited;      // m, of any robot
};

}  // namespace

std::vector<BodyId> robots_with_tasks(const Scenario& scenario) {
  std::vector<BodyId> robots;
  for (BodyId id = 0; id < scenario.tasks.size(); ++id) {
    if (scenario.tasks[id].goal || scenario.tasks[id].target) robots.push_back(id);
  }
  return robots;
}

TrialResult run_trial(Scenario scenario, std::uint64_t seed, const FieldFactory& make_field,
                      Tracks* tracks) {
  std::vector<double> decision_times(scenario.world.bodies.size());
  for (SeatSetup& setup : scenario.seats) {
    if (!setup.make) continue;
    setup.make = [make = setup.make, &total = decision_times[setup.seat.first]](const auto& brief) {
      return std::make_unique<TimedAgent>(make(brief), total);
    };
  }

  try {
    Simulation simulation(scenario, seed, make_field);
    Observer observer(simulation, tracks);
    for (observer.watch(decision_times); !observer.is_over(); observer.watch(decision_times))
      simulation.step();
    return {.hash = simulation.hash(), .outcomes = observer.outcomes()};
  } catch (const InputError& refusal) {
    return {.refusal = refusal.what()};
  }
}

}  // namespace omnipitch
