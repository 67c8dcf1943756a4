#pragma once

#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "omnipitch/core/model/frame.h"
#include "omnipitch/core/model/intervention.h"
#include "omnipitch/server/referee/referee.h"
#include "omnipitch/server/referee/statistics.h"
#include "omnipitch/server/scenario/scenario.h"
#include "omnipitch/server/scenario/task_assignment.h"
#include "omnipitch/server/simulation/lidar_view.h"
#include "omnipitch/server/simulation/obstacles.h"
#include "omnipitch/server/simulation/state_hash.h"
#include "omnipitch/server/simulation/task_tracker.h"

namespace omnipitch {

struct StateHeader;

/// One run of a scenario on a Field. It knows nothing of sockets or of the wall clock.
class Simulation {
 public:
  /// Keeps the scenario by reference. Throws `InputError` where an agent refuses its task.
  Simulation(const Scenario& scenario, std::uint64_t seed, FieldFactory make_field);
  Simulation(const Simulation&) = delete;
  Simulation& operator=(const Simulation&) = delete;

  /// One tick: every seat's own agent decides, then everything moves.
  void step();
  /// The same, a little quicker, where no commands have come from outside since the last step.
  void step_unchanged();

  /// A hint that it will soon be stepped: see core/prefetch.h.
  void prefetch() const;

  /// Whether the duration is over, the referee has ended the match, or all robots have arrived.
  [[nodiscard]] bool finished() const;

  /// All that the rest of the run depends on. Throws `InputError` if the Field or one of the agents
  /// cannot be saved.
  [[nodiscard]] std::string save_state() const;
  /// Goes on from a state that this build saved in a run of the same scenario, with any seed.
  /// Any other throws `InputError`, and leaves the run as it was. References into the run expire.
  /// The state must be trusted: one that was forged can corrupt the process.
  void restore_state(std::string_view state);
  /// Both, with none of the checks, for a state that holds more than this run.
  void persist(Archive& archive);
  /// What a state's header must say to fit this run.
  [[nodiscard]] StateHeader origin() const;

  // For seats without an agent of their own. `seat` is an index in `Scenario::seats`.
  // A robot that sees only by lidar is body 0 of a world of its own, in both of these.
  [[nodiscard]] Briefing briefing(std::size_t seat) const {
    return briefing(seat, task_tracker_->tasks());
  }
  /// Valid until the next step.
  [[nodiscard]] Observation observe(std::size_t seat);
  /// The same, but quicker: the seat's tasks and onboard readings stay as they last were.
  [[nodiscard]] Observation glance(std::size_t seat);
  /// One for each of the seat's bodies. They hold until they are changed.
  [[nodiscard]] std::span<Command> commands(std::size_t seat);
  [[nodiscard]] Canvas& canvas(std::size_t seat) { return seats_[seat].canvas; }

  /// From now on the seat's commands come from outside.
  void remove_agent(std::size_t seat);
  /// Gives the seat a new agent, if it has none and the scenario has one for it.
  void replace_agent(std::size_t seat);

  /// For that many seconds, a built-in agent's commands for the robot are replaced by a stop.
  void hold(BodyId robot, double seconds) { held_until_[robot] = snapshot().scene.time + seconds; }

  /// The match state that agents see when the built-in referee is off.
  void set_match(const MatchState& match) { external_match_ = match; }
  /// An external referee's calls, which become the events of the next tick.
  void add_events(std::span<const Event> events);
  /// Ends the run at this tick.
  void finish() { last_tick_ = snapshot().tick; }

  /// Why the referee would not grant it now. It has passed `find_fault`.
  [[nodiscard]] std::optional<std::string> find_refusal(const RefereeRequest& request) const;

  /// Does what an operator asks. It has passed `find_fault`. An operator who places the ball
  /// is setting up a situation, so the referee makes no placements for the next five seconds.
  void intervene(const Intervention& change);

  /// Whether agents are given a canvas.
  void set_drawing(bool drawing) { drawing_ = drawing; }
  [[nodiscard]] bool drawing() const { return drawing_; }

  [[nodiscard]] const Scenario& scenario() const { return scenario_; }
  [[nodiscard]] const World& world() const { return scenario_.world; }
  [[nodiscard]] std::uint64_t seed() const { return seed_; }
  [[nodiscard]] const Snapshot& snapshot() const { return field_->snapshot(); }
  [[nodiscard]] const MatchState& match() const;
  [[nodiscard]] const TaskTracker& task_tracker() const { return *task_tracker_; }
  [[nodiscard]] const std::vector<Event>& events() const { return events_; }
  /// How many scattered obstacles found no room with this seed.
  [[nodiscard]] std::size_t crowded_obstacles() const { return crowded_obstacles_; }
  /// Null unless it is a match.
  [[nodiscard]] const Statistics* statistics() const { return statistics_.get(); }
  /// Covers the state at every tick so far.
  [[nodiscard]] std::uint64_t hash() const { return hash_.value(); }

  // The inputs and the events of the latest tick.
  [[nodiscard]] std::span<const Intervention> last_interventions() const {
    return last_interventions_;
  }
  [[nodiscard]] std::span<const Command> last_commands() const { return applied_; }
  [[nodiscard]] std::span<const Event> last_events() const { return referee_output_.events; }

  /// Fills `frame`, reusing its memory.
  void describe(Frame& frame, bool with_drawings) const;

 private:
  struct SeatState {
    std::unique_ptr<Agent> agent;  // null where the commands come from outside
    std::vector<OwnBody> own;
    Canvas canvas;
    std::unique_ptr<LidarView> lidar_view;  // null where the seat sees everything
  };

  /// Builds every part afresh.
  void start(std::uint64_t seed);
  [[nodiscard]] Briefing briefing(std::size_t seat, std::span<const Task> tasks) const;
  void create_agents();
  void prefetch_agent(std::size_t seat) const;
  void decide(std::size_t seat);
  void apply_commands(std::size_t seat);
  void evaluate_tick();

  // simulation_state.cpp
  void persist_agent(Archive& archive, std::size_t seat);

  const Scenario& scenario_;
  mutable std::optional<std::uint64_t> fingerprint_;  // of the scenario, once it is needed
  FieldFactory make_field_;
  std::uint64_t seed_ = 0;
  std::uint64_t last_tick_;
  TaskAssignment assigned_;
  std::size_t crowded_obstacles_ = 0;
  std::optional<Obstacles> obstacles_;  // `start` fills each of these optionals
  std::unique_ptr<Field> field_;
  std::optional<Neighbours> neighbours_;  // of what the agents sense
  std::optional<TaskTracker> task_tracker_;
  std::unique_ptr<Referee> referee_;
  std::unique_ptr<Statistics> statistics_;
  mutable std::any common_work_;  // see `Briefing`; it starts as the address of their frames
  std::vector<SeatState> seats_;
  std::vector<Command> commands_;  // by body
  std::vector<Command> applied_;   // the same, as the Field got them
  std::vector<Intervention> pending_interventions_;
  std::vector<Intervention> last_interventions_;
  std::map<BodyId, double> held_until_;  // s
  MatchState external_match_;
  std::vector<Event> external_events_;
  double no_placements_until_ = 0.0;  // s
  RefereeOutput referee_output_;
  std::vector<Event> events_;
  StateHash hash_;
  bool drawing_ = false;
};

}  // namespace omnipitch
