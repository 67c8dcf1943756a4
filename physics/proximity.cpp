#include "omnipitch/physics/proximity.h"

namespace omnipitch {
namespace {

constexpr double slack = 0.002;  // m, for the curve of a path

/// In m in a tick: a striker's 6 m/s at 60 Hz. Without a limit, one very fast obstacle would make
/// every body a neighbour of every other.
constexpr double farthest_knock = 0.1;

/// That one body can meet in a tick. Obstacles may all lie on one spot, and Box2D would then take
/// time and memory for each of them.
constexpr std::uint32_t most_obstacles = 200;

Vec2 travel_of(BodyId id, const Scene& before, const Scene& after) {
  return after.bodies[id].position - before.bodies[id].position;
}

}  // namespace

Proximity::Proximity(const World& world)
    : world_(world),
      pair_list_(world),
      reaches_(world.bodies.size()),
      wall_free_(world.bodies.size()),
      memberships_(world.bodies.size()) {}

std::span<const Island> Proximity::find(const Scene& before, const Scene& after) {
  meeting_.clear();
  near_pairs_.clear();
  near_walls_.clear();
  survey(before, after);
  for (const PairList::Pair pair : pair_list_.pairs()) look_at_pair(pair, before, after);
  return meeting_.empty() ? std::span<const Island>() : form_islands();
}

/// Finds each body's reach, and the walls within it. A blow can send a robot anywhere at the
/// striker's speed, and the ball at twice that.
void Proximity::survey(const Scene& before, const Scene& after) {
  const std::span from(before.bodies);
  const std::span to(after.bodies);
  const std::size_t ball = world_.ball.value_or(from.size());
  double longest_squared = 0.0;
  for (std::size_t id = 0; id < from.size(); ++id) {
    const Vec2 travel = to[id].position - from[id].position;
    if (from[id].present && id != ball)
      longest_squared = std::max(longest_squared, dot(travel, travel));
  }
  const double longest = std::sqrt(longest_squared);
  const double knock = std::min(longest, farthest_knock);

  const std::span bodies(world_.bodies);
  const std::span reaches(reaches_);
  const std::span wall_free(wall_free_);
  const std::span zones = pair_list_.zones();
  bool is_list_stale = false;
  for (BodyId id = 0; id < from.size(); ++id) {
    if (!from[id].present) continue;
    const Vec2 start = from[id].position;
    double farthest = knock;
    if (id == ball || longest > knock) {
      const double travel = distance(start, to[id].position);
      farthest = id == ball ? travel + 2 * knock : std::max(travel, knock);
    }
    const double reach = reaches[id] = bodies[id].radius + farthest + slack;
    if (!is_inside(start, reach, zones[id])) is_list_stale = true;
    if (!is_inside(start, reach, wall_free[id]) && yields(id))
      look_for_walls(id, {start, to[id].position});
  }
  if (is_list_stale) pair_list_.search(before, reaches);
}

void Proximity::look_for_walls(BodyId id, const Segment& path) {
  const double reach = reaches_[id];
  const double touching = world_.bodies[id].radius + slack;
  const auto first = static_cast<std::ptrdiff_t>(near_walls_.size());
  bool meets = false;

  Disc& wall_free = wall_free_[id];
  wall_free = {path.from, unlimited};
  const auto could_matter = [&](const Bounds& group) {
    return group.squared_distance_to(path.from) <= square(std::max(wall_free.radius, reach));
  };
  world_.search_walls(path.from, could_matter, [&](std::uint32_t index) {
    const Wall& wall = world_.walls[index];
    const double gap = wall.gap_to(path.from);
    wall_free.radius = std::min(wall_free.radius, gap);
    if (gap > reach) return;
    near_walls_.push_back({.body = id, .wall = index});
    meets = meets || gap <= touching || distance(path, wall.line) - wall.thickness / 2 <= touching;
  });

  std::ranges::sort(near_walls_.begin() + first, near_walls_.end(), {}, &NearWall::wall);
  if (meets) meeting_.push_back(id);
}

void Proximity::look_at_pair(PairList::Pair pair, const Scene& before, const Scene& after) {
  const auto [first, second] = pair;
  const Vec2 apart = before.bodies[second].position - before.bodies[first].position;
  if (dot(apart, apart) > square(reaches_[first] + reaches_[second])) return;
  if (!before.bodies[first].present || !before.bodies[second].present) return;
  near_pairs_.push_back(pair);

  const double touching = world_.bodies[first].radius + world_.bodies[second].radius + slack;
  const auto is_touching = [&](Vec2 offset) { return dot(offset, offset) <= square(touching); };
  const Vec2 closing = travel_of(first, before, after) - travel_of(second, before, after);
  if (is_touching(apart) || is_touching(apart - nearest_point({{}, closing}, apart))) {
    meeting_.push_back(yields(first) ? first : second);
  }
}

std::span<const Island> Proximity::form_islands() {
  for (BodyId id = 0; id < memberships_.size(); ++id) memberships_[id] = {.parent = id};
  for (const auto [first, second] : near_pairs_) {
    if (yields(first) && yields(second)) memberships_[root_of(second)].parent = root_of(first);
  }
  const std::size_t count = open_islands();

  for (BodyId id = 0; id < memberships_.size(); ++id) {
    if (Island* island = island_of(id)) {
      memberships_[id].member = static_cast<Island::Member>(island->bodies.size());
      island->bodies.push_back(id);
    }
  }
  for (const PairList::Pair pair : near_pairs_) add_pair(pair);
  for (const auto [body, wall] : near_walls_) {
    if (Island* island = island_of(body))
      island->walls.push_back({memberships_[body].member, wall});
  }
  return std::span(islands_).first(count);
}

/// Makes an empty one for each group in which something meets, and returns their number.
std::size_t Proximity::open_islands() {
  std::uint32_t count = 0;
  for (const BodyId id : meeting_) {
    Membership& root = memberships_[root_of(id)];
    if (root.island != 0) continue;
    if (count == islands_.size()) islands_.emplace_back();
    islands_[count].bodies.clear();
    islands_[count].pairs.clear();
    islands_[count].walls.clear();
    root.island = ++count;
  }
  return count;
}

BodyId Proximity::root_of(BodyId id) {
  while (memberships_[id].parent != id) {
    BodyId& parent = memberships_[id].parent;
    parent = memberships_[parent].parent;  // halves the path for the next search
    id = parent;
  }
  return id;
}

Island* Proximity::island_of(BodyId id) {
  const std::uint32_t number = memberships_[root_of(id)].island;
  return number == 0 ? nullptr : &islands_[number - 1];
}

void Proximity::add_pair(PairList::Pair pair) {
  const BodyId body = yields(pair.first) ? pair.first : pair.second;
  const BodyId other = body == pair.first ? pair.second : pair.first;
  Island* island = island_of(body);
  if (island == nullptr) return;

  Island::Member other_member = memberships_[other].member;
  if (!yields(other)) {
    if (++memberships_[body].obstacles > most_obstacles) return;
    std::vector<BodyId>& bodies = island->bodies;
    other_member = static_cast<Island::Member>(std::ranges::find(bodies, other) - bodies.begin());
    if (other_member == bodies.size()) bodies.push_back(other);
  }
  island->pairs.push_back({memberships_[body].member, other_member});
}

}  // namespace omnipitch
