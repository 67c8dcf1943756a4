#include "omnipitch/server/scenario/scattering.h"

#include <algorithm>

#include "omnipitch/core/math/disc_grid.h"
#include "omnipitch/server/scenario/obstacle_paths.h"

namespace omnipitch {
namespace {

// Drawing again and again covers at most half of a floor. Shoving gets to over three quarters.
constexpr int drawing_rounds = 40;
constexpr int shoving_rounds = 600;
constexpr int draws_in_round = 100;     // for a place clear of what is fixed
constexpr double shove_spare = 0.03;    // share of its radius by which a shove goes further
constexpr double shove_slant = 1.0;     // rad by which one is turned, to slide along what is fixed
constexpr double wall_rounding = 1e-9;  // m; at the area's edge, one may just touch the boundary

/// Draws and neighbours looked at. It keeps the time linear where thousands share one spot.
constexpr std::size_t work_for_each = 3000;

/// All that scattered obstacles keep clear of, but walls and each other.
std::vector<Disc> fixed_discs(const Scenario& scenario, std::span<const Task> tasks,
                              const Scene& start) {
  const World& world = scenario.world;
  std::vector<Disc> discs = starts_and_goals(world, start, tasks);
  for (const Patrol& patrol : scenario.patrols) {
    for (const Vec2 goal : patrol.goals) discs.push_back({goal, world.bodies[patrol.robot].radius});
  }
  for (Disc& disc : discs) disc.radius += random_start_clearance;

  if (world.ball) discs.push_back({start.bodies[*world.ball].position, world.ball_spec.radius});
  for (const ScriptedObstacle& obstacle : scenario.obstacles) {
    const std::optional<Vec2> place = start_of(obstacle.script);
    if (place && stands_still(obstacle.script))
      discs.push_back({*place, world.bodies[obstacle.id].radius});
  }
  return discs;
}

class Scatterer {
 public:
  struct Item {
    BodyId id = 0;
    const RandomScript* script = nullptr;
    Random random;
    Disc disc;
    bool is_free = false;     // of the walls and the fixed discs
    bool is_settled = false;  // and of the other items
  };

  /// Keeps `world`.
  Scatterer(const World& world, std::span<const Disc> fixed, std::vector<Item> items)
      : world_(world),
        items_(std::move(items)),
        fixed_(fixed.size(), world.bounds()),
        placed_(items_.size(), area_of(items_)),
        most_work_(work_for_each * items_.size()) {
    for (const Disc& disc : fixed) fixed_.add(0, disc);
    fixed_.sort();
    // Small ones still find room between large ones, but not the other way round.
    std::ranges::stable_sort(items_, std::greater(),
                             [](const Item& item) { return item.disc.radius; });
  }

  const std::vector<Item>& scatter() {
    for (Item& item : items_) draw(item);
    for (int round = 1; !settle() && round < drawing_rounds && has_work_left(); ++round) {
      for (Item& item : items_) {
        if (!item.is_settled) draw(item);
      }
    }
    if (std::ranges::all_of(items_, &Item::is_settled)) return items_;

    int round = 0;
    while (shove() && ++round < shoving_rounds && has_work_left()) {
    }
    for (Item& item : items_) item.is_settled = false;
    most_work_ = work_ + work_for_each * items_.size();
    settle();
    return items_;
  }

 private:
  static Bounds area_of(std::span<const Item> items) {
    Bounds area;
    for (const Item& item : items)
      area = area.joined(Bounds{item.script->low, item.script->high}.grown(item.disc.radius));
    return area;
  }

  [[nodiscard]] bool has_work_left() const { return work_ < most_work_; }

  [[nodiscard]] bool is_free(const Disc& disc) const {
    bool overlaps = false;
    fixed_.for_each_overlap(disc, [&](std::uint32_t /*index*/) { overlaps = true; });
    return !overlaps && !(world_.map && world_.map->is_blocked(disc.centre)) &&
           world_.gap_to_walls({.centre = disc.centre, .radius = disc.radius}) > -wall_rounding;
  }

  void draw(Item& item) {
    item.is_free = false;
    for (int attempt = 0; attempt < draws_in_round && !item.is_free; ++attempt, ++work_) {
      item.disc.centre = random_place(world_, *item.script, world_.bodies[item.id], item.random);
      item.is_free = is_free(item.disc);
    }
  }

  void index_items() {
    placed_.clear();
    for (std::uint32_t index = 0; index < items_.size(); ++index)
      placed_.add(index, items_[index].disc);
    placed_.sort();
  }

  /// Calls `visit(other)` for the items that overlapped this one at the last `index_items`.
  template <class Visit>
  void for_each_neighbour(const Item& item, Visit visit) {
    placed_.for_each_overlap(item.disc, [&](std::uint32_t index) {
      ++work_;
      if (&items_[index] != &item) visit(items_[index]);
    });
  }

  /// Of two that overlap, the larger keeps its place, or else the one that had it first. Returns
  /// whether all have one.
  bool settle() {
    index_items();
    for (Item& item : items_) {
      item.is_settled = item.is_free && has_work_left();
      if (!item.is_settled) continue;
      for_each_neighbour(item, [&](const Item& other) {
        if (other.is_settled && other.disc.radius >= item.disc.radius) item.is_settled = false;
      });
    }
    return std::ranges::all_of(items_, &Item::is_settled);
  }

  /// Moves each half of the way out of those that it overlaps. Returns whether any did overlap.
  /// All move at once, or one that is hemmed in would rattle, and its neighbours never yield.
  bool shove() {
    index_items();
    std::vector<std::pair<Item*, Vec2>> steps;
    for (Item& item : items_) {
      if (!has_work_left()) break;
      Vec2 step;
      for_each_neighbour(item, [&](const Item& other) {
        const Vec2 apart = item.disc.centre - other.disc.centre;
        const double depth = item.disc.radius + other.disc.radius - length(apart);
        step += unit(apart) * (depth / 2 + shove_spare * item.disc.radius);
      });
      if (step != Vec2{}) steps.emplace_back(&item, at_most(step, item.disc.radius));
    }
    for (const auto& [item, step] : steps) move(*item, step);
    return !steps.empty();
  }

  void move(Item& item, Vec2 step) const {
    const Bounds area{item.script->low, item.script->high};
    for (const Vec2 way :
         {step, step / 4, rotated(step, shove_slant) / 2, rotated(step, -shove_slant) / 2}) {
      const Vec2 place = area.nearest(item.disc.centre + way);
      if (!is_free({place, item.disc.radius})) continue;
      item.disc.centre = place;
      item.is_free = true;
      return;
    }
  }

  const World& world_;
  std::vector<Item> items_;  // the largest first
  DiscGrid fixed_;
  DiscGrid placed_;  // the items, by index
  std::size_t work_ = 0;
  std::size_t most_work_;
};

}  // namespace

bool is_scattered(const Script& script) { return stands_still(script) && !start_of(script); }

std::vector<BodyId> scatter_obstacles(const Scenario& scenario, std::span<const Task> tasks,
                                      std::uint64_t seed, Scene& start) {
  std::vector<Scatterer::Item> items;
  for (const ScriptedObstacle& obstacle : scenario.obstacles) {
    if (!is_scattered(obstacle.script)) continue;
    const Body& body = scenario.world.bodies[obstacle.id];
    items.push_back({.id = obstacle.id,
                     .script = &std::get<RandomScript>(obstacle.script),
                     .random = stream_of(body, seed),
                     .disc = {.radius = body.radius}});
  }
  if (items.empty()) return {};

  Scatterer scatterer(scenario.world, fixed_discs(scenario, tasks, start), std::move(items));
  std::vector<BodyId> crowded;
  for (const Scatterer::Item& item : scatterer.scatter()) {
    start.bodies[item.id].position = item.disc.centre;
    if (!item.is_settled) crowded.push_back(item.id);
  }
  return crowded;
}

}  // namespace omnipitch
