#include "omnipitch/agents/planners/fast_marching/two_level_planner.h"

#include <utility>

namespace omnipitch {
namespace {

// Work is counted in cells, not by the clock, so that runs repeat.
constexpr std::size_t global_cells_per_tick = 10'000;
constexpr double global_cells_per_second = 20'000;      // on average
constexpr double exploring_cells_per_second = 150'000;  // the same, by lidar alone
constexpr double max_saved_cells = 750'000;             // of that average, for use at once
constexpr double local_cells_per_second = 12'000;       // on average
constexpr std::size_t max_global_cells = 8'000'000;
constexpr std::size_t max_local_cells = 10'000;

// Each in units of the time that a metre takes in the open.
constexpr double global_heuristic = 1.1;
constexpr double local_heuristic = 0.7;

constexpr double local_reach = 60;         // cells along the route to the local wave's source
constexpr double moving_body_range = 5.0;  // m
constexpr double busy_period = 0.1;        // s between local waves while anything changes
constexpr double quiet_period = 0.5;       // s otherwise
constexpr double first_retry_time =
    1.0;                                 // s after a global wave that found no way; then it doubles
constexpr double max_retry_time = 16.0;  // s
constexpr double max_occupant_radius = 1.0;  // m, of what may stand on the goal
constexpr double open_clearance = 2.0;       // m that it reports far from everything
constexpr double waiting_distance = 0.3;     // m before a blocked place
constexpr double followed_length = 30.0;     // m of the route that are handed on with a path

/// Drops the points before the one that is nearest to `robot`, among the first `count`.
void drop_passed(std::vector<Vec2>& points, Vec2 robot, std::size_t count) {
  const auto end = points.begin() + static_cast<std::ptrdiff_t>(std::min(count, points.size()));
  const auto nearest = std::ranges::min_element(points.begin(), end, {},
                                                [&](Vec2 point) { return distance(point, robot); });
  points.erase(points.begin(), nearest);
}

}  // namespace

TwoLevelPlanner::TwoLevelPlanner(SpeedMap map, double period)
    : map_(std::move(map)), period_(std::max(period, busy_period)), local_wave_(map_.lattice()) {}

void TwoLevelPlanner::restart() {
  search_.reset();
  route_.clear();
  path_.clear();
  next_search_ = -unlimited;
  next_check_ = -unlimited;
  next_local_ = -unlimited;
  planned_at_ = -unlimited;
  saved_cells_ = max_saved_cells;
  retry_time_ = first_retry_time;
  local_wave_failed_ = false;
}

double TwoLevelPlanner::clearance(Vec2 point) const {
  return std::min(map_.clearance(point), open_clearance);
}

void TwoLevelPlanner::persist(Archive& archive) {
  archive.optional(search_, map_.lattice());
  archive(map_, next_search_, retry_time_, saved_cells_, route_, route_goal_, checked_revision_,
          next_check_, next_local_, planned_at_, planned_revision_, local_wave_failed_, path_);
}

std::size_t TwoLevelPlanner::points_in(double metres) const {
  return static_cast<std::size_t>(2 * metres / map_.lattice().cell_size) + 1;
}

std::optional<std::span<const Vec2>> TwoLevelPlanner::update(const PlannerInput& input,
                                                             const ScanMap* scan_map) {
  const double time = input.now.time;
  if (scan_map != nullptr) map_.update_scan(*scan_map, input.self.position);
  const double income = scan_map != nullptr ? exploring_cells_per_second : global_cells_per_second;
  saved_cells_ = std::min(max_saved_cells, saved_cells_ + income * input.now.world.dt());

  const bool is_due = time >= next_check_;
  if (is_due) {
    next_check_ = time + period_ - input.now.world.dt() / 2;
    map_.update_bodies(input, moving_body_range);
    const bool may_search = !search_ && time >= next_search_ && saved_cells_ > 0.0;
    if (may_search && needs_route(input)) start_search(input);
  }
  const bool has_new_route = search_ && continue_search(time);
  if (!is_due && !has_new_route) return std::nullopt;

  const bool has_news =
      map_.has_moving_bodies() || map_.revision() != planned_revision_ || input.destination.body;
  const bool is_stale = has_news || time >= planned_at_ + quiet_period;
  if (has_new_route || (is_stale && time >= next_local_)) {
    planned_revision_ = map_.revision();
    planned_at_ = time;
    local_wave_failed_ = !plan_locally(input);
    if (!local_wave_failed_) return path_;
  }
  return open_part_of_path(input.self.position);
}

bool TwoLevelPlanner::needs_route(const PlannerInput& input) {
  if (route_.empty()) return true;
  if (local_wave_failed_ && !map_.has_moving_bodies()) return true;
  if (local_wave_failed_ && distance(route_.front(), input.self.position) > 2 * map_.inflation()) {
    return true;
  }
  // The local wave makes up for a target's move once that is near, and a far one matters little.
  const double moved = distance(route_goal_, input.destination.position);
  if (moved > std::max(map_.inflation(), input.gap() / 4)) return true;

  if (std::exchange(checked_revision_, map_.revision()) == map_.revision()) return false;
  return !std::ranges::all_of(
      route_, [&](Vec2 point) { return map_.is_free(point, SpeedMap::Layers::Static); });
}

/// The wave starts at the robot. Where the robot explores, the obstacles are all around that end,
/// and the wave runs straight to the goal once it has found a way out of them.
void TwoLevelPlanner::start_search(const PlannerInput& input) {
  const double beside = map_.inflation() + map_.lattice().cell_size;
  const Vec2 goal = input.destination.position;
  const std::optional<Vec2> start =
      map_.free_point_near(input.self.position, beside, SpeedMap::Layers::Static);
  const std::optional<Vec2> end =
      map_.free_point_near(goal, beside + max_occupant_radius, SpeedMap::Layers::Static);
  if (!start || !end) {
    next_search_ = input.now.time + quiet_period;
    return;
  }
  search_.emplace(map_.lattice());
  search_->area = map_.extent().joined(Bounds::around(Segment{*start, *end}, beside));
  search_->end = *end;
  search_->goal = goal;
  search_->wave.start(*start, *end, global_heuristic / map_.top_speed());
}

bool TwoLevelPlanner::continue_search(double time) {
  Wavefront& wave = search_->wave;
  const auto speed_of = [&](GridCell cell) {
    const bool is_inside = search_->area.contains(map_.lattice().centre_of(cell));
    return is_inside ? map_.speed_of(cell, SpeedMap::Layers::Static) : 0.0;
  };
  if (!wave.march(speed_of, global_cells_per_tick) && wave.cell_count() < max_global_cells) {
    return false;
  }

  saved_cells_ -= static_cast<double>(wave.cell_count());
  const bool has_arrived = wave.has_arrived();
  if (has_arrived) {
    wave.descend(search_->end, route_);
    std::ranges::reverse(route_);
    route_goal_ = search_->goal;
    retry_time_ = first_retry_time;
  } else {
    // The old route stays: what blocks it may go away.
    next_search_ = time + retry_time_;
    retry_time_ = std::min(2 * retry_time_, max_retry_time);
  }
  checked_revision_ = UINT64_MAX;  // the map may have changed behind the wave
  search_.reset();
  return has_arrived;
}

bool TwoLevelPlanner::plan_locally(const PlannerInput& input) {
  if (route_.empty()) return false;
  const Vec2 here = input.self.position;
  const double cell_size = map_.lattice().cell_size;
  const double beside = map_.inflation() + cell_size;
  const std::size_t reach = points_in(local_reach * cell_size);
  drop_passed(route_, here, reach);

  std::size_t join = reach;
  while (join < route_.size() && !map_.is_free(route_[join], SpeedMap::Layers::All)) ++join;
  const bool ends_here = join >= route_.size();
  const std::optional<Vec2> source =
      ends_here ? map_.free_point_near(input.destination.position, beside + max_occupant_radius,
                                       SpeedMap::Layers::All)
                : route_[join];
  const std::optional<Vec2> start = map_.free_point_near(here, beside, SpeedMap::Layers::All);
  if (!source || !start) return false;

  local_wave_.start(*source, *start, local_heuristic / map_.top_speed());
  local_wave_.march([&](GridCell cell) { return map_.speed_of(cell, SpeedMap::Layers::All); },
                    max_local_cells);
  next_local_ =
      input.now.time + static_cast<double>(local_wave_.cell_count()) / local_cells_per_second;
  if (local_wave_.has_arrived()) {
    local_wave_.descend(*start, path_);
  } else {
    // A tight gap holds the wave up until it has used all its cells elsewhere.
    const std::span<const Vec2> ahead = std::span(route_).first(std::min(join + 1, route_.size()));
    if (distance(ahead.front(), here) > beside || distance(ahead.back(), *source) > beside ||
        std::ranges::any_of(ahead, [&](Vec2 point) { return map_.is_blocked(point); })) {
      return false;
    }
    path_.assign(ahead.begin(), ahead.end());
  }
  const bool is_on_goal = ends_here && distance(*source, input.destination.position) < beside / 2;
  path_.back() = is_on_goal ? input.destination.position : *source;
  map_.refine(path_);
  const std::size_t last = std::min(route_.size(), join + points_in(followed_length));
  for (std::size_t index = join + 1; index < last; ++index) path_.push_back(route_[index]);
  return true;
}

std::span<const Vec2> TwoLevelPlanner::open_part_of_path(Vec2 robot) {
  const double max_stray = map_.inflation() + (local_wave_failed_ ? 0.0 : waiting_distance);
  drop_passed(path_, robot, points_in(moving_body_range));
  if (path_.empty() || distance(path_.front(), robot) > max_stray) return {};
  const auto blocked =
      std::ranges::find_if(path_, [&](Vec2 point) { return map_.is_blocked(point); });
  if (blocked == path_.end()) return path_;
  const auto open = static_cast<std::size_t>(blocked - path_.begin());
  return std::span(path_).first(open - std::min(open, points_in(waiting_distance)));
}

}  // namespace omnipitch
