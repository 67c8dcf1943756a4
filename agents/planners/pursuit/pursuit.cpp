#include "omnipitch/agents/planners/pursuit/polar_histogram.h"
#include "omnipitch/core/model/catalog.h"
#include "omnipitch/core/text.h"

namespace omnipitch {
namespace {

/// What both planners share: a navigation law, overruled by the obstacle avoidance mode.
class Tracking : public SingleRobotPlanner {
 public:
  Tracking(const Briefing& briefing, std::string_view name)
      : SingleRobotPlanner(briefing, name),
        course_controller_(briefing.world, briefing.own.front().id),
        histogram_(read_active_region(briefing.params)),
        regulator_(find_number(briefing.params, "regulation").value_or(unlimited),
                   briefing.world.dt()) {}

 protected:
  [[nodiscard]] const CourseController& course_controller() const { return course_controller_; }

  /// The course without obstacles, `elapsed` seconds into the task.
  [[nodiscard]] virtual Course navigate(const PlannerInput& input, const TargetKinematics& target,
                                        double elapsed) = 0;

  void persist_plan(Archive& archive) override { archive(histogram_, regulator_, started_at_); }

 private:
  void start(const PlannerInput& input) final {
    started_at_ = input.now.time;
    regulator_.start_from(present_course(input.self));
  }

  Command steer(const PlannerInput& input) final {
    const TargetKinematics target(input.line_of_sight(), input.destination.velocity);
    Course course = navigate(input, target, input.now.time - started_at_);

    const double side_before = histogram_.side();
    const double reverse = course.speed < 0.0 ? pi : 0.0;
    const std::optional<double> way = histogram_.deviate(input, target, course.heading + reverse);
    if (histogram_.side() != side_before) regulator_.restart();
    course.heading = regulator_.regulate(way ? *way - reverse : course.heading);
    if (!way) course.speed = 0.0;

    if (input.now.canvas != nullptr) {
      const Vec2 here = input.self.position;
      Layer& layer = input.now.canvas->layer("line of sight");
      layer.line(here, input.destination.position, planner_colours::guide);
      layer.line(here, here + course.velocity() / 2, planner_colours::plan);
      histogram_.draw(*input.now.canvas, here);
    }
    return course_controller_.hold(course, input.self);
  }

  CourseController course_controller_;
  PolarHistogram histogram_;
  HeadingRegulator regulator_;
  double started_at_ = 0.0;  // s
};

class Pursuit final : public Tracking {
 public:
  explicit Pursuit(const Briefing& briefing)
      : Tracking(briefing, "pursuit"),
        speed_(std::min(course_controller().top_speed(),
                        find_number(briefing.params, "speed").value_or(unlimited))),
        first_c_(find_number(briefing.params, "c").value_or(1.0)),
        last_c_(find_number(briefing.params, "c_end").value_or(first_c_)),
        given_c_rate_(find_number(briefing.params, "c_rate")) {}

 private:
  Course navigate(const PlannerInput& input, const TargetKinematics& target,
                  double elapsed) override {
    if (elapsed == 0.0) c_rate_ = given_c_rate_.value_or(rate_from_time_to_go(target));
    const double c = last_c_ + (first_c_ - last_c_) * std::exp(-c_rate_ * elapsed);
    Course course = target.pursuit_course(speed_, c);

    const double time_to_go = target.time_to_go(course);
    if (input.now.canvas != nullptr && time_to_go < unlimited) {
      const std::string seconds = to_text(std::round(time_to_go * 10) / 10);
      input.now.canvas->layer("line of sight")
          .text(input.destination.position + label_offset, seconds + " s to go",
                planner_colours::plan);
    }

    // The law ends where the two meet. From there on, stay with the destination.
    if (!input.destination.body) {
      course.speed = std::min(
          speed_, course_controller().speed_to_stop_in(input.gap() - input.stop_distance()));
    } else if (input.gap() < arrival_distance / 2) {
      course.speed = std::clamp(target.radial, 0.0, speed_);
    }
    return course;
  }

  void persist_plan(Archive& archive) override {
    Tracking::persist_plan(archive);
    archive(c_rate_);
  }

  /// c has all but reached its end by the time that the first estimate gives.
  [[nodiscard]] double rate_from_time_to_go(const TargetKinematics& target) const {
    constexpr double time_constants = 3.0;
    const double time = target.time_to_go(target.pursuit_course(speed_, first_c_));
    return time > 0.0 && time < unlimited ? time_constants / time : 1.0;
  }

  double speed_;  // m/s
  double first_c_;
  double last_c_;
  std::optional<double> given_c_rate_;  // 1/s
  double c_rate_ = 0.0;                 // 1/s
};

class Coverage final : public Tracking {
 public:
  explicit Coverage(const Briefing& briefing)
      : Tracking(briefing, "coverage"),
        range_(find_number(briefing.params, "range").value_or(1.0)),
        band_(find_number(briefing.params, "band").value_or(range_ / 10)),
        gain_(find_number(briefing.params, "gain").value_or(2.0)),
        c_(find_number(briefing.params, "c").value_or(0.0)) {}

 private:
  Course navigate(const PlannerInput& input, const TargetKinematics& target, double) override {
    if (input.now.canvas != nullptr) {
      const Colour colour = std::abs(target.range - range_) <= band_ ? planner_colours::plan
                                                                     : planner_colours::choice;
      Layer& layer = input.now.canvas->layer("coverage band");
      layer.circle(input.destination.position, std::max(0.0, range_ - band_), colour);
      layer.circle(input.destination.position, range_ + band_, colour);
    }
    return target.coverage_course(range_, gain_, c_, course_controller().top_speed());
  }

  double range_;  // m between the centres
  double band_;   // m either way
  double gain_;   // 1/s
  double c_;
};

std::vector<ParamSpec> with_tracking_params(std::vector<ParamSpec> params) {
  params.push_back({.name = "regulation",
                    .help = "1/s at which the heading settles on the law's (inf: at once)",
                    .range = positive(unlimited).in(Unit::PerSecond)});
  return with_active_region_params(std::move(params));
}

}  // namespace

/// From "A Pursuit-Rendezvous Approach for Robotic Tracking": reaches a moving target at constant
/// speed, anywhere between chasing it and cutting it off.
AgentType pursuit_planner() {
  constexpr Range any_c{.low = -2.0, .high = 2.0};
  return {.name = "pursuit",
          .summary = "reaches a moving target, between pure pursuit and pure rendezvous",
          .params = with_tracking_params(
              {{.name = "c", .help = "0 is pure pursuit and 1 pure rendezvous (1)", .range = any_c},
               {.name = "c_end", .help = "the value to which c decays (c)", .range = any_c},
               {.name = "c_rate",
                .help = "1/s at which c decays (3 over the first time to go)",
                .range = positive(1e3).in(Unit::PerSecond)},
               {.name = "speed",
                .help = "m/s (the robot's top speed)",
                .range = positive(1e3).in(Unit::MetresPerSecond).usually(0, 20)}}),
          .make = [](const Briefing& briefing) { return std::make_unique<Pursuit>(briefing); },
          .ignored_keys = {"arrive_in"}};
}

/// Dynamic coverage, from the same chapter: steers alike, but sets its speed to hold a range.
AgentType coverage_planner() {
  return {.name = "coverage",
          .summary = "keeps a moving target at a set range",
          .params =
              with_tracking_params({{.name = "range",
                                     .help = "m between the centres (1)",
                                     .range = positive(1e3).in(Unit::Metres).usually(0, 50)},
                                    {.name = "band",
                                     .help = "m either side of the range, as drawn (a tenth of it)",
                                     .range = positive(1e3).in(Unit::Metres).usually(0, 50)},
                                    {.name = "gain",
                                     .help = "1/s at which a range error decays (2)",
                                     .range = positive(1e3).in(Unit::PerSecond)},
                                    {.name = "c",
                                     .help = "0 follows the target and 1 keeps its bearing (0)",
                                     .range = {.low = 0.0, .high = 1.0}}}),
          .make = [](const Briefing& briefing) { return std::make_unique<Coverage>(briefing); },
          .ignored_keys = {"arrive_in"}};
}

}  // namespace omnipitch
