#include <fmt/core.h>

#include "omnipitch/server/scenario/doubts/doubts.h"
#include "omnipitch/server/scenario/doubts/scale.h"

namespace omnipitch {
namespace {

/// Whether something that goes through these corners, and is `reach` m wide to each side, stays
/// more than a metre outside the world.
bool stays_outside(std::span<const Vec2> corners, double reach, const World& world) {
  const Bounds near = world.bounds().grown(reach + 1.0);
  const std::array<Segment, 2> diagonals{
      {{near.low, near.high}, {{near.low.x, near.high.y}, {near.high.x, near.low.y}}}};
  for (std::size_t i = 0; i < corners.size(); ++i) {
    const Segment leg{corners[i], corners[std::min(i + 1, corners.size() - 1)]};
    if (near.contains(leg.from) || crosses(leg, diagonals[0]) || crosses(leg, diagonals[1])) {
      return false;
    }
  }
  return true;
}

void warn_of_outside(const Value& value, std::span<const Vec2> points, const World& world) {
  value.warn("the obstacle stays " + describe_outside(world) + explain_outside(points, world));
}

void doubt_line(const Table& entry, const Value& position, double reach, const World& world,
                std::optional<double> duration) {
  constexpr double least_time = 60.0;  // s; a run is often cut short to try it
  const double longest = longer_side(world.bounds());
  if (const auto sinusoid = entry.find("sinusoid")) {
    const Table wave = sinusoid->open_table();
    doubt_above(wave, "amplitude", coordinate_range, longest);
    const Value amplitude = wave.get("amplitude", {});
    reach += amplitude.is_number() ? std::abs(amplitude.number()) : length(amplitude.point());
  }
  Vec2 velocity;
  entry.read("velocity", velocity);
  const Vec2 start = position.point();
  const double time = std::clamp(duration.value_or(unlimited), least_time, 1e3);
  if (stays_outside(std::array{start, start + velocity * time}, reach, world)) {
    warn_of_outside(position, {&start, 1}, world);
  }
}

void doubt_waypoints(const Value& waypoints, double reach, const World& world,
                     std::optional<double> duration) {
  std::vector<double> times;
  std::vector<Vec2> places;
  for (const Value& item : waypoints.list({})) {
    const std::vector<double> parts = item.numbers({}, 3, any_number);
    times.push_back(parts[0]);
    places.push_back({parts[1], parts[2]});
  }
  if (stays_outside(places, reach, world)) return warn_of_outside(waypoints, places, world);

  double way = 0.0;  // m
  for (std::size_t i = 1; i < places.size(); ++i) way += distance(places[i - 1], places[i]);
  if (way == 0.0) return;
  const double speed = way / (times.back() - times.front());

  const auto is_inside = [&](Vec2 place) {
    return place != Vec2{} && world.bounds().contains(place);
  };
  if (speed > travel_speeds.usual_high && std::ranges::none_of(places, is_inside)) {
    return waypoints.warn(fmt::format("the obstacle moves at {:.3g} m/s between points {}{}", speed,
                                      describe_outside(world), explain_outside(places, world)));
  }
  constexpr double creeping = 0.02;  // m/s
  if (speed < creeping && times.back() >= std::max(500.0, 5 * duration.value_or(0.0))) {
    waypoints.warn(fmt::format(
        "the obstacle takes {:g} s for {:.3g} m; the times may be in milliseconds, not seconds",
        times.back() - times.front(), way));
  }
}

void doubt_circle(const Table& circle, double reach, const World& world) {
  const Bounds bounds = world.bounds().grown(reach);
  Vec2 centre;
  circle.read("centre", centre);
  const double radius = circle.get("radius", {}).number();
  const double nearest = std::sqrt(bounds.squared_distance_to(centre));
  const double farthest = distance(centre, bounds.centre()) + length(bounds.size()) / 2;
  if (nearest > radius) {
    warn_of_outside(circle.find("centre").value_or(circle.value()), {&centre, 1}, world);
  } else if (radius > farthest) {
    const std::string suggestion = coordinate_range.usually(0, farthest).suggest_unit({&radius, 1});
    circle.warn_of({"radius"}, fmt::format("the obstacle stays {}; {}", describe_outside(world),
                                           suggestion.empty() ? "it is in m" : suggestion));
  }
}

void doubt_area(const Value& area, const World& world) {
  const std::vector<Value> ends = area.list({});
  const std::array corners{ends[0].point(), ends[1].point()};
  const Bounds given = Bounds::around(Segment{corners[0], corners[1]});
  const Bounds bounds = world.bounds();
  const Bounds near = bounds.grown(shorter_side(bounds) / 4);
  if (near.contains(given.low) && near.contains(given.high)) return;
  area.warn("much of it lies " + describe_outside(world) + explain_outside(corners, world));
}

}  // namespace

void doubt_obstacle(const Table& entry, const World& world, std::optional<double> duration) {
  const double room = shorter_side(world.bounds());
  doubt_above(entry, "radius", range_of(&Body::radius), std::max(room / 2, 2.0));
  doubt_above(entry, "height", range_of(&Body::height), std::max(room, 5.0));
  doubt_time(entry, "appears", duration);
  doubt_above(entry, "vanishes", any_number.in(Unit::Seconds),
              std::max(10 * duration.value_or(200), 499.0));

  double radius = Body{}.radius;
  entry.read("radius", radius);
  if (const auto random = entry.find("random")) {
    if (const auto area = random->open_table().find("area")) doubt_area(*area, world);
  } else if (const auto waypoints = entry.find("waypoints")) {
    doubt_waypoints(*waypoints, radius, world, duration);
  } else if (const auto circle = entry.find("circle")) {
    doubt_circle(circle->open_table(), radius, world);
  } else {
    doubt_line(entry, entry.get("position", {}), radius, world, duration);
  }
}

}  // namespace omnipitch
