#pragma once

#include "omnipitch/core/prefetch.h"
#include "omnipitch/physics/island.h"
#include "omnipitch/physics/pair_list.h"

namespace omnipitch {

/// Finds the bodies whose paths meet something, and all that those could then be knocked into.
/// What it remembers only saves time: the answer depends on the two scenes alone.
class Proximity {
 public:
  explicit Proximity(const World& world);

  /// `after` has each body where it would be with nothing in its way.
  [[nodiscard]] std::span<const Island> find(const Scene& before, const Scene& after);

  /// In m from where it started: all that the body could cover in that tick. No wall or body
  /// beyond this was considered.
  [[nodiscard]] double reach_of(BodyId id) const { return reaches_[id]; }

  void prefetch() const {
    prefetch_items(reaches_, wall_free_, pair_list_.zones(), pair_list_.pairs());
  }

 private:
  struct NearWall {
    BodyId body = 0;
    std::uint32_t wall = 0;
  };

  /// A body's part in the islands.
  struct Membership {
    BodyId parent = 0;         // in a union-find forest
    std::uint32_t island = 0;  // of a root: 1 plus its index, or 0 if nothing there meets
    Island::Member member = 0;
    std::uint32_t obstacles = 0;  // that it is paired with
  };

  [[nodiscard]] bool yields(BodyId id) const {
    return world_.bodies[id].kind != BodyKind::Obstacle;
  }

  void survey(const Scene& before, const Scene& after);
  void look_for_walls(BodyId id, const Segment& path);
  void look_at_pair(PairList::Pair pair, const Scene& before, const Scene& after);

  [[nodiscard]] std::span<const Island> form_islands();
  [[nodiscard]] std::size_t open_islands();
  [[nodiscard]] BodyId root_of(BodyId id);
  [[nodiscard]] Island* island_of(BodyId id);
  void add_pair(PairList::Pair pair);

  const World& world_;
  PairList pair_list_;
  std::vector<double> reaches_;  // by body, m
  std::vector<Disc> wall_free_;  // by body: around a recent position, with no wall in it

  // Of the latest tick.
  std::vector<BodyId> meeting_;  // bodies that yield, and whose own paths meet something
  std::vector<PairList::Pair> near_pairs_;
  std::vector<NearWall> near_walls_;
  std::vector<Membership> memberships_;  // by body
  std::vector<Island> islands_;          // and spare ones, which keep their memory
};

}  // namespace omnipitch
