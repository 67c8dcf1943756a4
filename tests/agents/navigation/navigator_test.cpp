#include "omnipitch/agents/navigation/navigator.h"

#include "support/catch.h"
#include "support/scenarios.h"

namespace omnipitch {
namespace {

constexpr double hull = 0.09;  // m

/// Every test runs twice: in the open, and with so many walls, far away, that a map is used.
std::string walls_of_either_kind() {
  std::string walls;
  for (int count = GENERATE(0, 40); count > 0; --count) {
    walls += "\n[[wall]]\nfrom = [20, " + std::to_string(count) + "]\nto = [20, 0.5]";
  }
  return walls;
}

/// One robot, at (-3, 0) unless `robot` says otherwise, that the test steers by requests.
class Errand {
 public:
  explicit Errand(const std::string& others = "", const std::string& robot = "position = [-3, 0]")
      : trial(scenario_from("[[robot]]\nname = 'me'\nplanner = 'remote'\n" + robot + "\n" + others +
                            walls_of_either_kind())),
        estimator_(trial->briefing(0)),
        navigator_(trial->briefing(0), 0) {}

  Command tick(const MoveRequest& request) {
    const Observation seen = trial->observe(0);
    estimator_.update(seen);
    const Command command = navigator_.steer(estimator_, request);
    trial->commands(0).front() = command;
    estimator_.remember(trial->commands(0));
    trial->step();
    track.push_back(me());
    return command;
  }

  void go(const MoveRequest& request, double seconds) {
    for (const double end = trial.time() + seconds; trial.time() < end;) tick(request);
  }

  [[nodiscard]] const BodyState& me() const { return trial.body("me"); }

  /// The state on the track for which `measure` is least.
  template <class Measure>
  [[nodiscard]] BodyState least(Measure measure) const {
    return std::ranges::min(track, {}, measure);
  }

  [[nodiscard]] double least_gap_to(const Zone& zone) const {
    const auto gap = [&](const BodyState& state) { return zone.gap_to(state.position) - hull; };
    return gap(least(gap));
  }

  Trial trial;
  std::vector<BodyState> track;

 private:
  Estimator estimator_;
  Navigator navigator_;
};

}  // namespace

TEST_CASE("A robot comes to rest at its destination, facing as asked") {
  const std::string model = GENERATE("ssl", "ohio", "robocar", "ideal");
  Errand errand("", "position = [-1, 0]\nmodel = '" + model + "'");

  errand.go({.destination = {1, 1}, .facing = -2.0}, 6.0);

  CAPTURE(model);
  CHECK(distance(errand.me().position, {1, 1}) < arrival_distance / 2);
  CHECK(length(errand.me().velocity) < 0.01);
  CHECK_THAT(errand.me().heading, WithinAbs(-2.0, 0.01));
}

TEST_CASE("A speed cap is used to the full, and never passed") {
  Errand errand;

  errand.go({.destination = {3, 0}, .max_speed = 0.7}, 4.0);

  const BodyState fastest = errand.least([](const BodyState& s) { return -length(s.velocity); });
  CHECK_THAT(length(fastest.velocity), WithinAbs(0.7, 1e-6));
}

TEST_CASE("A robot goes round a keep-out zone of any shape") {
  const Zone zone = GENERATE(Zone::disc({0, 0.1}, 1.0), Zone::rectangle({-1, -2}, {1, 2}),
                             Zone::capsule({{-1, -2}, {1, 4}}, 0.5));
  Errand errand;

  errand.go({.destination = {3, 0}, .keep_out = {&zone, 1}}, 7.0);

  CHECK(errand.least_gap_to(zone) > 0.0);
  CHECK(distance(errand.me().position, {3, 0}) < arrival_distance);
}

TEST_CASE("A robot that is in a zone leaves by the nearest side that is not against the boundary") {
  const Zone area = Zone::rectangle({-4.75, -1.5}, {-3.5, 1.5});
  Errand errand("", "position = [-4.5, 0]");

  errand.go({.destination = {-4.5, 0}, .keep_out = {&area, 1}}, 2.5);

  CHECK(distance(errand.me().position, {-3.5 + hull, 0}) < 0.1);
  CHECK(area.gap_to(errand.me().position) > hull);
}

TEST_CASE("A destination in a zone, or beyond the walls, stands for the nearest place allowed") {
  const Zone zone = Zone::disc({0, 0}, 0.5);
  Errand errand;

  errand.go({.destination = {0, 0.2}, .keep_out = {&zone, 1}}, 4.0);
  CHECK(distance(errand.me().position, {0, 0.5 + hull}) < arrival_distance);
  CHECK(errand.least_gap_to(zone) > 0.0);

  errand.go({.destination = {1, 50}}, 4.0);
  CHECK(distance(errand.me().position, {1, 3.3 - hull}) < arrival_distance);
  CHECK(errand.trial.progress("me").collisions == 0);
}

TEST_CASE("A robot passes its destination with the velocity asked, from whichever side it comes") {
  const Vec2 velocity = direction(GENERATE(0.0, 0.8, 1.6, 3.0, -2.2)) * 1.2;
  Errand errand;

  errand.go({.destination = {0, 0}, .arrival_velocity = velocity}, 5.0);

  const BodyState passing = errand.least([&](const BodyState& s) {
    return length(s.position) + (dot(s.velocity, velocity) > 0.0 ? 0.0 : 1.0);
  });
  CAPTURE(velocity);
  CHECK(length(passing.position) < arrival_distance);
  CHECK(distance(passing.velocity, velocity) < 0.3);
  CHECK(length(errand.me().velocity) < 0.01);
}

TEST_CASE("A moving destination is caught up with and then followed without lag") {
  const Vec2 velocity{0.3, 0.8};
  const auto place_at = [&](double time) { return Vec2{0, -2.5} + velocity * time; };
  Errand errand;

  while (errand.trial.time() < 4.0) {
    errand.tick({.destination = place_at(errand.trial.time()), .destination_velocity = velocity});
  }

  CHECK(distance(errand.me().position, place_at(errand.trial.time())) < 0.01);
  CHECK(distance(errand.me().velocity, velocity) < 0.01);
}

TEST_CASE("The ball is avoided unless the request says otherwise") {
  const bool avoid = GENERATE(true, false);
  Errand errand("[ball]\nposition = [0, 0]");

  errand.go({.destination = {3, 0}, .avoid_ball = avoid}, 4.0);

  CHECK((errand.trial.body("ball").position == Vec2{}) == avoid);
  CHECK(distance(errand.me().position, {3, 0}) < arrival_distance);
}

TEST_CASE("A bold robot passes another more closely, but does not crash into it") {
  const auto gap_with = [](double boldness) {
    Errand errand("[[robot]]\nposition = [0, 0]\nplanner = 'remote'");
    errand.go({.destination = {3, 0}, .boldness = boldness}, 4.0);
    return errand.least_gap_to(Zone::disc({}, hull));
  };

  CHECK(gap_with(1.0) < gap_with(0.0));
  CHECK(gap_with(1.0) > 0.0);
}

TEST_CASE("A request that makes no sense still gives a finite command") {
  const double bad = GENERATE(std::nan(""), unlimited, -1e300, 0.0);
  const Zone zone = Zone::disc({bad, 0}, bad);
  Errand errand("[[obstacle]]\nposition = [-2, 0]\nvelocity = [0.1, 0]");

  for (const MoveRequest& request :
       std::initializer_list<MoveRequest>{{.destination = {bad, 0}},
                                          {.destination_velocity = {0, bad}},
                                          {.target = 99},
                                          {.arrival_velocity = {bad, bad}},
                                          {.facing = bad},
                                          {.max_speed = bad},
                                          {.keep_out = {&zone, 1}},
                                          {.boldness = bad}}) {
    for (int tick = 0; tick < 25; ++tick) REQUIRE_FALSE(find_fault(errand.tick(request)));
  }
}

}  // namespace omnipitch
