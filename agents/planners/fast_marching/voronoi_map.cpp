#include "omnipitch/agents/planners/fast_marching/voronoi_map.h"

namespace omnipitch {
namespace {

constexpr double max_goal_occupant_radius = 1.0;  // m, in radius, of what may stand on the goal
constexpr double min_inflation = 0.75;  // cells; with less, the wave could leak through a thin wall

}  // namespace

VoronoiMap::VoronoiMap(const World& world, double cell_size, double inflation)
    : raster_(world.pitch.outer_corner(), cell_size),
      inflation_(std::max(inflation, min_inflation * cell_size)),
      walls_(raster_.size()),
      transform_(raster_),
      wavefront_(raster_.lattice()) {
  const Vec2 bounds = world.pitch.outer_corner();
  for (std::size_t cell = 0; cell < raster_.size(); ++cell) {
    const Vec2 centre = raster_.centre_of(cell);
    walls_[cell] = std::abs(centre.x) > bounds.x || std::abs(centre.y) > bounds.y ? 1 : 0;
  }
  for (const Wall& wall : world.walls) {
    raster_.for_each_within(wall.thickness / 2 + inflation_, wall.line,
                            [&](std::size_t cell) { walls_[cell] = 1; });
  }
  clear();
}

void VoronoiMap::add(const Disc& obstacle) {
  raster_.for_each_within(obstacle.radius + inflation_, {obstacle.centre, obstacle.centre},
                          [&](std::size_t cell) { occupied_[cell] = 1; });
}

std::span<const Vec2> VoronoiMap::plan(Vec2 start, Vec2 goal) {
  distances_ = transform_.of(occupied_);

  const double beside = inflation_ + raster_.cell_size();
  const std::optional<std::size_t> first = free_cell_near(start, beside);
  const std::optional<std::size_t> last = free_cell_near(goal, beside + max_goal_occupant_radius);
  if (!first || !last) return {};
  const Vec2 from = *first == raster_.cell_at(start) ? start : raster_.centre_of(*first);
  wavefront_.start(raster_.centre_of(*last), from);
  wavefront_.march([&](GridCell cell) { return std::log(1 + distances_[raster_.index_of(cell)]); });
  if (!wavefront_.has_arrived()) return {};

  wavefront_.descend(from, path_);
  if (distance(raster_.centre_of(*last), goal) < beside / 2) path_.push_back(goal);
  return path_;
}

void VoronoiMap::persist(Archive& archive) {
  archive(occupied_);
  Archive::expect(occupied_.size() == walls_.size());
  if (archive.is_loading()) distances_ = transform_.of(occupied_);
}

std::optional<std::size_t> VoronoiMap::free_cell_near(Vec2 point, double range) const {
  if (const std::size_t cell = raster_.cell_at(point); occupied_[cell] == 0) return cell;

  std::optional<std::size_t> nearest;
  double least = unlimited;
  raster_.for_each_within(range, {point, point}, [&](std::size_t cell) {
    const double away = distance(raster_.centre_of(cell), point);
    if (occupied_[cell] == 0 && away < least) {
      least = away;
      nearest = cell;
    }
  });
  return nearest;
}

}  // namespace omnipitch
