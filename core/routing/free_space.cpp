#include "omnipitch/core/routing/free_space.h"

#include "omnipitch/core/routing/lattice_search.h"
#include "omnipitch/core/routing/polyline.h"

namespace omnipitch {
namespace {

DistanceField::Scale scale_for_disc(const World& world, double radius) {
  constexpr double most_nodes = 4e6;  // finding the regions visits them all
  const Vec2 size = world.bounds().size();
  const double spacing =
      std::max(lattice_spacing(world, radius), std::sqrt(size.x * size.y / most_nodes));
  return {.spacing = spacing, .roomy = radius + spacing / 2, .reach = radius + 1.5 * spacing};
}

}  // namespace

FreeSpace::FreeSpace(const World& world, double radius, std::span<const Disc> obstacles)
    : world_(world), radius_(radius), field_(*wall_field(world, scale_for_disc(world, radius))) {
  DistanceField::ObstacleId id = world.walls.size();
  for (const Disc& disc : obstacles) field_.add(id++, Zone::disc(disc.centre, disc.radius));
}

std::optional<double> FreeSpace::shortest_path(Vec2 from, Vec2 to) const {
  if (field_.is_clear({from, to}, radius_)) return distance(from, to);

  LatticeSearch search(field_,
                       {.start = from, .goal = to, .clearance = radius_, .area = world_.bounds()});
  search.run();
  if (!search.has_reached_goal()) return std::nullopt;

  // Long cuts straighten the route, and short ones round its corners. Each pass starts at the other
  // end.
  constexpr std::array<std::size_t, 9> longest_cuts{SIZE_MAX, SIZE_MAX, 47,       31,      19,
                                                    11,       7,        SIZE_MAX, SIZE_MAX};
  std::vector<Vec2> route = search.route();
  for (const std::size_t longest_cut : longest_cuts) {
    const std::vector<Vec2> points = subdivided(route, field_.scale().spacing / 8);
    route = shortened(points, [&](std::size_t first, std::size_t last) {
      return last - first <= longest_cut && field_.is_clear({points[first], points[last]}, radius_);
    });
    std::ranges::reverse(route);
  }
  return length_of(route);
}

std::vector<Vec2> FreeSpace::largest_region() const {
  const Bounds area = world_.bounds();
  const double spacing = field_.scale().spacing;
  const double tile_side = spacing * DistanceField::nodes_across;

  std::vector<Vec2> largest;
  GrowingGrid<std::uint8_t> is_reached;
  const auto square_of = [&](Vec2 node) { return GridCell::at(node / spacing); };
  for_each_cell(
      GridCell::at(area.low / tile_side), GridCell::at(area.high / tile_side), [&](GridCell tile) {
        for (const auto& [start, gap] : field_.nodes_of(tile)) {
          if (gap < radius_ || !area.contains(start) || is_reached[square_of(start)] != 0) continue;
          if (world_.map && world_.map->is_blocked(start)) continue;

          std::vector<Vec2> region;
          LatticeSearch flood(field_, {.start = start, .clearance = radius_, .area = area});
          while (const std::optional<Vec2> node = flood.next()) {
            region.push_back(*node);
            is_reached[square_of(*node)] = 1;
          }
          if (region.size() > largest.size()) largest = std::move(region);
        }
      });
  return largest;
}

std::optional<Vec2> FreeSpace::draw_place(Random& random) const {
  if (!region_) region_ = largest_region();
  if (region_->empty()) return std::nullopt;

  const Vec2 node = (*region_)[random.bits() % region_->size()];
  const Vec2 place = node + random.in_box(Vec2{0.5, 0.5} * field_.scale().spacing);
  return field_.is_clear({node, place}, radius_) ? place : node;
}

}  // namespace omnipitch
