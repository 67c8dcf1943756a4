#include "omnipitch/agents/estimation/estimator.h"
#include "omnipitch/agents/estimation/scan_map.h"
#include "support/catch.h"
#include "support/scenarios.h"

namespace omnipitch {
namespace {

/// A robot that sees by lidar alone, drives as it is told, and feeds an estimator.
class Surveyor {
 public:
  explicit Surveyor(const std::string& surroundings)
      : trial_(scenario_from("duration = 60\n[[robot]]\nmodel = 'jackal'\nposition = [-3, 0]\nsees "
                             "= 'lidar'\nplanner = 'remote'\n" +
                             surroundings)),
        estimator_(trial_->briefing(0)) {}

  /// Calls `watch(movers)` after each tick.
  void run(double seconds, const Command& command = {},
           const std::function<void(const std::vector<BodyId>&)>& watch = {}) {
    for (const double end = trial_.time() + seconds; trial_.time() < end;) {
      trial_->commands(0).front() = command;
      trial_->step();
      seen_.emplace(trial_->observe(0));
      estimator_.update(*seen_);
      if (watch) watch(movers());
    }
  }

  [[nodiscard]] const Observation& now() const { return estimator_.now(); }
  [[nodiscard]] Trial& truth() { return trial_; }

  [[nodiscard]] std::vector<BodyId> movers() const {
    std::vector<BodyId> ids;
    for (BodyId id = 1; id < now().world.body_count(); ++id) {
      if (now().body(id).present) ids.push_back(id);
    }
    return ids;
  }

  [[nodiscard]] std::vector<Vec2> points_near(Vec2 place, double range) const {
    std::vector<Vec2> points;
    estimator_.scan_map()->for_each_point(Bounds::around(place, range),
                                          [&](const ScanMap::Point& point) {
                                            if (distance(point.position, place) < range)
                                              points.push_back(point.position);
                                          });
    return points;
  }

 private:
  Trial trial_;
  Estimator estimator_;
  std::optional<Observation> seen_;
};

}  // namespace

TEST_CASE("A lidar's map lies on the surfaces, and nothing at rest is taken to move") {
  Surveyor robot(R"(
    [[wall]]
    from = [-2, 1]
    to = [2, 1]
    [[obstacle]]
    position = [0, -0.8]
    radius = 0.3
    [[obstacle]]
    position = [1, -1.5]
    radius = 0.05)");

  robot.run(5.0, {.mode = CommandMode::Local, .velocity = {1, 0}, .omega = 0.02},
            [](const std::vector<BodyId>& movers) { REQUIRE(movers.empty()); });

  const World& world = robot.truth()->world();
  for (const Vec2 point : robot.points_near({}, 10)) {
    const double off =
        std::min({world.gap_to_walls({.centre = point}), std::abs(distance(point, {0, -0.8}) - 0.3),
                  std::abs(distance(point, {1, -1.5}) - 0.05)});
    REQUIRE(off < 0.04);  // the noise is 1 cm
  }
  for (int step = -19; step <= 19; ++step)
    REQUIRE_FALSE(robot.points_near({step / 10.0, 1}, 0.06).empty());
  CHECK(robot.now().world.gap_to_walls({.centre = {1.5, 1}}) < 0.05);
}

TEST_CASE("A lidar follows a walker whichever way it goes, and maps no trail of it") {
  const std::string velocity = GENERATE("[0, 1]", "[-0.8, 0.3]", "[1, 0]");
  Surveyor robot("[[obstacle]]\nposition = [0.5, -1]\nradius = 0.25\nvelocity = " + velocity);

  robot.run(1.5);

  CAPTURE(velocity);
  REQUIRE(robot.movers().size() == 1);
  const BodyId mover = robot.movers().front();
  const BodyState& walker = robot.truth().body("o0");
  CHECK(distance(robot.now().body(mover).position, walker.position) < 0.06);
  CHECK(distance(robot.now().body(mover).velocity, walker.velocity) < 0.25);
  CHECK_THAT(robot.now().world.bodies[mover].radius, WithinAbs(0.25, 0.04));
  CHECK(robot.points_near({0.5, -1}, 1.5).empty());
}

TEST_CASE("What stops becomes part of the lidar's map, and what vanishes leaves it") {
  Surveyor robot("[[obstacle]]\nradius = 0.25\nwaypoints = [[0, 0, -2], [2, 0, 0]]\nvanishes = 5");

  robot.run(4.5);
  CHECK(robot.movers().empty());
  CHECK(robot.points_near({}, 0.3).size() >= 5);

  robot.run(1.0);
  CHECK(robot.points_near({}, 1.0).empty());
}

}  // namespace omnipitch
