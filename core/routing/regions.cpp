#include "omnipitch/core/routing/regions.h"

namespace omnipitch {
namespace {

constexpr unsigned quarter_count = 4;
constexpr unsigned x_bit = 1;
constexpr unsigned y_bit = 2;

// The smallest squares, in radii. One wall alone forms no door, so larger ones do along it.
constexpr double side_between_walls = 1.0 / 8;
constexpr double side_along_wall = 1.0 / 2;
/// End to end along all walls. Past this they grow, and more doors and thin walls pass for open.
constexpr double most_squares = 5e5;
/// A place that lacks no more room than this share of the smallest square may count as free.
constexpr double slack_in_sides = 1.0 / 16;

constexpr Disc anywhere{.radius = unlimited};

/// Of the walls and obstacles, in m.
double outline_length(std::span<const Zone> zones) {
  double sum = 0.0;
  for (const Zone& zone : zones) sum += 2 * zone.half_size.x + pi * zone.radius;
  return sum;
}

}  // namespace

Regions::Square Regions::Square::quarter(unsigned number) const {
  const Vec2 towards{(number & x_bit) != 0 ? 1.0 : -1.0, (number & y_bit) != 0 ? 1.0 : -1.0};
  return {.centre = centre + towards * (side / 4), .side = side / 2};
}

Regions::Regions(const World& world, double radius, std::span<const Disc> obstacles)
    : world_(world), obstacles_(obstacles), radius_(radius), floor_(world.bounds()), cells_(1) {
  std::vector<Zone> zones = zones_near(anywhere);
  finest_side_ = std::max(radius * side_between_walls, outline_length(zones) / most_squares);
  whole_ = {.centre = floor_.centre(), .side = finest_side_};
  while (whole_.side < std::max(floor_.size().x, floor_.size().y)) whole_.side *= 2;

  divide(0, whole_, zones, 0);
  for (CellId cell = 0; cell < cells_.size(); ++cell) {
    if (cells_[cell].region != closed) cells_[cell].region = root_of(cell);
  }
}

/// `zones` is a stack. Those from `first` on are near the square's parent.
void Regions::divide(CellId cell, const Square& square, std::vector<Zone>& zones,
                     std::size_t first) {
  const std::size_t end = zones.size();
  for (std::size_t i = first; i < end; ++i) {
    const Zone zone = zones[i];
    if (zone.gap_to(square.centre) < radius_ + square.half_diagonal()) zones.push_back(zone);
  }

  const std::span<const Zone> near = std::span(zones).subspan(end);
  const bool is_leaf = near.empty() || square.side <= finest_side_ ||
                       (near.size() == 1 && square.side <= radius_ * side_along_wall);
  if (is_leaf) {
    if (has_room(square, near, anywhere, finest_side_ * slack_in_sides)) cells_[cell].region = cell;
  } else if (gap_at(square.centre, near) + square.half_diagonal() >= radius_) {
    const auto quarters = static_cast<CellId>(cells_.size());
    cells_[cell].first_quarter = quarters;
    cells_.resize(quarters + quarter_count);
    for (unsigned i = 0; i < quarter_count; ++i)
      divide(quarters + i, square.quarter(i), zones, end);
    for (const unsigned row : {0U, y_bit}) join(quarters + row, quarters + row + x_bit, x_bit);
    for (const unsigned column : {0U, x_bit}) {
      join(quarters + column, quarters + column + y_bit, y_bit);
    }
  }
  zones.resize(end);
}

/// Joins the open leaves that face each other across the side that two cells share.
void Regions::join(CellId low, CellId high, unsigned axis) {
  const auto is_leaf = [&](CellId cell) { return cells_[cell].first_quarter == 0; };
  const auto is_closed = [&](CellId cell) {
    return is_leaf(cell) && cells_[cell].region == closed;
  };
  if (is_closed(low) || is_closed(high)) return;
  if (is_leaf(low) && is_leaf(high)) {
    const CellId one = root_of(low);
    const CellId other = root_of(high);
    cells_[std::max(one, other)].region = std::min(one, other);
    return;
  }
  const auto part = [&](CellId cell, unsigned number) {
    return is_leaf(cell) ? cell : cells_[cell].first_quarter + number;
  };
  for (const unsigned half : {0U, (x_bit | y_bit) - axis}) {
    join(part(low, half + axis), part(high, half), axis);
  }
}

Regions::CellId Regions::root_of(CellId cell) {
  while (cells_[cell].region != cell) {
    CellId& parent = cells_[cell].region;
    parent = cells_[parent].region;  // halves the path for the next search
    cell = parent;
  }
  return cell;
}

/// To the nearest of those, in m; negative within one, in blocked space and off the floor.
double Regions::gap_at(Vec2 point, std::span<const Zone> near) const {
  double gap = unlimited;
  for (const Zone& zone : near) gap = std::min(gap, zone.gap_to(point));
  const bool is_blocked = world_.map ? world_.map->is_blocked(point) : !floor_.contains(point);
  return is_blocked ? -std::abs(gap) : gap;
}

/// Whether the disc fits at some point of the square that is also `within`. No point is better
/// than the centre by more than its distance from it.
bool Regions::has_room(const Square& square, std::span<const Zone> near, const Disc& within,
                       double slack) const {
  const double shortfall = std::max(radius_ - gap_at(square.centre, near),
                                    distance(square.centre, within.centre) - within.radius);
  if (shortfall > square.half_diagonal()) return false;
  if (shortfall <= slack) return true;
  for (unsigned i = 0; i < quarter_count; ++i) {
    if (has_room(square.quarter(i), near, within, slack)) return true;
  }
  return false;
}

Regions::CellId Regions::region_at(Vec2 place) const {
  if (!floor_.contains(place)) return closed;
  CellId cell = 0;
  for (Square square = whole_; cells_[cell].first_quarter != 0;) {
    const unsigned number =
        (place.x > square.centre.x ? x_bit : 0) + (place.y > square.centre.y ? y_bit : 0);
    cell = cells_[cell].first_quarter + number;
    square = square.quarter(number);
  }
  return cells_[cell].region;
}

/// The walls and obstacles that the disc could touch with its centre in `area`.
std::vector<Zone> Regions::zones_near(const Disc& area) const {
  const double range = area.radius + radius_;
  std::vector<Zone> zones;
  const auto consider = [&](const Zone& zone) {
    if (zone.gap_to(area.centre) <= range) zones.push_back(zone);
  };
  world_.for_each_wall_near(area.centre, range, [&](const Wall& wall) {
    consider(Zone::capsule(wall.line, wall.thickness / 2));
  });
  for (const Disc& disc : obstacles_) consider(Zone::disc(disc.centre, disc.radius));
  return zones;
}

bool Regions::connects(Vec2 start, const Disc& goal) const {
  const CellId region = region_at(start);
  if (region == closed) return false;
  const Disc surroundings{goal.centre, goal.radius + std::max(radius_, 2 * finest_side_)};
  return reaches(region, goal, zones_near(surroundings), 0, whole_);
}

/// Whether the region has a point in both the goal and the cell.
bool Regions::reaches(CellId region, const Disc& goal, std::span<const Zone> near, CellId cell,
                      const Square& square) const {
  if (distance(square.centre, goal.centre) > goal.radius + square.half_diagonal()) return false;
  const CellId quarters = cells_[cell].first_quarter;
  if (quarters == 0) {
    const double slack = radius_ * side_between_walls * slack_in_sides;
    return cells_[cell].region == region && has_room(square, near, goal, slack);
  }
  for (unsigned i = 0; i < quarter_count; ++i) {
    if (reaches(region, goal, near, quarters + i, square.quarter(i))) return true;
  }
  return false;
}

}  // namespace omnipitch
