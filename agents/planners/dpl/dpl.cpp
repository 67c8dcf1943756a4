#include "omnipitch/agents/planners/common/pose_controller.h"
#include "omnipitch/agents/planners/dpl/path_line.h"
#include "omnipitch/core/dynamics/drive_model.h"
#include "omnipitch/core/error.h"
#include "omnipitch/core/model/catalog.h"
#include "omnipitch/core/text.h"

namespace omnipitch {
namespace {

// Without a deadline X takes this share of each limit, which leaves 0.6 of it for Y.
constexpr double line_axis_share = 0.8;

constexpr double resting_speed = 0.05;      // m/s
constexpr double min_closing_speed = 0.01;  // m/s
constexpr double max_tracking_error =
    0.3;  // m from the reference: the robot was pushed or is stuck

LineLimits line_limits(const Briefing& briefing) {
  const DriveModel drive(briefing.world.spec_of(briefing.own.front().id));
  // A robot without an acceleration limit still needs a tick to reach its speed.
  const double within_one_tick = drive.top_speed() * briefing.world.tick_rate;
  return {
      .speed = drive.top_speed(),
      .acceleration = std::min(drive.top_acceleration(), within_one_tick),
      .obstacle_speed = find_number(briefing.params, "obstacle_speed").value_or(drive.top_speed()),
      .margin = find_number(briefing.params, "margin").value_or(0.05)};
}

/// The method's own filter runs in each robot for each body, so their number grows as a square.
void refuse_too_many_filters(const World& world) {
  constexpr double most_filters = 2e7;  // about 1 GB
  const auto robots = std::ranges::count(world.bodies, BodyKind::Robot, &Body::kind);
  if (static_cast<double>(robots) * world.body_count() <= most_filters) return;
  throw InputError("under a camera dpl filters every body for every robot; expected at most " +
                   to_text(most_filters) + " such pairs. The other planners have no such limit");
}

/// Follows one path line after another: each failure is a halt, a wait and a new line.
class Dpl final : public SingleRobotPlanner {
 public:
  explicit Dpl(const Briefing& briefing)
      : SingleRobotPlanner(briefing, "dpl"),
        limits_(line_limits(briefing)),
        ramp_(std::min(limits_.acceleration,
                       find_number(briefing.params, "acceleration").value_or(unlimited))),
        wait_(find_number(briefing.params, "wait").value_or(0.5)),
        kinematics_(briefing.world.spec_of(briefing.own.front().id).wheels),
        line_(briefing.world, limits_),
        controller_(briefing.world.dt()) {
    const bool sees_bodies =
        briefing.world.bodies[briefing.own.front().id].sees == Sight::Everything;
    if (briefing.world.camera && sees_bodies) {
      refuse_too_many_filters(briefing.world);
      const LowPassVelocity filter(find_number(briefing.params, "filter").value_or(0.1));
      filters_.assign(briefing.world.bodies.size(), filter);
    }
  }

 private:
  void start(const PlannerInput& input) override {
    if (input.now.tick == 0) refuse_impossible_deadline(input);
    following_ = false;
    resume_at_ = input.now.time;
    failure_.clear();
  }

  Command steer(const PlannerInput& input) override {
    if (input.destination.body) return {};  // an operator has given it a target
    filter_velocities(input.sensed.scene);
    if (!following_ && !begin_line(input)) return stand(input);

    const std::optional<BodyState> wanted = line_.advance(input, filters_);
    if (input.now.canvas != nullptr) line_.draw(*input.now.canvas);
    if (!wanted) return halt(input, line_.failure());
    if (distance(wanted->position, input.self.position) > max_tracking_error)
      return halt(input, "pushed off the line");
    if (runs_into_wall(input, wanted->velocity)) return halt(input, "a wall ahead");
    return controller_.follow(*wanted, input.self);
  }

  void persist_plan(Archive& archive) override {
    archive(filters_, line_, controller_, following_, resume_at_, failure_);
  }

  void filter_velocities(const Scene& frame) {
    for (BodyId id = 0; id < filters_.size(); ++id) {
      if (frame.bodies[id].present) {
        filters_[id].update(frame.bodies[id].position, frame.time);
      } else {
        filters_[id].forget();
      }
    }
  }

  /// Does so only once the wait is over and the robot is at rest.
  bool begin_line(const PlannerInput& input) {
    const double speed = length(kinematics_.twist_of(input.own.onboard.wheels).linear);
    if (input.now.time < resume_at_ || speed > resting_speed) return false;
    line_.start(input, choose_profile(input));
    controller_.reset();
    following_ = true;
    return true;
  }

  /// Keeps the deadline if it can, and after a failure only if that leaves Y its share.
  [[nodiscard]] TrapezoidalProfile choose_profile(const PlannerInput& input) const {
    const double way = input.gap();
    const bool is_alone = input.now.world.bodies.size() == 1;
    const double share = is_alone ? 1.0 : line_axis_share;
    const TrapezoidalProfile relaxed = TrapezoidalProfile::quickest(
        limits_.speed * share, way, std::min(ramp_, limits_.acceleration * share));
    if (!input.own.task.arrive_in) return relaxed;

    const double time_left = *input.own.task.arrive_in - input.now.time;
    const TrapezoidalProfile quickest = TrapezoidalProfile::quickest(limits_.speed, way, ramp_);
    const TrapezoidalProfile fastest_allowed = failure_.empty() ? quickest : relaxed;
    if (time_left <= fastest_allowed.duration()) return fastest_allowed;
    return TrapezoidalProfile::lasting(time_left, way, ramp_).value_or(fastest_allowed);
  }

  void refuse_impossible_deadline(const PlannerInput& input) const {
    const std::optional<double> deadline = input.own.task.arrive_in;
    const double least = TrapezoidalProfile::quickest(limits_.speed, input.gap(), ramp_).duration();
    constexpr double precision = 1e-3;  // s, so that the time in the message is itself accepted
    if (!deadline || *deadline >= least - precision) return;
    throw InputError("arrive_in: dpl cannot cover " + to_text(input.gap()) + " m in " +
                     to_text(*deadline) + " s; the least possible time is " + to_text(least) +
                     " s");
  }

  /// The method knows no walls. To halt in front of one is all that it can do.
  [[nodiscard]] bool runs_into_wall(const PlannerInput& input, Vec2 velocity) const {
    const World& world = input.now.world;
    const Vec2 here = input.self.position;
    const double speed = length(velocity);
    const double run = speed * (speed / (2 * limits_.acceleration) + 2 * world.dt());
    const Segment stopping{here, here + unit(velocity) * run};
    const double radius = world.bodies[input.own.id].radius;
    const Vec2 goal = input.destination.position;
    const double range = run + radius + limits_.margin;
    // Along a row of short walls it closes on each in turn, but gets no nearer to the row.
    const double gap_to_row = radius + std::max(0.0, world.gap_to_walls({here, radius})) / 2;

    bool is_blocked = false;
    world.for_each_wall_near(here, range, [&](const Wall& wall) {
      // It may always leave a wall, and may go to a goal that lies close to one.
      double least = std::min(radius + limits_.margin, (radius + wall.gap_to(goal)) / 2);
      if (wall.kind == WallKind::Map || wall.line.from == wall.line.to) {
        least = std::min(least, gap_to_row + limits_.margin / 4);
      }
      const double gap = distance(stopping, wall.line) - wall.thickness / 2;
      const double closing = dot(velocity, unit(nearest_point(wall.line, here) - here));
      is_blocked = is_blocked || (gap < least && closing > min_closing_speed);
    });
    return is_blocked;
  }

  Command halt(const PlannerInput& input, const char* why) {
    const double braking_time = length(input.self.velocity) / limits_.acceleration;
    following_ = false;
    resume_at_ = input.now.time + braking_time + wait_;
    failure_ = why;
    return stand(input);
  }

  [[nodiscard]] Command stand(const PlannerInput& input) const {
    if (input.now.canvas != nullptr && !failure_.empty()) {
      input.now.canvas->layer("path line")
          .text(input.self.position + label_offset, "halted: " + failure_, planner_colours::choice);
    }
    return {};
  }

  LineLimits limits_;
  double ramp_;  // m/s^2 along the line
  double wait_;  // s
  Kinematics kinematics_;
  std::vector<LowPassVelocity> filters_;  // by body; empty unless a camera sees them
  PathLine line_;
  PoseController controller_;
  bool following_ = false;
  double resume_at_ = 0.0;  // s
  std::string failure_;     // of the last line that failed
};

std::unique_ptr<Agent> make_dpl(const Briefing& briefing) {
  for (const OwnBody& own : briefing.own) {
    const RobotSpec& spec = briefing.world.spec_of(own.id);
    if (spec.is_differential()) {
      throw InputError("dpl needs an omnidirectional robot, but " + quote(spec.name) +
                       " has a differential drive; try virtual-plane");
    }
    if (own.task.target) throw InputError("dpl needs a goal; for a target, try pursuit");
    if (!own.task.goal) throw InputError("dpl needs a goal");
  }
  return std::make_unique<Dpl>(briefing);
}

}  // namespace

/// The desired path line method of Williams and Wu, "Dynamic Obstacle Avoidance for an
/// Omnidirectional Mobile Robot": a fixed-time motion along the line to the goal, and reactive
/// avoidance across it.
AgentType dpl_planner() {
  return {
      .name = "dpl",
      .summary = "a fixed-time run along the line to the goal, sidestepping obstacles",
      .params =
          {{.name = "acceleration",
            .help = "m/s^2 along the line (the robot's limit)",
            .range =
                Range{.low = 1e-3, .high = 1e3}.in(Unit::MetresPerSecondSquared).usually(0, 100)},
           {.name = "obstacle_speed",
            .help = "m/s that the check range allows for (the robot's top speed)",
            .range = Range{.low = 0.0, .high = 100.0}.in(Unit::MetresPerSecond).usually(0, 20)},
           {.name = "margin",
            .help = "m added to each obstacle's radius (0.05)",
            .range = Range{.low = 0.0, .high = 10.0}.in(Unit::Metres).usually(0, 3)},
           {.name = "wait",
            .help = "s at rest after a failure (0.5)",
            .range = Range{.low = 0.0, .high = 1e3}.in(Unit::Seconds).usually(0, 60)},
           {.name = "filter",
            .help = "s, the velocity filter's time constant under a camera (0.1)",
            .range = positive(10.0).in(Unit::Seconds)}},
      .make = make_dpl};
}

}  // namespace omnipitch
