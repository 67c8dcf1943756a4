#include "omnipitch/agents/navigation/global/map_planner.h"

#include "omnipitch/core/routing/polyline.h"

namespace omnipitch::navigation {
namespace {

constexpr std::size_t nodes_per_tick = 4000;  // about half a millisecond
constexpr double rest_share = 3.0;            // of the time that a search took, before the next
constexpr double maintenance_period = 0.1;    // s
constexpr double improvement_period = 1.5;    // s
constexpr double least_improvement = 0.3;     // m
constexpr double least_improvement_share = 0.03;
constexpr int first_relaxations = 6;
constexpr double greatest_offset = 0.06;  // m off the route at which it is joined anew
constexpr double goal_slack = 0.3;        // m that it may move before the route is stale
constexpr double narrow_cost = 2.0;
constexpr double corner_loss = 1.0;  // of the turning radius at top speed, lost at a tight corner
constexpr double toll_gap = 0.05;    // m between two robots
constexpr double least_robot_toll = 3.0;  // m of detour that avoiding a standing robot is worth
constexpr double toll_per_second = 2.0;   // m more for each second of being held up
constexpr double stuck_toll = 3.0;        // m
constexpr std::size_t most_stuck_places = 32;

double tolls_along(std::span<const Vec2> line, std::span<const LatticeSearch::Toll> tolls) {
  double total = 0.0;
  for (const auto& [area, cost] : tolls) {
    if (distance_to(line, area.centre) < area.radius - 1.5 * toll_gap) total += cost;
  }
  return total;
}

/// Cuts the lattice's corners, but only by ways that have as much room and pay no more.
std::vector<Vec2> pull_taut(std::span<const Vec2> line, const DistanceField& field,
                            const LatticeSearch::Query& query) {
  std::vector<double> gaps;
  gaps.reserve(line.size());
  for (const Vec2 point : line) gaps.push_back(field.gap_at(point));

  return shortened(line, [&](std::size_t first, std::size_t last) {
    const double room = std::ranges::min(std::span(gaps).subspan(first, last + 1 - first));
    const std::array cut{line[first], line[last]};
    return field.is_clear({cut[0], cut[1]},
                          std::clamp(room - 1e-6, query.clearance, field.scale().roomy)) &&
           tolls_along(cut, query.tolls) <=
               tolls_along(line.subspan(first, last + 1 - first), query.tolls);
  });
}

}  // namespace

MapPlanner::MapPlanner(const ObstacleMap& map, const Mobility& mobility,
                       const NavigatorConfig::Routing& config)
    : map_(map), replan_period_(config.replan_period), band_(map, mobility) {}

double MapPlanner::update(const Query& query) {
  detour_ = 0.0;
  if (query.destination != destination_ || map_.changes() != checked_changes_) {
    destination_ = query.destination;
    free_destination_ = map_.nearest_free(query.destination);
  }
  if (free_destination_ != goal_) retarget(query, free_destination_);
  if (search_) continue_search(query);

  const double offset = band_.advance(query.robot.position);
  if (query.time >= next_maintenance_) {
    next_maintenance_ = query.time + maintenance_period;
    if (offset > greatest_offset && !band_.rejoin(query.robot)) must_replace_ = true;
    maintain(query);
  }
  return detour_;
}

void MapPlanner::avoid(Vec2 place) {
  if (stuck_at_.size() == most_stuck_places) stuck_at_.erase(stuck_at_.begin());
  stuck_at_.push_back({.area = {place, map_.sizes().roomy}, .cost = stuck_toll});
  must_replace_ = true;
}

void MapPlanner::persist(Archive& archive) {
  archive(band_, destination_, free_destination_, goal_, ends_short_, purpose_, nearest_way_,
          search_began_, next_search_, next_improvement_, next_maintenance_, checked_changes_,
          searched_removals_, stuck_at_, must_replace_);
  if (archive.is_loading()) search_.reset();  // it may be of the other field
  archive.optional(search_, searched_field());
}

void MapPlanner::retarget(const Query& query, Vec2 goal) {
  const Vec2 here = query.robot.position;
  const DistanceField& field = map_.field();
  const double room = std::min({field.gap_at(here), field.gap_at(goal), map_.sizes().roomy}) - 1e-6;
  const double moved = goal_ ? distance(goal, *goal_) : unlimited;

  if (room > 0.0 && field.is_clear({here, goal}, room)) {
    goal_ = goal;
    search_.reset();
    ends_short_ = false;
    band_.assign(std::array{here, goal}, {});
    band_.relax(query.standing_robots, query.mobility);
  } else if (moved > std::max(goal_slack, distance(here, goal) / 10) &&
             (!search_ || moved > distance(here, goal) / 3)) {
    if (moved > distance(here, goal) / 3) {  // the old route is of no use meanwhile
      const Vec2 velocity = query.robot.velocity;
      band_.assign(
          std::array{here, here + velocity * (length(velocity) / (2 * query.mobility.braking))},
          {});
    }
    goal_ = goal;
    begin_search(query, Purpose::Replace);
  }
}

void MapPlanner::maintain(const Query& query) {
  if (map_.changes() != checked_changes_) {
    checked_changes_ = map_.changes();
    band_.check_whole_length();
  }
  band_.relax(query.standing_robots, query.mobility);
  if (search_ || query.time < next_search_) return;

  const bool has_opened = map_.removals() != searched_removals_;
  const bool is_waiting = purpose_ == Purpose::WaitAtBodies;
  if (must_replace_ || (band_.is_blocked() && !is_waiting) ||
      (has_opened && (ends_short_ || is_waiting))) {
    begin_search(query, Purpose::Replace);
  } else if (query.time >= next_improvement_ && band_.length_left() > goal_slack) {
    const bool meets_robot =
        !query.standing_robots.empty() &&
        tolls_along(band_.line_ahead(4 * query.mobility.speed), tolls_for(query)) > 0.0;
    if (meets_robot || has_opened) begin_search(query, Purpose::Improve);
  }
}

std::vector<LatticeSearch::Toll> MapPlanner::tolls_for(const Query& query) const {
  std::vector<LatticeSearch::Toll> tolls = stuck_at_;
  for (const Disc& robot : query.standing_robots) {
    tolls.push_back({.area = {robot.centre, robot.radius + map_.sizes().half_width + toll_gap},
                     .cost = least_robot_toll + toll_per_second * query.impatience});
  }
  return tolls;
}

void MapPlanner::begin_search(const Query& query, Purpose purpose) {
  purpose_ = purpose;
  must_replace_ = false;
  search_began_ = query.time;
  searched_removals_ = map_.removals();

  // From within a keep-out zone the way out comes first.
  const Vec2 here = query.robot.position;
  const Vec2 start =
      map_.field().gap_at(here) < map_.sizes().half_width / 2 ? map_.nearest_free(here) : here;
  search_.emplace(searched_field(),
                  LatticeSearch::Query{.start = start,
                                       .goal = goal_,
                                       .clearance = map_.sizes().clearance,
                                       .area = map_.search_area(start, *goal_),
                                       .narrow_cost = narrow_cost,
                                       .bend_cost = corner_loss * square(query.mobility.speed) /
                                                    query.mobility.acceleration,
                                       .tolls = tolls_for(query)});
}

void MapPlanner::continue_search(const Query& query) {
  if (!search_->run(nodes_per_tick)) return;

  const bool is_found = search_->has_reached_goal();
  const bool is_past_bodies = purpose_ == Purpose::WaitAtBodies;
  std::vector<Vec2> line = pull_taut(search_->route(), searched_field(), search_->query());
  const std::vector<LatticeSearch::Toll> tolls = search_->query().tolls;
  search_.reset();
  const double rest = rest_share * (query.time - search_began_);
  next_search_ = query.time + (is_found ? replan_period_ : std::max(rest, replan_period_));
  next_improvement_ = query.time + std::max(4 * rest, improvement_period);

  if (purpose_ == Purpose::Improve) {
    const double old_cost = band_.length_left() + tolls_along(band_.line_ahead(), tolls);
    const double gain = old_cost - length_of(line) - tolls_along(line, tolls);
    if (!is_found || gain < least_improvement + least_improvement_share * length_of(line)) return;
  } else if (!is_found && !is_past_bodies && map_.has_bodies()) {
    nearest_way_ = std::move(line);
    begin_search(query, Purpose::WaitAtBodies);
    return;
  }
  ends_short_ = !is_found;
  adopt(query, is_past_bodies && !is_found ? nearest_way_ : line);
}

void MapPlanner::adopt(const Query& query, std::span<const Vec2> line) {
  const double left_before = band_.length_left();
  std::vector<Vec2> whole(line.begin(), line.end());
  const Vec2 here = query.robot.position;
  if (map_.field().gap_at(here) < map_.sizes().half_width / 2) whole.insert(whole.begin(), here);

  band_.assign(whole, query.robot.velocity);
  if (band_.advance(here) > greatest_offset / 2 && !band_.rejoin(query.robot)) must_replace_ = true;
  band_.check_whole_length();
  for (int step = 0; step < first_relaxations; ++step)
    band_.relax(query.standing_robots, query.mobility);
  detour_ += band_.length_left() - left_before;
}

}  // namespace omnipitch::navigation
