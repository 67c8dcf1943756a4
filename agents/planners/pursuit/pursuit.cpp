#include "omnipitch/agents/planners/pursuit/pursuit.h"

#include "omnipitch/agents/planners/pursuit/polar_histogram.h"
#include "omnipitch/core/text.h"

namespace omnipitch {
namespace {

/// What both planners share: a navigation law, overruled by the obstacle avoidance mode.
class Tracking : public SoloPlanner {
 public:
  Tracking(const Briefing& briefing, std::string_view name)
      : SoloPlanner(briefing, name),
        helm_(briefing.world, briefing.own.front().id),
        histogram_(read_lookout(briefing.params)),
        regulator_(find_number(briefing.params, "regulation").value_or(unlimited),
                   briefing.world.dt()) {}

 protected:
  [[nodiscard]] const Helm& helm() const { return helm_; }

  /// The course without obstacles, `elapsed` seconds into the task.
  [[nodiscard]] virtual Course navigate(const Situation& situation, const Sighting& sighting,
                                        double elapsed) = 0;

 private:
  void start(const Situation& situation) final {
    started_at_ = situation.now.time;
    regulator_.start_from(present_course(situation.self));
  }

  Command steer(const Situation& situation) final {
    const Sighting sighting(situation.line_of_sight(), situation.destination.velocity);
    Course course = navigate(situation, sighting, situation.now.time - started_at_);

    const double side_before = histogram_.side();
    const double astern = course.speed < 0.0 ? pi : 0.0;
    const std::optional<double> way =
        histogram_.deviate(situation, sighting, course.heading + astern);
    if (histogram_.side() != side_before) regulator_.smooth_over();
    course.heading = regulator_.regulate(way ? *way - astern : course.heading);
    if (!way) course.speed = 0.0;

    if (situation.now.canvas != nullptr) {
      const Vec2 here = situation.self.position;
      Layer& layer = situation.now.canvas->layer("line of sight");
      layer.line(here, situation.destination.position, ink::guide);
      layer.line(here, here + course.velocity() / 2, ink::plan);
      histogram_.draw(*situation.now.canvas, here);
    }
    return helm_.hold(course, situation.self);
  }

  Helm helm_;
  PolarHistogram histogram_;
  HeadingRegulator regulator_;
  double started_at_ = 0.0;  // s
};

class Pursuit final : public Tracking {
 public:
  explicit Pursuit(const Briefing& briefing)
      : Tracking(briefing, "pursuit"),
        speed_(std::min(helm().top_speed(),
                        find_number(briefing.params, "speed").value_or(unlimited))),
        first_c_(find_number(briefing.params, "c").value_or(1.0)),
        last_c_(find_number(briefing.params, "c_end").value_or(first_c_)),
        given_c_rate_(find_number(briefing.params, "c_rate")) {}

 private:
  Course navigate(const Situation& situation, const Sighting& sighting, double elapsed) override {
    if (elapsed == 0.0) c_rate_ = given_c_rate_.value_or(rate_from_time_to_go(sighting));
    const double c = last_c_ + (first_c_ - last_c_) * std::exp(-c_rate_ * elapsed);
    Course course = sighting.pursuit_course(speed_, c);

    const double time_to_go = sighting.time_to_go(course);
    if (situation.now.canvas != nullptr && time_to_go < unlimited) {
      const std::string seconds = to_text(std::round(time_to_go * 10) / 10);
      situation.now.canvas->layer("line of sight")
          .text(situation.destination.position + label_offset, seconds + " s to go", ink::plan);
    }

    // The law ends where the two meet. From there on, stay with the destination.
    if (!situation.destination.body) {
      course.speed = std::min(speed_, helm().speed_to_stop_in(situation.gap() - near_enough));
    } else if (situation.gap() < arrival_distance / 2) {
      course.speed = std::clamp(sighting.radial, 0.0, speed_);
    }
    return course;
  }

  /// c has all but reached its end by the time that the first estimate gives.
  [[nodiscard]] double rate_from_time_to_go(const Sighting& sighting) const {
    constexpr double time_constants = 3.0;
    const double time = sighting.time_to_go(sighting.pursuit_course(speed_, first_c_));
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
  Course navigate(const Situation& situation, const Sighting& sighting, double) override {
    if (situation.now.canvas != nullptr) {
      const Colour colour = std::abs(sighting.range - range_) <= band_ ? ink::plan : ink::choice;
      Layer& layer = situation.now.canvas->layer("coverage band");
      layer.circle(situation.destination.position, std::max(0.0, range_ - band_), colour);
      layer.circle(situation.destination.position, range_ + band_, colour);
    }
    return sighting.coverage_course(range_, gain_, c_, helm().top_speed());
  }

  double range_;  // m between the centres
  double band_;   // m either way
  double gain_;   // 1/s
  double c_;
};

std::vector<ParamSpec> with_tracking_params(std::vector<ParamSpec> params) {
  params.push_back({.name = "regulation",
                    .help = "1/s at which the heading settles on the law's (inf: at once)",
                    .range = positive(unlimited)});
  return with_lookout_params(std::move(params));
}

}  // namespace

AgentType pursuit_planner() {
  constexpr Range any_c{.low = -2.0, .high = 2.0};
  return {.name = "pursuit",
          .summary = "reaches a moving target, between pure pursuit and pure rendezvous",
          .params = with_tracking_params(
              {{.name = "c", .help = "0 is pure pursuit and 1 pure rendezvous (1)", .range = any_c},
               {.name = "c_end", .help = "the value to which c decays (c)", .range = any_c},
               {.name = "c_rate",
                .help = "1/s at which c decays (3 over the first time to go)",
                .range = positive(1e3)},
               {.name = "speed", .help = "m/s (the robot's top speed)", .range = positive(1e3)}}),
          .make = [](const Briefing& briefing) { return std::make_unique<Pursuit>(briefing); }};
}

AgentType coverage_planner() {
  return {.name = "coverage",
          .summary = "keeps a moving target at a set range",
          .params = with_tracking_params(
              {{.name = "range", .help = "m between the centres (1)", .range = positive(1e3)},
               {.name = "band",
                .help = "m either side of the range, as drawn (a tenth of it)",
                .range = positive(1e3)},
               {.name = "gain",
                .help = "1/s at which a range error decays (2)",
                .range = positive(1e3)},
               {.name = "c",
                .help = "0 follows the target and 1 keeps its bearing (0)",
                .range = {.low = 0.0, .high = 1.0}}}),
          .make = [](const Briefing& briefing) { return std::make_unique<Coverage>(briefing); }};
}

}  // namespace omnipitch
