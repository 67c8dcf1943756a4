#include "omnipitch/agents/planners/fast_marching/wavefront.h"

#include <algorithm>

namespace omnipitch {
namespace {

constexpr double overrun = 3.0;  // cells beyond the last one wanted, for the gradient round it

/// How fast T falls towards the side of positive coordinates, or minus that towards the other.
double fall(double before, double here, double after) {
  return after < before ? std::max(0.0, here - after) : -std::max(0.0, here - before);
}

/// Left, right, below and above.
std::array<GridCell, 4> neighbours_of(GridCell cell) {
  const auto [column, row] = cell;
  return {{{column - 1, row}, {column + 1, row}, {column, row - 1}, {column, row + 1}}};
}

}  // namespace

double upwind_time(double a, double b, double crossing) {
  if (std::abs(a - b) > crossing) return std::min(a, b) + crossing;
  return (a + b + std::sqrt(2 * square(crossing) - square(a - b))) / 2;
}

void Wavefront::start(Vec2 source, Vec2 until, double heuristic) {
  tiles_ = {};
  tiles_in_use_ = 0;
  band_.clear();
  cell_count_ = 0;
  deadline_ = unlimited;
  heuristic_ = heuristic * lattice_.cell_size;
  source_ = lattice_.cell_at(source);
  until_ = lattice_.cell_at(until);
  offer(source_, node_at(source_), 0.0);
}

inline Wavefront::Node& Wavefront::node_at(GridCell cell) {
  Tile*& tile = tiles_[tile_of(cell)];
  if (tile == nullptr) tile = blank_tile();
  return (*tile)[index_in_tile(cell)];
}

Wavefront::Tile* Wavefront::blank_tile() {
  if (tiles_in_use_ == pool_.size()) {
    pool_.push_back(std::make_unique<Tile>());
  } else {
    pool_[tiles_in_use_]->fill({});
  }
  return pool_[tiles_in_use_++].get();
}

void Wavefront::offer(GridCell cell, Node& node, double time) {
  if (time >= node.trial_time) return;
  node.trial_time = time;
  band_.push_back({time + heuristic_ * distance(cell.corner(), until_.corner()), cell});
  std::ranges::push_heap(band_, std::greater{}, &Trial::priority);
}

bool Wavefront::march(const SpeedOf& speed_of, std::size_t max_cells) {
  while (!band_.empty() && band_.front().priority <= deadline_) {
    if (max_cells == 0) return false;
    std::ranges::pop_heap(band_, std::greater{}, &Trial::priority);
    const GridCell cell = band_.back().cell;
    band_.pop_back();
    Node& node = node_at(cell);
    if (node.time != unlimited) continue;

    node.time = node.trial_time;
    ++cell_count_;
    --max_cells;
    if (cell == until_) deadline_ = node.time + overrun * node.crossing;
    // A heuristic can leave many cells with a lower priority than the last one's, all far from it.
    if (cell == until_ && heuristic_ > 0.0) deadline_ = -unlimited;
    update_neighbours(cell, speed_of);
  }
  return true;
}

void Wavefront::update_neighbours(GridCell cell, const SpeedOf& speed_of) {
  for (const GridCell next : neighbours_of(cell)) {
    Node& node = node_at(next);
    if (node.time != unlimited) continue;
    if (node.crossing == 0.0) {
      const double speed = speed_of(next);
      node.crossing = speed > 0.0 ? lattice_.cell_size / speed : unlimited;
    }
    if (node.crossing == unlimited) continue;

    const auto [left, right, below, above] = neighbours_of(next);
    offer(next, node,
          upwind_time(std::min(time_at(left), time_at(right)),
                      std::min(time_at(below), time_at(above)), node.crossing));
  }
}

Vec2 Wavefront::downhill_of(GridCell cell) const {
  const double here = time_at(cell);
  if (here == unlimited) return {};
  const auto [left, right, below, above] = neighbours_of(cell);
  return unit(
      {fall(time_at(left), here, time_at(right)), fall(time_at(below), here, time_at(above))}, {});
}

/// Blends the four cells round the point.
Vec2 Wavefront::downhill_at(Vec2 point) const {
  const double size = lattice_.cell_size;
  Vec2 sum;
  for (const Vec2 corner : {Vec2{-1, -1}, Vec2{1, -1}, Vec2{-1, 1}, Vec2{1, 1}}) {
    const GridCell cell = lattice_.cell_at(point + corner * (size / 2));
    const Vec2 offset = (lattice_.centre_of(cell) - point) / size;
    sum += downhill_of(cell) * ((1 - std::abs(offset.x)) * (1 - std::abs(offset.y)));
  }
  return unit(sum, {});
}

void Wavefront::descend(Vec2 start, std::vector<Vec2>& path) const {
  constexpr int max_steps_in_cell = 3;
  path.assign(1, start);
  GridCell cell = lattice_.cell_at(start);
  for (int steps_in_cell = 1; cell != source_; ++steps_in_cell) {
    Vec2 point = path.back() + downhill_at(path.back()) * (lattice_.cell_size / 2);
    GridCell next = lattice_.cell_at(point);
    // On a ridge the blend can stall or climb. The earliest neighbour is always a way down.
    if (next == cell ? steps_in_cell > max_steps_in_cell : time_at(next) >= time_at(cell)) {
      next = std::ranges::min(neighbours_of(cell), {},
                              [&](GridCell neighbour) { return time_at(neighbour); });
      point = lattice_.centre_of(next);
    }
    if (next != cell) steps_in_cell = 0;
    cell = next;
    path.push_back(point);
  }
}

void Wavefront::persist(Archive& archive) {
  archive(source_, until_, heuristic_, deadline_, cell_count_, band_);
  if (archive.is_loading()) tiles_in_use_ = 0;
  tiles_.persist(archive, [&](GridCell /*cell*/, Tile*& tile) {
    const bool is_reached = archive.flag(tile != nullptr);
    if (archive.is_loading()) tile = is_reached ? blank_tile() : nullptr;
    if (is_reached) archive(*tile);
  });
}

}  // namespace omnipitch
