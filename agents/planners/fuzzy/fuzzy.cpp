#include "omnipitch/agents/planners/common/course_controller.h"
#include "omnipitch/agents/planners/fuzzy/hierarchy.h"
#include "omnipitch/agents/planners/fuzzy/sonar_bank.h"
#include "omnipitch/core/model/catalog.h"

namespace omnipitch {
namespace {

constexpr double near_share = 0.15;        // of a far range: what counts as wholly near
constexpr double committed_front = 0.6;    // the scaled range below which the escape side is kept
constexpr double change_smoothing = 0.08;  // s
constexpr double full_turn_rate = 5.0;     // rad/s with the wheels opposed
constexpr double full_turn_bearing = pi / 3;  // rad off the goal that asks for the hardest turn

/// The scaling factors: what counts as wholly far, or as closing fast.
struct FuzzyScales {
  double side_range;   // m
  double front_range;  // m
  double side_change;  // m/s
};

/// `range` from -1 (near) to 1 (far).
double scale_range(double range, double far) {
  return std::min(1.0, 2 * (range / far - near_share) / (1.0 - near_share) - 1.0);
}

/// A side sonar with its rate of change.
class SideSonar {
 public:
  SideReading update(double range, const FuzzyScales& scales, double dt) {
    const double seen = std::min(range, scales.side_range);
    const double rate = (seen - last_.value_or(seen)) / dt;
    // An edge that enters the beam makes the range jump.
    const double change = std::clamp(rate / scales.side_change, -1.0, 1.0);
    change_ += (change - change_) * std::min(1.0, dt / change_smoothing);
    last_ = seen;
    return {.range = scale_range(range, scales.side_range), .change = change_};
  }

  void persist(Archive& archive) { archive(last_, change_); }

 private:
  std::optional<double> last_;  // m
  double change_ = 0.0;
};

/// The escape from a local minimum: follow the wall until the goal is nearer than ever before.
struct WallFollowing {
  double side;                      // 1 keeps the wall on the left, -1 on the right
  double turned_in_the_open = 0.0;  // rad since the wall was last seen
};

class Fuzzy final : public SingleRobotPlanner {
 public:
  explicit Fuzzy(const Briefing& briefing)
      : SingleRobotPlanner(briefing, "fuzzy"),
        course_controller_(briefing.world, briefing.own.front().id),
        sonars_(briefing.world.spec_of(briefing.own.front().id)),
        speed_(std::min(course_controller_.top_speed(),
                        find_number(briefing.params, "speed").value_or(1.0))),
        scales_{.side_range = find_number(briefing.params, "side_range").value_or(0.5),
                .front_range = find_number(briefing.params, "front_range").value_or(0.75),
                .side_change = find_number(briefing.params, "side_change").value_or(0.5)},
        least_travel_(find_number(briefing.params, "least_travel").value_or(0.3)),
        remembers_(find_choice(briefing.params, "memory") != "off"),
        memory_(least_travel_, scales_.side_range) {}

 private:
  void start(const PlannerInput&) override {
    stop_following_wall();
    min_gap_ = unlimited;
  }

  Command steer(const PlannerInput& input) override {
    const double gap = input.gap();
    if (gap < 2 * input.stop_distance()) {
      start(input);
      return {};
    }

    // What lies beyond the destination, or is the target itself, is not in the way.
    const auto in_the_way = [&](double range) {
      return range < gap - input.stop_distance() ? range : unlimited;
    };
    const SonarRanges ranges = sonars_.read(input);
    const double bearing = wrap_angle(angle_of(input.line_of_sight()) - input.self.heading);
    const double dt = input.now.world.dt();
    FuzzyInputs scaled{.left = left_.update(in_the_way(ranges.left), scales_, dt),
                       .right = right_.update(in_the_way(ranges.right), scales_, dt),
                       .front = scale_range(in_the_way(ranges.front), scales_.front_range),
                       .goal_turn = std::clamp(bearing / full_turn_bearing, -1.0, 1.0)};

    if (remembers_) check_for_loop(input, ranges);
    choose_escape_side(scaled, ranges);
    if (wall_following_) follow_wall(scaled, input.self.omega * dt);
    if (input.now.canvas != nullptr) draw(*input.now.canvas, input.self, ranges);

    const WheelShares wheels = infer_wheels(scaled);
    return course_controller_.drive(speed_scale(input) * (wheels.left + wheels.right) / 2,
                                    turn_scale() * (wheels.right - wheels.left) / 2);
  }

  void persist_plan(Archive& archive) override {
    archive(memory_, left_, right_, escape_side_, wall_following_, failed_side_, min_gap_);
  }

  [[nodiscard]] double turn_scale() const {
    return std::min(full_turn_rate, course_controller_.top_turn_rate());
  }

  /// Near the destination, slow enough to stop there and not to circle it.
  [[nodiscard]] double speed_scale(const PlannerInput& input) const {
    const double gap = input.gap();
    const double approach =
        std::min(course_controller_.speed_to_stop_in(gap), gap * turn_scale() / 2);
    return std::min(speed_, approach + length(input.destination.velocity));
  }

  /// A place seen twice is a loop. Follow a wall out of it, on the other side if that looped too.
  void check_for_loop(const PlannerInput& input, const SonarRanges& ranges) {
    const double gap = input.gap();
    if (!wall_following_) {
      min_gap_ = std::min(min_gap_, gap);
    } else if (gap < std::max(min_gap_ - least_travel_, least_travel_)) {
      stop_following_wall();
    }

    if (!memory_.revisits({input.self.position, ranges, input.now.time})) return;
    if (wall_following_) {
      failed_side_ = wall_following_->side;
      stop_following_wall();
    } else {
      const double nearer_side = ranges.left < ranges.right ? 1.0 : -1.0;
      wall_following_ = {.side = failed_side_ != 0.0 ? -failed_side_ : nearer_side};
      failed_side_ = 0.0;
      memory_.clear();
    }
  }

  void stop_following_wall() {
    wall_following_.reset();
    memory_.clear();
  }

  /// Keeps the choice while the front is blocked, or the robot would dither in a corner.
  void choose_escape_side(FuzzyInputs& scaled, const SonarRanges& ranges) {
    if (scaled.front >= committed_front) {
      const double openness =
          std::min(ranges.left, scales_.front_range) - std::min(ranges.right, scales_.front_range);
      escape_side_ = std::copysign(1.0, openness != 0.0 ? openness : scaled.goal_turn);
    }
    scaled.escape_side = wall_following_ ? -wall_following_->side : escape_side_;
  }

  void follow_wall(FuzzyInputs& scaled, double turned) {
    const SideReading& wall = wall_following_->side > 0.0 ? scaled.left : scaled.right;
    scaled.goal_turn = wall_following_->side * infer_wall_turn(wall);
    wall_following_->turned_in_the_open =
        wall.range < 1.0 ? 0.0 : wall_following_->turned_in_the_open + turned;
    if (std::abs(wall_following_->turned_in_the_open) > 2 * pi)
      stop_following_wall();  // the wall has gone
  }

  void draw(Canvas& canvas, const BodyState& self, const SonarRanges& ranges) const {
    constexpr double dot_radius = 0.02;  // m
    sonars_.draw(canvas.layer("sonars"), self, ranges);
    Layer& layer = canvas.layer("navigation points");
    for (const NavigationPoint& point : memory_.confirmed())
      layer.disc(point.position, dot_radius, planner_colours::plan);
    if (wall_following_)
      layer.text(self.position + label_offset, "been here: following the wall",
                 planner_colours::choice);
  }

  CourseController course_controller_;
  SonarBank sonars_;
  double speed_;  // m/s
  FuzzyScales scales_;
  double least_travel_;  // m
  bool remembers_;
  NavigationMemory memory_;
  SideSonar left_;
  SideSonar right_;
  double escape_side_ = 1.0;
  std::optional<WallFollowing> wall_following_;
  double failed_side_ = 0.0;    // of the last wall following, if it ended in a loop
  double min_gap_ = unlimited;  // m, the nearest that it has been to the destination
};

}  // namespace

/// A hierarchical fuzzy navigator on three sonar ranges, with a memory of navigation points that
/// gets it out of local minima.
AgentType fuzzy_planner() {
  constexpr Range scale{.low = 0.01, .high = 100.0};
  return {.name = "fuzzy",
          .summary = "fuzzy rules on three sonar ranges, with a memory that finds dead ends",
          .params = {{.name = "speed",
                      .help = "m/s in the open (1)",
                      .range = scale.in(Unit::MetresPerSecond).usually(0, 20)},
                     {.name = "side_range",
                      .help = "m that are far at a side (0.5)",
                      .range = scale.in(Unit::Metres).usually(0, 20)},
                     {.name = "front_range",
                      .help = "m that are far ahead (0.75)",
                      .range = scale.in(Unit::Metres).usually(0, 20)},
                     {.name = "side_change",
                      .help = "m/s that are fast at a side (0.5)",
                      .range = scale.in(Unit::MetresPerSecond).usually(0, 20)},
                     {.name = "least_travel",
                      .help = "m between two navigation points (0.3)",
                      .range = scale.in(Unit::Metres).usually(0, 20)},
                     {.name = "memory",
                      .help = "whether it remembers navigation points (on)",
                      .choices = {"on", "off"}}},
          .make = [](const Briefing& briefing) { return std::make_unique<Fuzzy>(briefing); },
          .ignored_keys = {"arrive_in"}};
}

}  // namespace omnipitch
