#pragma once

#include "omnipitch/agents/navigator/barriers.h"
#include "omnipitch/agents/navigator/rollout.h"

namespace omnipitch {

/// What one robot could run into within the horizon, and the risk that each path runs.
///
/// A risk has two parts. Touching something costs a great deal, and more the sooner it comes.
/// Passing within a margin costs a little; round a moving body the margin grows with the time
/// ahead, because the body may turn.
class Hazards {
 public:
  /// `caution` scales the margins, from 1 down to nearly 0.
  Hazards(const Estimator& estimator, BodyId robot, const MoveRequest& request,
          const Barriers& barriers, const Mobility& mobility, double caution);

  [[nodiscard]] bool has_robots() const { return has_robots_; }

  /// Fills in each bundle's risk.
  void assess(std::span<Bundle> bundles) const;

 private:
  struct Mover {
    Vec2 position;     // m from the robot
    Vec2 velocity;     // m/s
    double contact;    // m between centres that counts as touching
    double margin;     // m beyond that, now
    double spread;     // m/s at which the margin grows
    double weight;     // s that the whole margin is worth
    double tolerance;  // share of the cost of touching that a gentle touch is spared
    double slack;      // m by which the robot is expected to miss it; the least matter most
  };

  struct Fixture {
    Zone zone;  // relative to the robot
    double slack;
  };

  /// The few items with the least slack.
  template <class Item, std::size_t Capacity>
  struct Shortlist {
    std::array<Item, Capacity> items;
    std::size_t count = 0;

    void offer(const Item& item) {
      if (count < Capacity) {
        items[count++] = item;
      } else if (Item& least = *std::ranges::max_element(items, {}, &Item::slack);
                 item.slack < least.slack) {
        least = item;
      }
    }
    [[nodiscard]] std::span<const Item> kept() const { return {items.data(), count}; }
  };

  void consider(const Estimator& estimator, BodyId id, const MoveRequest& request);
  void assess(const Mover& mover, std::span<Bundle> bundles) const;
  void assess(const Zone& zone, std::span<Bundle> bundles) const;
  void assess_bounds(std::span<Bundle> bundles) const;

  BodyState robot_;
  double radius_;  // m
  const Mobility& mobility_;
  double horizon_;  // s
  double caution_;
  double tolerance_;  // m for errors in where the robot is and how it moves
  Vec2 bounds_;
  Shortlist<Mover, 14> movers_;
  Shortlist<Fixture, 10> fixtures_;
  bool has_robots_ = false;
};

}  // namespace omnipitch
