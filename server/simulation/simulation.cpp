#include "omnipitch/server/simulation/simulation.h"

#include <algorithm>

#include <fmt/core.h>

#include "omnipitch/core/error.h"
#include "omnipitch/core/prefetch.h"
#include "omnipitch/core/text.h"
#include "omnipitch/server/referee/line_up.h"
#include "omnipitch/server/scenario/scattering.h"

namespace omnipitch {
namespace {

constexpr double placement_pause = 5.0;  // s without referee placements, after an operator's

std::uint64_t last_tick_of(const Scenario& scenario) {
  constexpr double rounding_slack = 1e-6;  // ticks; 0.1 s at 60 Hz is 6 ticks, not 7
  const double ticks = scenario.duration.value_or(unlimited) * scenario.world.tick_rate;
  return ticks < 1e18 ? static_cast<std::uint64_t>(std::ceil(std::max(0.0, ticks - rounding_slack)))
                      : UINT64_MAX;
}

TaskAssignment starting_state(const Scenario& scenario, std::uint64_t seed) {
  TaskAssignment assigned = assign_tasks(scenario, seed);
  if (!scenario.match) return assigned;

  Scene& start = assigned.start;
  line_up(scenario.world, scenario.match->rules, seed, start);
  for (BodyId id = 0; id < scenario.world.body_count(); ++id) {
    const BodyState& given = scenario.start.bodies[id];
    if (id == scenario.world.ball || !given.present) start.bodies[id] = given;
  }
  start.ball_motion = scenario.start.ball_motion;
  return assigned;
}

/// Pi/2 itself would round up, out of range.
constexpr double steepest_single_kick = 1.57079625F;  // rad

/// Rounds to single precision, which is finer than any robot obeys, and halves the size of a log.
/// Adding zero turns -0 into 0, as the wire does by leaving out a field that equals its default.
void round_as_logged(const Command& command, Command& rounded) {
  const auto round = [](double value) -> double { return static_cast<float>(value) + 0.0F; };
  const auto& [first, second, third, fourth] = command.wheels;
  rounded = {.mode = command.mode,
             .velocity = {round(command.velocity.x), round(command.velocity.y)},
             .omega = round(command.omega),
             .wheels = {round(first), round(second), round(third), round(fourth)},
             .kick_speed = round(command.kick_speed),
             .kick_angle = round(command.kick_angle),
             .dribbler = round(command.dribbler)};
  if (rounded.kick_angle > steepest_single_kick) rounded.kick_angle = steepest_single_kick;
}

[[noreturn]] void rethrow_for_seat(const SeatSetup& setup, const InputError& refusal) {
  throw InputError(fmt::format("{} {}: {}", setup.origin, quote(setup.seat.name), refusal.what()));
}

}  // namespace

Simulation::Simulation(const Scenario& scenario, std::uint64_t seed, FieldFactory make_field)
    : scenario_(scenario),
      make_field_(std::move(make_field)),
      last_tick_(last_tick_of(scenario)),
      commands_(scenario.world.bodies.size()),
      applied_(commands_) {
  start(seed);
  evaluate_tick();
}

void Simulation::start(std::uint64_t seed) {
  seed_ = seed;
  assigned_ = starting_state(scenario_, seed);
  crowded_obstacles_ = scatter_obstacles(scenario_, assigned_.tasks, seed, assigned_.start).size();
  obstacles_.emplace(world(), scenario_.obstacles, assigned_.tasks, seed, assigned_.start);
  field_ = make_field_(world(), assigned_.start, seed);
  neighbours_.emplace(world(), field_->sensed());
  common_work_ = &field_->sensed();
  task_tracker_.emplace(scenario_, assigned_.tasks, assigned_.start);
  if (scenario_.match) statistics_ = std::make_unique<Statistics>(world());
  if (scenario_.has_referee()) {
    referee_ = std::make_unique<Referee>(world(), scenario_.match->rules, seed);
  }
  create_agents();
}

void Simulation::step() {
  for (std::size_t seat = 0; seat < seats_.size(); ++seat) {
    if (!seats_[seat].agent) apply_commands(seat);
  }
  step_unchanged();
}

void Simulation::step_unchanged() {
  for (std::size_t seat = 0; seat < seats_.size(); ++seat) {
    if (seat + 1 < seats_.size()) prefetch_agent(seat + 1);
    if (!seats_[seat].agent) continue;
    decide(seat);
    apply_commands(seat);
  }
  field_->step(applied_, obstacles_->plan(snapshot(), applied_, task_tracker_->tasks()));
  last_interventions_.swap(pending_interventions_);
  pending_interventions_.clear();
  evaluate_tick();
}

void Simulation::prefetch() const {
  prefetch_items(seats_, commands_, applied_, task_tracker().tasks(), task_tracker().progress());
  prefetch_object(statistics_.get());
  field_->prefetch();
}

bool Simulation::finished() const {
  return snapshot().tick >= last_tick_ || (referee_ && referee_->finished()) ||
         task_tracker_->all_arrived();
}

Briefing Simulation::briefing(std::size_t seat, std::span<const Task> tasks) const {
  const SeatSetup& setup = scenario_.seats[seat];
  const LidarView* view = seats_[seat].lidar_view.get();
  Briefing briefing{.world = view != nullptr ? view->world() : world(),
                    .team = setup.seat.team,
                    .params = setup.params,
                    .seed = derive_seed(derive_seed(seed_, "seat"), setup.seat.name),
                    .common_work = view != nullptr ? nullptr : &common_work_};
  for (BodyId id = setup.seat.first; setup.seat.owns(id); ++id) {
    briefing.own.push_back({.id = view != nullptr ? 0 : id, .task = tasks[id]});
  }
  return briefing;
}

Observation Simulation::observe(std::size_t seat) {
  SeatState& state = seats_[seat];
  BodyId id = scenario_.seats[seat].seat.first;
  for (OwnBody& body : state.own) {
    body.task = task_tracker_->tasks()[id];
    if (world().bodies[id].kind == BodyKind::Robot) field_->read_onboard(id, body.onboard);
    ++id;
  }
  return glance(seat);
}

Observation Simulation::glance(std::size_t seat) {
  SeatState& state = seats_[seat];
  const Observation all{.world = world(),
                        .tick = snapshot().tick,
                        .time = snapshot().scene.time,
                        .scene = field_->sensed(),
                        .neighbours = *neighbours_,
                        .own = state.own,
                        .match = match(),
                        .canvas = drawing_ ? &state.canvas : nullptr};
  return state.lidar_view ? state.lidar_view->narrow(all) : all;
}

std::span<Command> Simulation::commands(std::size_t seat) {
  const Seat& place = scenario_.seats[seat].seat;
  return std::span(commands_).subspan(place.first, place.count);
}

void Simulation::remove_agent(std::size_t seat) {
  seats_[seat].agent.reset();
  seats_[seat].canvas.layers.clear();
}

void Simulation::replace_agent(std::size_t seat) {
  const AgentFactory& make = scenario_.seats[seat].make;
  if (make && !seats_[seat].agent) seats_[seat].agent = make(briefing(seat, assigned_.tasks));
}

void Simulation::intervene(const Intervention& change) {
  if (const auto* placement = std::get_if<Placement>(&change)) {
    const Vec2 old_position = snapshot().scene.bodies[placement->id].position;
    obstacles_->shift(placement->id, placement->state.position - old_position);
    field_->place(*placement);
    if (placement->id == world().ball)
      no_placements_until_ = snapshot().scene.time + placement_pause;
    neighbours_->invalidate();
  } else if (const auto* request = std::get_if<RefereeRequest>(&change)) {
    if (referee_) referee_->grant(*request);
  } else {
    task_tracker_->set_goal(std::get<NewGoal>(change), snapshot().scene);
  }
  pending_interventions_.push_back(change);
}

void Simulation::add_events(std::span<const Event> events) {
  if (!referee_) external_events_.insert(external_events_.end(), events.begin(), events.end());
}

std::optional<std::string> Simulation::find_refusal(const RefereeRequest& request) const {
  if (!referee_) return "this run has no referee of ours to ask";
  return referee_->find_refusal(request, snapshot().scene);
}

const MatchState& Simulation::match() const {
  return referee_ ? referee_->state() : external_match_;
}

void Simulation::describe(Frame& frame, bool with_drawings) const {
  frame.snapshot = snapshot();
  frame.match = match();
  frame.events = referee_output_.events;
  frame.tasks = task_tracker_->tasks();
  frame.progress = task_tracker_->progress();
  frame.drawings.clear();
  if (!with_drawings) return;
  for (std::uint32_t seat = 0; seat < seats_.size(); ++seat) {
    const Canvas& drawn = seats_[seat].canvas;
    if (!drawn.layers.empty()) frame.drawings.push_back({.seat = seat, .canvas = drawn});
  }
}

void Simulation::create_agents() {
  seats_.clear();
  seats_.resize(scenario_.seats.size());
  for (std::size_t seat = 0; seat < seats_.size(); ++seat) {
    const SeatSetup& setup = scenario_.seats[seat];
    if (const BodyId id = setup.seat.first; world().bodies[id].sees == Sight::Lidar) {
      seats_[seat].lidar_view = std::make_unique<LidarView>(
          world(), id, assigned_.start.bodies[id].position, assigned_.tasks[id]);
    }
    const Briefing brief = briefing(seat);
    seats_[seat].own = brief.own;
    try {
      if (setup.make) seats_[seat].agent = setup.make(brief);
    } catch (const InputError& refusal) {
      rethrow_for_seat(setup, refusal);
    }
  }
}

/// Thousands of agents outgrow the cache, so the next is prefetched while this one decides.
void Simulation::prefetch_agent(std::size_t seat) const {
  __builtin_prefetch(seats_[seat].agent.get());
  __builtin_prefetch(seats_[seat].own.data());
  __builtin_prefetch(&scenario_.seats[seat].seat.first);
}

void Simulation::decide(std::size_t seat) {
  const SeatSetup& setup = scenario_.seats[seat];
  const std::span<Command> decided = commands(seat);
  std::ranges::fill(decided, Command{});
  if (!seats_[seat].canvas.layers.empty()) seats_[seat].canvas.layers.clear();
  try {
    seats_[seat].agent->decide(observe(seat), decided);
  } catch (const InputError& refusal) {
    rethrow_for_seat(setup, refusal);
  }

  for (const auto& [robot, until] : held_until_) {
    if (setup.seat.owns(robot) && snapshot().scene.time < until) commands_[robot] = {};
  }
  for (const Command& command : decided) {
    if (const auto fault = find_fault(command)) {
      throw std::runtime_error(fmt::format("at {:g} s, {} gave {} a bad command: {}",
                                           snapshot().scene.time, setup.seat.agent,
                                           quote(setup.seat.name), *fault));
    }
  }
}

void Simulation::apply_commands(std::size_t seat) {
  const Seat& place = scenario_.seats[seat].seat;
  for (BodyId id = place.first; place.owns(id); ++id) round_as_logged(commands_[id], applied_[id]);
}

void Simulation::evaluate_tick() {
  if (referee_) {
    referee_->judge(snapshot(), referee_output_);
  } else {
    referee_output_.events.swap(external_events_);
    external_events_.clear();
  }
  if (statistics_) statistics_->update(snapshot(), match());
  events_.insert(events_.end(), referee_output_.events.begin(), referee_output_.events.end());
  if (snapshot().scene.time < no_placements_until_) referee_output_.placements.clear();
  for (const Placement& placement : referee_output_.placements) {
    if (!is_benched(world(), snapshot().scene.bodies[placement.id])) field_->place(placement);
  }

  task_tracker_->update(snapshot());
  hash_.add(world(), snapshot().scene);
  neighbours_->invalidate();
}

}  // namespace omnipitch
