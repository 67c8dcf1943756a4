#include <fmt/core.h>

#include "workloads.h"

namespace omnipitch {

std::string wander_scenario(int robots, const std::string& model) {
  const Vec2 size = floor_for(robots) * 2;
  const int columns = static_cast<int>(std::ceil(std::sqrt(robots * size.x / size.y)));
  const int lines = (robots + columns - 1) / columns;

  std::string text = fmt::format(
      "format = 1\nduration = 600\n"
      "field = {{ length = {}, width = {} }}\n"
      "ball = {{ position = [{}, 0], velocity = [4, 3] }}\n",
      size.x, size.y, -size.x / 2);
  for (int robot = 0; robot < robots; ++robot) {
    const auto [line, column] = std::div(robot, columns);
    text += fmt::format("[[robot]]\nmodel = '{}'\nplanner = 'wander'\nposition = [{}, {}]\n", model,
                        size.x * ((column + 0.5) / columns - 0.5),
                        size.y * ((line + 0.5) / lines - 0.5));
  }
  return text;
}

namespace {

Workload wander(int robots, const std::string& model, std::int64_t ticks) {
  return simulation(fmt::format("{} {} on wander", robots, model), ticks,
                    [=] { return wander_scenario(robots, model); });
}

constexpr std::int64_t ten_minutes = 36'000;  // ticks
constexpr std::int64_t half_a_minute = 1'800;

const bool wander_rows_added = add_rows({
    {.title = "22 ssl robots on wander and a ball: speed",
     .work = wander(22, "ssl", ten_minutes),
     .yardstick = bare_box2d(),
     .target = 0.6},
    {.title = "22 ohio robots on wander and a ball: speed",
     .work = wander(22, "ohio", ten_minutes),
     .yardstick = bare_box2d(),
     .target = 0.3},
    {.title = "2,200 robots on wander: time",
     .work = wander(2200, "ssl", half_a_minute),
     .yardstick = wander(220, "ssl", half_a_minute),
     .measure = Measure::Time,
     .target = 13},
    {.title = "2,200 robots on wander: memory",
     .work = wander(2200, "ssl", half_a_minute),
     .yardstick = wander(220, "ssl", half_a_minute),
     .measure = Measure::Memory,
     .target = 10},
});

}  // namespace
}  // namespace omnipitch
