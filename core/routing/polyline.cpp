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

}  // namespace omnipitch
