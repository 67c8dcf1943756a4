#include <fmt/core.h>

#include "omnipitch/core/math/disc_grid.h"
#include "omnipitch/core/text.h"
#include "omnipitch/server/scenario/doubts/doubts.h"
#include "omnipitch/server/scenario/doubts/scale.h"
#include "omnipitch/server/scenario/obstacle_paths.h"
#include "omnipitch/server/scenario/reachability.h"
#include "omnipitch/server/scenario/sections.h"

namespace omnipitch {
namespace {

constexpr double harmless_overlap = 2e-3;  // m

/// Some bodies, each at one place, of which the one in the way is quickly found.
class Occupants {
 public:
  Occupants(const World& world, std::size_t expected)
      : discs_(world.body_count()), grid_(expected, world.bounds()) {}

  void add(BodyId id, const Disc& disc) { grid_.add(id, discs_[id] = disc); }
  void finish() { grid_.sort(); }

  /// The first body before `end` that reaches more than `slack` m into the hull.
  [[nodiscard]] std::optional<BodyId> find(const Hull& hull, double slack,
                                           BodyId end = max_bodies) const {
    BodyId first = end;
    grid_.for_each_overlap({hull.centre, hull.radius}, [&](BodyId id) {
      if (id < first && hull.gap_to(discs_[id].centre) - discs_[id].radius < -slack) first = id;
    });
    return first < end ? std::optional(first) : std::nullopt;
  }

 private:
  std::vector<Disc> discs_;  // by body
  DiscGrid grid_;
};

class PlaceChecker {
 public:
  PlaceChecker(const ScenarioBuilder& builder, RouteCheck routes)
      : builder_(builder),
        scenario_(builder.scenario),
        world_(scenario_.world),
        obstacles_(world_, scenario_.obstacles.size()),
        fixtures_(obstacles_),
        starts_(world_, builder.robot_entries.size()),
        goals_(starts_) {
    for (const ScriptedObstacle& obstacle : scenario_.obstacles) {
      const auto place = start_of(obstacle.script);
      if (!place || !obstacle.exists_at(0.0)) continue;
      const Disc disc{*place, world_.bodies[obstacle.id].radius};
      obstacles_.add(obstacle.id, disc);
      if (stands_still(obstacle.script) && obstacle.vanishes == unlimited)
        fixtures_.add(obstacle.id, disc);
    }
    for (const auto& entry : builder.robot_entries) add_robot(entry);
    for (Occupants* occupants : {&obstacles_, &fixtures_, &starts_, &goals_}) occupants->finish();
    if (routes == RouteCheck::Yes) reachability_.emplace(scenario_);
  }

  void check_robot(const ScenarioBuilder::RobotEntry& entry) {
    const BodyId robot = entry.first;
    const auto position = given_point(entry.table, "position");
    if (position) {
      if (const auto obstacle =
              obstacles_.find(scenario_.start.hull(world_, robot), harmless_overlap)) {
        position->warn(
            fmt::format("{} starts inside the obstacle {}", name(robot), name(*obstacle)));
      }
    }
    if (const auto goal = given_point(entry.table, "goal")) {
      check_goal(*goal, robot);
      check_shared_goal(*goal, entry);
    }
    if (const auto patrol = entry.table.find("patrol")) {
      for (const Value& goal : patrol->list({})) check_goal(goal, robot);
    }
    if (const auto tasks = entry.table.find("tasks")) {
      for (BodyId id = robot; id < robot + entry.count; ++id) {
        check_route(*tasks, id, scenario_.tasks[id].goal.value_or(Vec2{}));
      }
    }
  }

  void check_ball(const Table& table) const {
    const Vec2 centre = scenario_.start.bodies[*world_.ball].position;
    const Hull ball{.centre = centre, .radius = world_.ball_spec.radius};
    if (const auto position = table.find("position")) {
      // It rolls off a wall without thickness.
      const auto fault = builder_.find_place_fault(ball, /*slack=*/ball.radius);
      if (fault && scenario_.start.ball_motion.height == 0.0) return position->warn(*fault);
    }
    auto other = obstacles_.find(ball, harmless_overlap);
    if (!other) other = starts_.find(ball, harmless_overlap);
    if (!other || scenario_.start.ball_motion.height >= world_.bodies[*other].height) return;
    table.find("position")
        .value_or(table.value())
        .warn(fmt::format("the ball starts at {}, inside {}; give it another position",
                          describe_point(centre), name(*other)));
  }

 private:
  /// Nothing where it is missing or "random".
  static std::optional<Value> given_point(const Table& entry, std::string_view key) {
    auto value = entry.find(key);
    return value && !value->is_text() ? value : std::nullopt;
  }

  [[nodiscard]] std::string name(BodyId id) const { return quote(world_.bodies[id].name); }

  /// What the robot covers, whichever way it faces.
  [[nodiscard]] Hull core_of(BodyId robot, Vec2 place) const {
    return {.centre = place, .radius = world_.hull_of(robot, place, 0.0).inner_radius()};
  }

  void add_robot(const ScenarioBuilder::RobotEntry& entry) {
    const BodyId robot = entry.first;
    if (const auto position = given_point(entry.table, "position")) {
      const std::optional<Kicker>& kicker = world_.spec_of(robot).kicker;
      const Hull core = core_of(robot, position->point());
      starts_.add(robot, {core.centre, kicker ? kicker->face_distance : core.radius});
    }
    if (const auto goal = given_point(entry.table, "goal")) {
      const Hull core = core_of(robot, goal->point());
      const double taken = core.radius - scenario_.tasks[robot].goal_tolerance;
      if (taken > 0.0) goals_.add(robot, {core.centre, taken});
    }
  }

  void check_goal(const Value& value, BodyId robot) {
    const Vec2 goal = value.point();
    const double tolerance = scenario_.tasks[robot].goal_tolerance;
    const Hull core = core_of(robot, goal);
    if (world_.bounds().squared_distance_to(goal) > square(tolerance)) {
      value.warn(fmt::format("{} lies {}{}", describe_point(goal), describe_outside(world_),
                             explain_outside({&goal, 1}, world_)));
    } else if (const auto fault = builder_.find_place_fault(core, tolerance)) {
      value.warn(
          fmt::format("{} cannot stand at {}: {}", name(robot), describe_point(goal), *fault));
    } else if (const auto obstacle = fixtures_.find(core, tolerance)) {
      value.warn(fmt::format("{} cannot stand at {}, which is inside the obstacle {}", name(robot),
                             describe_point(goal), name(*obstacle)));
    } else {
      check_route(value, robot, goal);
    }
  }

  void check_route(const Value& value, BodyId robot, Vec2 goal) {
    const Vec2 start = scenario_.start.bodies[robot].position;
    if (!reachability_ || reachability_->has_route(robot, start, goal)) return;
    value.warn(fmt::format("no route leads from {} to {} for {}, which is {:.3g} m wide",
                           describe_point(start), describe_point(goal), name(robot),
                           2 * core_of(robot, goal).radius));
  }

  void check_shared_goal(const Value& value, const ScenarioBuilder::RobotEntry& entry) const {
    const BodyId robot = entry.first;
    const Hull core = core_of(robot, value.point());
    const double tolerance = scenario_.tasks[robot].goal_tolerance;
    if (entry.count > 1 && core.radius > tolerance) {
      value.warn(fmt::format(R"(its {} robots have no room on one goal; try goal = "random", or a )"
                             "larger goal_tolerance",
                             entry.count));
    } else if (const auto other = goals_.find(core, tolerance, /*end=*/robot)) {
      value.warn(
          fmt::format("{} has its goal here too, and there is no room for both; give each "
                      "its own, or a larger goal_tolerance",
                      name(*other)));
    }
  }

  const ScenarioBuilder& builder_;
  const Scenario& scenario_;
  const World& world_;
  Occupants obstacles_;  // at the start
  Occupants fixtures_;   // the obstacles that never leave their place
  Occupants starts_;     // of the robots
  Occupants goals_;      // the part of each that its robot covers wherever it stops
  std::optional<Reachability> reachability_;
};

/// The starts, the goals and the ends of the walls that the file gives.
std::vector<Vec2> given_places(const Scenario& scenario) {
  std::vector<Vec2> places;
  for (BodyId id = 0; id < scenario.world.body_count(); ++id) {
    places.push_back(scenario.start.bodies[id].position);
    if (const auto& goal = scenario.tasks[id].goal) places.push_back(*goal);
  }
  for (const Wall& wall : scenario.world.walls) {
    if (wall.kind == WallKind::Inner) places.insert(places.end(), {wall.line.from, wall.line.to});
  }
  return places;
}

}  // namespace

void doubt_places(const ScenarioBuilder& builder, const Table& file, RouteCheck routes) {
  PlaceChecker checker(builder, routes);
  for (const auto& entry : builder.robot_entries) checker.check_robot(entry);
  if (const auto ball = file.find("ball")) checker.check_ball(ball->open_table());
  if (const auto field = file.find("field")) {
    doubt_field(field->open_table(), builder.scenario.world.pitch, given_places(builder.scenario));
  }
}

}  // namespace omnipitch
