#include "omnipitch/agents/planners/fuzzy/fuzzy.h"

#include "omnipitch/agents/planners/common/course_controller.h"
#include "omnipitch/agents/planners/fuzzy/hierarchy.h"
#include "omnipitch/agents/planners/fuzzy/sonar_bank.h"

namespace omnipitch {
namespace {

constexpr double near_share = 0.15;        // of a far range: what counts as wholly near
constexpr double committed_front = 0.6;    // the scaled range below which a way out is kept
constexpr double change_smoothing = 0.08;  // s
constexpr double full_turn_rate = 5.0;     // rad/s with the wheels opposed
constexpr double full_wish = pi / 3;       // rad off the goal that asks for the hardest turn

/// The scaling factors: what counts as wholly far, or as closing fast.
struct Scales {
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
  SideReading update(double range, const Scales& scales, double dt) {
    const double seen = std::min(range, scales.side_range);
    const double rate = (seen - last_.value_or(seen)) / dt;
    // An edge that enters the beam makes the range jump.
    const double change = std::clamp(rate / scales.side_change, -1.0, 1.0);
    change_ += (change - change_) * std::min(1.0, dt / change_smoothing);
    last_ = seen;
    return {.range = scale_range(range, scales.side_range), .change = change_};
  }

 private:
  std::optional<double> last_;  // m
  double change_ = 0.0;
};

/// The other way out of a local minimum: along the wall until the goal is nearer than ever.
struct WallWalk {
  double side;                      // 1 keeps the wall on the left, -1 on the right
  double turned_in_the_open = 0.0;  // rad since the wall was last seen
};

class Fuzzy final : public SoloPlanner {
 public:
  explicit Fuzzy(const Briefing& briefing)
      : SoloPlanner(briefing, "fuzzy"),
        helm_(briefing.world, briefing.own.front().id),
        sonars_(briefing.world.spec_of(briefing.own.front().id)),
        speed_(std::min(helm_.top_speed(), find_number(briefing.params, "speed").value_or(1.0))),
        scales_{.side_range = find_number(briefing.params, "side_range").value_or(0.5),
                .front_range = find_number(briefing.params, "front_range").value_or(0.75),
                .side_change = find_number(briefing.params, "side_change").value_or(0.5)},
        least_travel_(find_number(briefing.params, "least_travel").value_or(0.3)),
        remembers_(find_choice(briefing.params, "memory") != "off"),
        memory_(least_travel_, scales_.side_range) {}

 private:
  void start(const Situation&) override {
    end_walk();
    least_gap_ = unlimited;
  }

  Command steer(const Situation& situation) override {
    const double gap = situation.gap();
    if (gap < 2 * near_enough) {
      start(situation);
      return {};
    }

    // What lies beyond the destination, or is the target itself, is not in the way.
    const auto in_the_way = [&](double range) {
      return range < gap - near_enough ? range : unlimited;
    };
    const SonarRanges ranges = sonars_.read(situation);
    const double bearing = wrap_angle(angle_of(situation.line_of_sight()) - situation.self.heading);
    const double dt = situation.now.world.dt();
    FuzzyInputs inputs{.left = left_.update(in_the_way(ranges.left), scales_, dt),
                       .right = right_.update(in_the_way(ranges.right), scales_, dt),
                       .front = scale_range(in_the_way(ranges.front), scales_.front_range),
                       .wish = std::clamp(bearing / full_wish, -1.0, 1.0)};

    if (remembers_) consult_memory(situation, ranges);
    choose_way_out(inputs, ranges);
    if (walk_) follow_wall(inputs, situation.self.omega * dt);
    if (situation.now.canvas != nullptr) draw(*situation.now.canvas, situation.self, ranges);

    const WheelShares wheels = infer_wheels(inputs);
    return helm_.drive(speed_scale(situation) * (wheels.left + wheels.right) / 2,
                       turn_scale() * (wheels.right - wheels.left) / 2);
  }

  [[nodiscard]] double turn_scale() const {
    return std::min(full_turn_rate, helm_.top_turn_rate());
  }

  /// Near the destination, slow enough to stop there and not to circle it.
  [[nodiscard]] double speed_scale(const Situation& situation) const {
    const double gap = situation.gap();
    const double approach = std::min(helm_.speed_to_stop_in(gap), gap * turn_scale() / 2);
    return std::min(speed_, approach + length(situation.destination.velocity));
  }

  /// A place seen twice is a loop. Leave it along a wall, or by the other hand if that looped.
  void consult_memory(const Situation& situation, const SonarRanges& ranges) {
    const double gap = situation.gap();
    if (!walk_) {
      least_gap_ = std::min(least_gap_, gap);
    } else if (gap < std::max(least_gap_ - least_travel_, least_travel_)) {
      end_walk();
    }

    if (!memory_.revisits({situation.self.position, ranges, situation.now.time})) return;
    if (walk_) {
      failed_side_ = walk_->side;
      end_walk();
    } else {
      const double nearer_side = ranges.left < ranges.right ? 1.0 : -1.0;
      walk_ = {.side = failed_side_ != 0.0 ? -failed_side_ : nearer_side};
      failed_side_ = 0.0;
      memory_.clear();
    }
  }

  void end_walk() {
    walk_.reset();
    memory_.clear();
  }

  /// Keeps the choice while the front is blocked, or the robot would dither in a corner.
  void choose_way_out(FuzzyInputs& inputs, const SonarRanges& ranges) {
    if (inputs.front >= committed_front) {
      const double openness =
          std::min(ranges.left, scales_.front_range) - std::min(ranges.right, scales_.front_range);
      way_out_ = std::copysign(1.0, openness != 0.0 ? openness : inputs.wish);
    }
    inputs.way_out = walk_ ? -walk_->side : way_out_;
  }

  void follow_wall(FuzzyInputs& inputs, double turned) {
    const SideReading& wall = walk_->side > 0.0 ? inputs.left : inputs.right;
    inputs.wish = walk_->side * infer_wall_turn(wall);
    walk_->turned_in_the_open = wall.range < 1.0 ? 0.0 : walk_->turned_in_the_open + turned;
    if (std::abs(walk_->turned_in_the_open) > 2 * pi) end_walk();  // it was no wall, and has left
  }

  void draw(Canvas& canvas, const BodyState& self, const SonarRanges& ranges) const {
    constexpr double dot_radius = 0.02;  // m
    sonars_.draw(canvas.layer("sonars"), self, ranges);
    Layer& layer = canvas.layer("navigation points");
    for (const NavigationPoint& point : memory_.confirmed())
      layer.disc(point.position, dot_radius, ink::plan);
    if (walk_)
      layer.text(self.position + label_offset, "been here: following the wall", ink::choice);
  }

  Helm helm_;
  SonarBank sonars_;
  double speed_;  // m/s
  Scales scales_;
  double least_travel_;  // m
  bool remembers_;
  NavigationMemory memory_;
  SideSonar left_;
  SideSonar right_;
  double way_out_ = 1.0;
  std::optional<WallWalk> walk_;
  double failed_side_ = 0.0;      // of the last walk, if it ended in a loop
  double least_gap_ = unlimited;  // m, the nearest that it has been to the destination
};

}  // namespace

AgentType fuzzy_planner() {
  constexpr Range scale{.low = 0.01, .high = 100.0};
  return {.name = "fuzzy",
          .summary = "fuzzy rules on three sonar ranges, with a memory that finds dead ends",
          .params =
              {{.name = "speed", .help = "m/s in the open (1)", .range = scale},
               {.name = "side_range", .help = "m that are far at a side (0.5)", .range = scale},
               {.name = "front_range", .help = "m that are far ahead (0.75)", .range = scale},
               {.name = "side_change", .help = "m/s that are fast at a side (0.5)", .range = scale},
               {.name = "least_travel",
                .help = "m between two navigation points (0.3)",
                .range = scale},
               {.name = "memory",
                .help = "whether it remembers navigation points (on)",
                .choices = {"on", "off"}}},
          .make = [](const Briefing& briefing) { return std::make_unique<Fuzzy>(briefing); }};
}

}  // namespace omnipitch
