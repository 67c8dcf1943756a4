#include <fmt/core.h>

#include "omnipitch/agents/planners/fast_marching/voronoi_map.h"
#include "omnipitch/core/math/random.h"
#include "workloads.h"

namespace omnipitch {

std::string patrol_scenario(int robots) {
  constexpr int stops = 5;
  constexpr Vec2 beat{6.0, 4.5};  // m either way
  const Vec2 half = floor_for(robots);
  const int columns = static_cast<int>(std::ceil(std::sqrt(robots * half.x / half.y)));
  const int lines = (robots + columns - 1) / columns;

  Random random(1);
  std::string text =
      fmt::format("format = 1\nduration = 600\nfield = {{ length = {}, width = {} }}\n", 2 * half.x,
                  2 * half.y);
  for (int robot = 0; robot < robots; ++robot) {
    const auto [line, column] = std::div(robot, columns);
    const Vec2 home{half.x * (2 * (column + 0.5) / columns - 1),
                    half.y * (2 * (line + 0.5) / lines - 1)};
    text += fmt::format("[[robot]]\nposition = [{}, {}]\npatrol = [", home.x, home.y);
    for (int stop = 0; stop < stops;) {
      const Vec2 place = home + random.in_box(beat);
      if (std::abs(place.x) > half.x || std::abs(place.y) > half.y) continue;
      text += fmt::format("[{}, {}], ", place.x, place.y);
      ++stop;
    }
    text += fmt::format("[{}, {}]]\n", home.x, home.y);
  }
  return text;
}

namespace {

Workload patrol(int robots, std::int64_t ticks) {
  return simulation(fmt::format("{} on auto", robots), ticks,
                    [=] { return patrol_scenario(robots); });
}

Workload filmed_patrol(int robots, std::int64_t ticks) {
  return simulation(fmt::format("{} on auto under a camera", robots), ticks,
                    [=] { return patrol_scenario(robots) + "[sensing]\nmode = 'camera'\n"; });
}

/// The worst case: the wave runs from corner to corner, and so over the whole field.
void plan_by_marching(benchmark::State& state) {
  constexpr int obstacles = 22;
  World world;
  world.walls = walls_of(world.pitch);
  VoronoiMap map(world, 0.05, 0.12);
  Random random(1);
  for ([[maybe_unused]] const auto& frame : state) {
    map.clear();
    for (int i = 0; i < obstacles; ++i) map.add({random.in_box(world.pitch.corner()), 0.09});
    benchmark::DoNotOptimize(map.plan(-world.pitch.corner(), world.pitch.corner()));
  }
}

constexpr std::int64_t patrol_ticks = 600;

const bool planner_rows_added = add_rows({
    {.title = "22 robots on auto: time",
     .work = patrol(22, 12 * patrol_ticks),
     .yardstick = bare_box2d(),
     .measure = Measure::Time,
     .target = 6.5},  // 3 us for each robot, and the physics, where the yardstick takes 14 us
    {.title = "2,200 robots on auto: time",
     .work = patrol(2200, patrol_ticks),
     .yardstick = patrol(220, patrol_ticks),
     .measure = Measure::Time,
     .target = 13},
    {.title = "2,200 robots on auto: memory",
     .work = patrol(2200, patrol_ticks),
     .yardstick = patrol(220, patrol_ticks),
     .measure = Measure::Memory,
     .target = 10},
    {.title = "2,200 robots on auto under a camera: time",
     .work = filmed_patrol(2200, patrol_ticks / 2),
     .yardstick = filmed_patrol(220, patrol_ticks / 2),
     .measure = Measure::Time,
     .target = 13},
    {.title = "One fast-marching plan, 9 m by 6 m at 5 cm: time",
     .work = {.name = "a fast-marching plan", .ticks = 200, .run = plan_by_marching},
     .yardstick = bare_box2d(),
     .measure = Measure::Time,
     .target = 700},  // 10 ms, likewise
});

}  // namespace
}  // namespace omnipitch
