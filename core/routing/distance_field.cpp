#include "omnipitch/core/routing/distance_field.h"

#include <utility>

#include "omnipitch/core/state/archive.h"

namespace omnipitch {

DistanceField::DistanceField(const Scale& scale, const Bounds& area)
    : scale_(scale),
      samples_per_metre_(samples_per_node / scale.spacing),
      area_(area.grown(scale.reach)) {}

Vec2 DistanceField::sample_position(GridCell tile, GridCell sample) const {
  return (tile.corner() * cells_across + sample.corner()) / samples_per_metre_;
}

template <class Visit>
void DistanceField::for_each_tile_near(const Zone& obstacle, Visit visit) const {
  const double side = nodes_across * scale_.spacing;
  const Bounds area = obstacle.bounds().grown(scale_.reach);
  for_each_cell(GridCell::at(area_.nearest(area.low) / side),
                GridCell::at(area_.nearest(area.high) / side), [&](GridCell tile) {
                  const Vec2 centre = (tile.corner() + Vec2{0.5, 0.5}) * side;
                  if (obstacle.gap_to(centre) < scale_.reach + side * std::sqrt(0.5)) visit(tile);
                });
}

/// Calls `visit(index, position)`.
template <class Visit>
void DistanceField::for_each_sample_near(const Zone& obstacle, GridCell tile, Visit visit) const {
  const Bounds area = obstacle.bounds().grown(scale_.reach);
  const Bounds samples{{0, 0}, {cells_across, cells_across}};
  const auto sample_at = [&](Vec2 point) {
    return GridCell::at(samples.nearest(point * samples_per_metre_ - tile.corner() * cells_across));
  };
  const Vec2 origin = sample_position(tile, {});
  const double step = 1 / samples_per_metre_;
  for_each_cell(sample_at(area.low), sample_at(area.high), [&](GridCell sample) {
    visit(sample.row * samples_across + sample.column, origin + sample.corner() * step);
  });
}

/// A tile that no copy of the field shares, so that it can be changed.
DistanceField::Tile& DistanceField::own_tile(GridCell cell) {
  std::shared_ptr<Tile>& tile = tiles_[cell];
  if (!tile) {
    tile = std::make_shared<Tile>();
    tile->cell = cell;
    tile->nearest.fill(none);
    tile->gaps.fill(static_cast<float>(scale_.reach));
  } else if (tile.use_count() > 1) {
    tile = std::make_shared<Tile>(*tile);
  }
  tile->nodes.reset();
  return *tile;
}

void DistanceField::add(ObstacleId id, const Zone& obstacle) {
  extent_ = extent_.joined(obstacle.bounds());
  for_each_tile_near(obstacle, [&](GridCell cell) {
    Tile& tile = own_tile(cell);
    const auto index = static_cast<std::uint32_t>(tile.obstacles.size());
    tile.obstacles.push_back(obstacle);
    tile.ids.push_back(id);
    for_each_sample_near(obstacle, cell, [&](int sample, Vec2 position) {
      const auto gap = static_cast<float>(obstacle.gap_to(position));
      const bool is_nearer = gap < tile.gaps[sample];
      tile.nearest[sample] = is_nearer ? index : tile.nearest[sample];
      tile.gaps[sample] = is_nearer ? gap : tile.gaps[sample];
    });
  });
}

void DistanceField::remove(ObstacleId id, const Zone& obstacle) {
  for_each_tile_near(obstacle, [&](GridCell cell) {
    Tile& tile = own_tile(cell);
    const auto index =
        static_cast<std::uint32_t>(std::ranges::find(tile.ids, id) - tile.ids.begin());
    if (index == tile.ids.size()) return;

    // The last obstacle takes its place in the list.
    const auto last = static_cast<std::uint32_t>(tile.ids.size() - 1);
    tile.obstacles[index] = tile.obstacles[last];
    tile.ids[index] = tile.ids[last];
    tile.obstacles.pop_back();
    tile.ids.pop_back();

    for_each_sample_near(obstacle, cell, [&](int sample, Vec2 position) {
      if (tile.nearest[sample] != index) return;
      tile.nearest[sample] = none;
      tile.gaps[sample] = static_cast<float>(scale_.reach);
      for (std::uint32_t other = 0; other < last; ++other) {
        const auto gap = static_cast<float>(tile.obstacles[other].gap_to(position));
        if (gap >= tile.gaps[sample]) continue;
        tile.nearest[sample] = other;
        tile.gaps[sample] = gap;
      }
    });
    std::ranges::replace(tile.nearest, last, index);
  });
}

template <class Visit>
inline void DistanceField::for_each_candidate(Vec2 point, Visit visit) const {
  static_assert(cells_across == 1 << 5);
  const GridCell cell = GridCell::at(point * samples_per_metre_);
  const Tile* tile = find_tile({cell.column >> 5, cell.row >> 5});
  if (tile == nullptr) return;
  const std::uint32_t* below =
      &tile->nearest[(cell.row & 31) * samples_across + (cell.column & 31)];
  const std::array around{below[0], below[1], below[samples_across], below[samples_across + 1]};
  // Mostly all four agree. Otherwise measuring twice is cheaper than finding the repeats.
  const std::uint32_t differences =
      (around[0] ^ around[1]) | (around[0] ^ around[2]) | (around[0] ^ around[3]);
  if (around[0] != none) visit(tile->obstacles[around[0]]);
  if (differences == 0) return;
  for (const std::uint32_t index : {around[1], around[2], around[3]}) {
    if (index != none) visit(tile->obstacles[index]);
  }
}

DistanceField::Nearest DistanceField::nearest(Vec2 point) const {
  Nearest found{.gap = scale_.reach};
  for_each_candidate(point, [&](const Zone& obstacle) {
    const double gap = obstacle.gap_to(point);
    found.obstacle = gap < found.gap ? &obstacle : found.obstacle;
    found.gap = std::min(found.gap, gap);
  });
  return found;
}

double DistanceField::gap_to(const Hull& hull, double range) const {
  const double from_centre = gap_at(hull.centre);
  if (hull.is_round() || from_centre - hull.radius >= range) {
    return std::min(from_centre - hull.radius, range);
  }
  const Tile* tile = find_tile(GridCell::at(hull.centre / (nodes_across * scale_.spacing)));
  if (tile == nullptr) return range;

  double gap = range;
  for (const Zone& obstacle : tile->obstacles) {
    if (obstacle.gap_to(hull.centre) - hull.radius < gap)
      gap = std::min(gap, obstacle.gap_to_hull(hull));
  }
  return gap;
}

// Sphere tracing: nothing can be nearer to the next point than to this one, less the stride.
const Zone* DistanceField::find_across(const Segment& line, double gap) const {
  const double span = distance(line.from, line.to);
  const Vec2 along = unit(line.to - line.from);
  const double least_stride = 1 / samples_per_metre_;

  const Zone* tested = nullptr;
  for (double travelled = 0.0;;) {
    const Vec2 point = line.from + along * travelled;
    const Nearest here = nearest(point);
    if (here.gap < gap && here.obstacle != nullptr) return here.obstacle;

    if (here.gap - gap < least_stride) {
      const Zone* found = nullptr;
      for_each_candidate(point, [&](const Zone& obstacle) {
        if (std::exchange(tested, &obstacle) != &obstacle && obstacle.is_within(gap, line))
          found = &obstacle;
      });
      if (found != nullptr) return found;
    }
    if (travelled >= span || !std::isfinite(span)) return nullptr;
    travelled = std::min(span, travelled + std::max(here.gap - gap, least_stride));
  }
}

DistanceField::Node DistanceField::climb(Vec2 point, double step, std::optional<Vec2> axis) const {
  constexpr int halvings = 5;
  Nearest here = nearest(point);
  Node best{point, here.gap};
  for (int round = 0; round < halvings && here.obstacle != nullptr; ++round, step /= 2) {
    const Vec2 outward = here.obstacle->outward(point);
    point += (axis ? *axis * std::copysign(1.0, dot(*axis, outward)) : outward) * step;
    here = nearest(point);
    if (here.gap > best.gap) best = {point, here.gap};
  }
  return best;
}

/// In a narrow passage the node lies on the middle line, so the lattice can be far coarser than the
/// room that a robot has to spare.
DistanceField::Node DistanceField::place_node(const Tile& tile, GridCell node) const {
  const GridCell first{node.column * samples_per_node, node.row * samples_per_node};
  const auto gap_of = [&](GridCell sample) {
    return tile.gaps[sample.row * samples_across + sample.column];
  };

  GridCell best{first.column + samples_per_node / 2, first.row + samples_per_node / 2};
  if (gap_of(best) < scale_.roomy) {
    for_each_cell(first, {first.column + samples_per_node - 1, first.row + samples_per_node - 1},
                  [&](GridCell sample) { best = gap_of(sample) > gap_of(best) ? sample : best; });
  }
  const Node found{sample_position(tile.cell, best), gap_of(best)};
  const bool is_settled = found.gap >= scale_.roomy || found.gap < scale_.spacing / 2;
  return is_settled ? found : climb(found.position, 0.5 / samples_per_metre_);
}

DistanceField::TileNodes DistanceField::nodes_of(GridCell tile) const {
  const Tile* near_obstacles = find_tile(tile);
  if (near_obstacles != nullptr && near_obstacles->nodes) return *near_obstacles->nodes;

  TileNodes nodes{};
  for_each_cell({}, {nodes_across - 1, nodes_across - 1}, [&](GridCell node) {
    const Vec2 middle =
        (tile.corner() * nodes_across + node.corner() + Vec2{0.5, 0.5}) * scale_.spacing;
    nodes[node.row * nodes_across + node.column] =
        near_obstacles != nullptr ? place_node(*near_obstacles, node) : Node{middle, scale_.reach};
  });
  if (near_obstacles != nullptr) near_obstacles->nodes = nodes;
  return nodes;
}

void DistanceField::place_nodes() const {
  for (const std::shared_ptr<Tile>& tile : tiles_.items()) {
    if (tile) tile->nodes = nodes_of(tile->cell);
  }
}

void DistanceField::persist(Archive& archive, const DistanceField& original) {
  archive(area_, extent_);
  tiles_.persist(archive, [&](GridCell cell, std::shared_ptr<Tile>& tile) {
    const std::shared_ptr<Tile>* found = original.tiles_.find(cell);
    const std::shared_ptr<Tile> shared = found != nullptr ? *found : nullptr;
    if (archive.flag(tile == shared)) {
      tile = shared;
    } else if (archive.flag(tile != nullptr)) {
      if (archive.is_loading() && tile.use_count() != 1) tile = std::make_shared<Tile>();
      archive(*tile);
    } else {
      tile = nullptr;
    }
  });
}

}  // namespace omnipitch
