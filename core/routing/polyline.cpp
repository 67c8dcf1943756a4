#include "omnipitch/core/routing/polyline.h"

namespace omnipitch {

double length_of(std::span<const Vec2> line) {
  double total = 0.0;
  for (std::size_t i = 1; i < line.size(); ++i) total += distance(line[i - 1], line[i]);
  return total;
}

double distance_to(std::span<const Vec2> line, Vec2 point) {
  double least = distance(line.front(), point);
  for (std::size_t i = 1; i < line.size(); ++i) {
    least = std::min(least, distance(Segment{line[i - 1], line[i]}, point));
  }
  return least;
}

std::vector<Vec2> subdivided(std::span<const Vec2> line, double spacing) {
  std::vector<Vec2> points{line.front()};
  for (std::size_t i = 1; i < line.size(); ++i) {
    const Vec2 leg = line[i] - line[i - 1];
    const int parts = static_cast<int>(std::ceil(length(leg) / spacing));
    for (int part = parts - 1; part >= 0; --part) points.push_back(line[i] - leg * part / parts);
  }
  return points;
}

std::vector<Vec2> resampled(std::span<const Vec2> line, double spacing) {
  const double total = length_of(line);
  const auto parts = static_cast<std::size_t>(std::max(1.0, std::ceil(total / spacing)));
  const double step = total / static_cast<double>(parts);

  std::vector<Vec2> points{line.front()};
  double ahead = step;  // of the leg's start, to the next point
  for (std::size_t i = 1; i < line.size(); ++i) {
    const double leg = distance(line[i - 1], line[i]);
    for (; ahead < leg && points.size() < parts; ahead += step) {
      points.push_back(line[i - 1] + (line[i] - line[i - 1]) * (ahead / leg));
    }
    ahead -= leg;
  }
  points.push_back(line.back());
  return points;
}

}  // namespace omnipitch
