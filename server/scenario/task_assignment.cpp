#include "omnipitch/server/scenario/task_assignment.h"

#include <map>

#include <fmt/core.h>

#include "omnipitch/core/error.h"
#include "omnipitch/core/math/growing_grid.h"
#include "omnipitch/core/routing/free_space.h"
#include "omnipitch/core/text.h"
#include "omnipitch/server/scenario/obstacle_paths.h"

namespace omnipitch {
namespace {

constexpr double body_spacing = 0.2;  // m between a drawn place's hull and any other
constexpr int draw_attempts = 2000;   // for one place

/// Where the obstacles are as a run begins, apart from those that the seed places.
struct StartingObstacles {
  std::vector<Disc> all;
  std::vector<Disc> still;  // those that stay there for ever
};

StartingObstacles find_starting_obstacles(const Scenario& scenario) {
  StartingObstacles found;
  for (const ScriptedObstacle& obstacle : scenario.obstacles) {
    const std::optional<Vec2> start = start_of(obstacle.script);
    if (!start || !obstacle.exists_at(0.0)) continue;
    found.all.push_back({*start, scenario.world.bodies[obstacle.id].radius});
    if (stands_still(obstacle.script) && obstacle.vanishes == unlimited)
      found.still.push_back(found.all.back());
  }
  return found;
}

/// Places that are taken. Unlike a `DiscGrid`, it can be searched while it is filled.
class TakenPlaces {
 public:
  struct Place {
    Disc disc;
    BodyId robot = 0;  // where it matters whose it is
  };

  explicit TakenPlaces(const World& world)
      : area_(world.bounds()), cell_side_(std::max(length(area_.size()) / 256, 0.5)) {}

  void add(const Place& place) {
    for_each_cell_under(place.disc, [&](GridCell cell) { cells_[cell].push_back(place); });
  }

  /// Any one within `reach` of which `matches` holds, or null.
  template <class Test>
  [[nodiscard]] const Place* find(const Disc& reach, Test matches) const {
    const Place* found = nullptr;
    for_each_cell_under(reach, [&](GridCell cell) {
      const std::vector<Place>* places = cells_.find(cell);
      if (found != nullptr || places == nullptr) return;
      const auto match = std::ranges::find_if(*places, [&](const Place& place) {
        return distance(place.disc.centre, reach.centre) < place.disc.radius + reach.radius &&
               matches(place);
      });
      if (match != places->end()) found = &*match;
    });
    return found;
  }

 private:
  template <class Visit>
  void for_each_cell_under(const Disc& disc, Visit visit) const {
    const auto [low, high] = Bounds::around(disc.centre, disc.radius);
    for_each_cell(GridCell::at(area_.nearest(low) / cell_side_),
                  GridCell::at(area_.nearest(high) / cell_side_), visit);
  }

  Bounds area_;
  double cell_side_;  // m
  GrowingGrid<std::vector<Place>> cells_;
};

/// Draws starts and goals from the free space, each apart from those that are taken.
class TaskDrawer {
 public:
  TaskDrawer(const Scenario& scenario, std::uint64_t seed, TaskAssignment& assigned)
      : world_(scenario.world),
        seed_(seed),
        assigned_(assigned),
        obstacles_(find_starting_obstacles(scenario)),
        starts_(world_),
        goals_(world_) {
    for (const Disc& disc : obstacles_.all) starts_.add({disc});
    for (const Disc& disc : obstacles_.still) goals_.add({disc});
    for (BodyId id = 0; id < world_.body_count(); ++id) {
      const Body& body = world_.bodies[id];
      const BodyState& state = assigned.start.bodies[id];
      if (body.kind == BodyKind::Obstacle || !state.present) continue;
      starts_.add({{state.position, body.radius}});
      goals_.add({{assigned.tasks[id].goal.value_or(state.position), body.radius}});
    }
  }

  void draw(const SeededTasks& group) {
    const double radius = world_.bodies[group.first].radius;
    const FreeSpace& space = free_space(radius + std::min(0.2 * radius, 0.05));
    const double extent = extent_of(space, group);
    for (BodyId id = group.first; id < group.first + group.count; ++id) {
      Random random(derive_seed(derive_seed(seed_, "task"), world_.bodies[id].name));
      BodyState& state = assigned_.start.bodies[id];
      Task& task = assigned_.tasks[id];
      const Draw how{.space = space,
                     .group = group,
                     .robot = id,
                     .least_trip = extent / 4 + task.goal_tolerance};
      if (group.draws_start) {
        state.position = take_place(how, task.goal, starts_, random);
        state.present = true;
      }
      if (group.draws_goal) task.goal = take_place(how, state.position, goals_, random);
      if (group.draws_heading) state.heading = random.uniform(-pi, pi);
      // Any two places that were drawn are connected.
      if (task.goal && group.draws_start != group.draws_goal) check_reachable(how);
    }
  }

 private:
  struct Draw {
    const FreeSpace& space;
    const SeededTasks& group;
    BodyId robot = 0;
    double least_trip = 0.0;  // m in a straight line
  };

  const FreeSpace& free_space(double radius) {
    return spaces_.try_emplace(radius, world_, radius, obstacles_.still).first->second;
  }

  /// The diagonal of a rectangle around most of the space, in m.
  static double extent_of(const FreeSpace& space, const SeededTasks& group) {
    constexpr int samples = 64;
    Random random(0);
    Bounds around;
    for (int i = 0; i < samples; ++i) {
      const auto place = space.draw_place(random);
      if (!place) throw InputError(group.origin + ": the robot fits nowhere between the walls");
      around = around.joined(Bounds::around(*place));
    }
    return length(around.size());
  }

  /// A place far from the trip's `other_end`. As attempts fail, shorter trips will do.
  Vec2 take_place(const Draw& how, std::optional<Vec2> other_end, TakenPlaces& taken,
                  Random& random) const {
    const Body& body = world_.bodies[how.robot];
    for (int attempt = 0; attempt < draw_attempts; ++attempt) {
      const Vec2 place = how.space.draw_place(random).value_or(Vec2{});
      const double share = std::min(1.0, 2.0 * (draw_attempts - attempt) / draw_attempts);
      if (other_end && distance(place, *other_end) < how.least_trip * share) continue;
      const Disc room{place, body.radius + body_spacing};
      if (taken.find(room, [](const auto&) { return true; }) != nullptr) continue;
      taken.add({{place, body.radius}});
      return place;
    }
    throw InputError(fmt::format("{}: with seed {} no room is left for {}; expected fewer robots",
                                 how.group.origin, seed_, quote(body.name)));
  }

  void check_reachable(const Draw& how) {
    const Vec2 start = assigned_.start.bodies[how.robot].position;
    const Vec2 goal = assigned_.tasks[how.robot].goal.value_or(start);
    const Hull hull = world_.hull_of(how.robot, start, 0.0);
    if (free_space(hull.inner_radius()).shortest_path(start, goal)) return;
    throw InputError(fmt::format(
        "{}: its {} is cut off from the largest part of the free space, where places are drawn",
        how.group.origin, how.group.draws_start ? "goal" : "position"));
  }

  const World& world_;
  std::uint64_t seed_;
  TaskAssignment& assigned_;
  StartingObstacles obstacles_;
  TakenPlaces starts_;
  TakenPlaces goals_;
  std::map<double, FreeSpace> spaces_;  // by radius
};

void take_listed_tasks(const World& world, const SeededTasks& group, std::uint64_t seed,
                       TaskAssignment& assigned) {
  Scene& start = assigned.start;
  const auto disc_of = [&](BodyId id) {
    return Disc{start.bodies[id].position, world.bodies[id].radius};
  };
  TakenPlaces taken(world);
  for (BodyId id = 0; id < world.body_count(); ++id) {
    if (world.bodies[id].kind == BodyKind::Robot && start.bodies[id].present)
      taken.add({disc_of(id), id});
  }

  const std::uint64_t rows = group.listed.size();
  for (BodyId i = 0; i < group.count; ++i) {
    const ListedTask& row = group.listed[(seed % rows * group.count + i) % rows];
    const BodyId robot = group.first + i;
    start.bodies[robot].position = row.start;
    start.bodies[robot].present = true;
    assigned.tasks[robot].goal = row.goal;

    const auto overlaps = [&](const TakenPlaces::Place& other) {
      return start.hull(world, robot).gap_to(start.hull(world, other.robot)) < -1e-3;
    };
    if (const auto* other = taken.find(disc_of(robot), overlaps)) {
      throw InputError(fmt::format(
          "{}: with seed {}, line {} of 'tasks' starts {} where it overlaps {}", group.origin, seed,
          row.line, quote(world.bodies[robot].name), quote(world.bodies[other->robot].name)));
    }
    taken.add({disc_of(robot), robot});
  }
}

}  // namespace

TaskAssignment assign_tasks(const Scenario& scenario, std::uint64_t seed) {
  TaskAssignment assigned{.start = scenario.start, .tasks = scenario.tasks};
  if (scenario.seeded_tasks.empty()) return assigned;

  for (const SeededTasks& group : scenario.seeded_tasks) {
    const bool is_listed = !group.listed.empty();
    for (BodyId id = group.first; id < group.first + group.count; ++id) {
      if (is_listed || group.draws_start) assigned.start.bodies[id].present = false;
      if (is_listed || group.draws_goal) assigned.tasks[id].goal.reset();
    }
  }
  for (const SeededTasks& group : scenario.seeded_tasks) {
    if (!group.listed.empty()) take_listed_tasks(scenario.world, group, seed, assigned);
  }
  TaskDrawer drawer(scenario, seed, assigned);
  for (const SeededTasks& group : scenario.seeded_tasks) {
    if (group.listed.empty()) drawer.draw(group);
  }
  return assigned;
}

}  // namespace omnipitch
