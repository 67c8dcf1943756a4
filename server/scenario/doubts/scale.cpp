#include "omnipitch/server/scenario/doubts/scale.h"

#include <fmt/core.h>

namespace omnipitch {

void doubt_above(const Table& table, std::string_view key, const Range& range, double most) {
  const auto value = table.find(key);
  if (!value) return;
  if (value->is_number()) {
    (void)value->number(range.usually(0, most));
  } else {
    (void)value->point(range.usually(0, most));
  }
}

void doubt_time(const Table& table, std::string_view key, std::optional<double> duration) {
  if (!duration) return doubt_above(table, key, any_number.in(Unit::Seconds), 1999);

  constexpr double fewest_milliseconds = 100.0;  // that anyone would write
  double time = 0.0;
  table.read(key, time, any_number);
  if (time <= *duration) return;
  const std::string suggestion = positive(*duration).in(Unit::Seconds).suggest_unit({&time, 1});
  table.warn_of(
      {std::string(key)},
      fmt::format("the run ends before that, as its duration is {:g} s{}", *duration,
                  suggestion.empty() || time < fewest_milliseconds ? "" : "; " + suggestion));
}

std::string explain_outside(std::span<const Vec2> points, const World& world) {
  const Bounds bounds = world.bounds();
  const Bounds from_a_corner{{}, bounds.size()};
  if (!world.map &&
      std::ranges::all_of(points, [&](Vec2 point) { return from_a_corner.contains(point); })) {
    return "; the origin is the centre of the field, not a corner";
  }

  std::vector<double> numbers;
  for (const Vec2 point : points) numbers.insert(numbers.end(), {point.x, point.y});
  const std::string suggestion =
      suggest_units(numbers, Unit::Metres, [&](std::span<const double> converted) {
        // Any point that is a little outside would shrink to the origin, which explains nothing.
        const double least_reach = std::min(0.02 * shorter_side(bounds), 0.5);  // m
        bool reaches_out = false;
        for (std::size_t i = 0; i < converted.size(); i += 2) {
          const Vec2 point{converted[i], converted[i + 1]};
          if (!bounds.grown(0.1 * shorter_side(bounds)).contains(point)) return false;
          reaches_out = reaches_out || length(point) >= least_reach;
        }
        return reaches_out;
      });
  return suggestion.empty() ? "" : "; " + suggestion;
}

std::string describe_outside(const World& world) {
  const auto [low, high] = world.bounds();
  return fmt::format("{} x = {:g} to {:g} m and y = {:g} to {:g} m",
                     world.map ? "off the map, which covers" : "outside the walls, which enclose",
                     low.x, high.x, low.y, high.y);
}

std::string describe_point(Vec2 point) { return fmt::format("[{:g}, {:g}]", point.x, point.y); }

}  // namespace omnipitch
