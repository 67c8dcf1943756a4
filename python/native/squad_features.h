#pragma once

#include <array>
#include <bit>
#include <cstring>
#include <span>

#include "feature_row.h"
#include "omnipitch/server/referee/model/rule_set.h"

namespace omnipitch {

/// One team's players as each player sees them: nearest first, so that a policy does not depend on
/// their numbers. This is most of the work of an observation, so it uses vector registers.
class SquadFeatures {
 public:
  static constexpr std::size_t player_size = 5;  // offset, velocity, presence

  /// At most `largest_team` players.
  explicit SquadFeatures(std::span<const BodyState> players) : size_(players.size()) {
    for (const BodyState& player : players) {
      if (!player.present) continue;
      const auto [x, y] = player.position;
      motions_[count_] = Numbers{x, y, player.velocity.x, player.velocity.y};
      xs_[count_ / lanes][count_ % lanes] = x;
      ys_[count_ / lanes][count_ % lanes] = y;
      ++count_;
    }
  }

  /// For the player that is number `own` among those present, or for an opponent.
  void write(std::optional<std::size_t> own, FeatureRow& row) const {
    const std::size_t left_out = own.value_or(largest_team);
    Ranks ranks;
    if (count_ <= largest_team / 2) {
      rank<largest_team / 2>(row.origin(), left_out, ranks);
    } else {
      rank<largest_team>(row.origin(), left_out, ranks);
    }

    // Offset and velocity turn into the robot's frame at once.
    const auto [cosine, sine] = row.forward();
    const Numbers scale{row.per_metre(), row.per_metre(), FeatureRow::per_speed,
                        FeatureRow::per_speed};
    const Numbers along = scale * cosine;
    const Numbers across = scale * Numbers{sine, -sine, sine, -sine};
    const Numbers origin{row.origin().x, row.origin().y, 0.0, 0.0};

    float* const out = row.skip((size_ - (own ? 1 : 0)) * player_size);
    for (std::size_t i = 0; i < count_; ++i) {
      if (i == left_out) continue;
      const Numbers motion = motions_[i] - origin;
      const Numbers swapped = __builtin_shufflevector(motion, motion, 1, 0, 3, 2);
      const auto seen = __builtin_convertvector(motion * along + swapped * across, Floats);
      float* const slot = out + ranks[i] * player_size;
      std::memcpy(slot, &seen, sizeof seen);
      slot[lanes] = 1.0F;
    }
  }

 private:
  static constexpr std::size_t lanes = 4;
  using Numbers = double __attribute__((vector_size(lanes * sizeof(double))));
  using Indices = std::int64_t __attribute__((vector_size(lanes * sizeof(std::int64_t))));
  using Floats = float __attribute__((vector_size(lanes * sizeof(float))));
  using Ranks = std::array<std::int64_t, largest_team>;
  static_assert(std::has_single_bit(largest_team) && largest_team % lanes == 0);

  /// For each player, how many are nearer. That is quicker than sorting so few, with no branch to
  /// guess wrongly. A squared distance's bits sort as it does, and its last bits make way for the
  /// player's place, which settles a tie.
  template <std::size_t Size>
  void rank(Vec2 point, std::size_t left_out, Ranks& ranks) const {
    constexpr std::int64_t furthest = std::numeric_limits<std::int64_t>::max();
    constexpr std::int64_t all_but_place = -std::int64_t{largest_team};
    std::array<Indices, Size / lanes> keys;
    Indices places{0, 1, 2, 3};
    for (std::size_t group = 0; group < keys.size(); ++group, places += lanes) {
      const Numbers x = xs_[group] - point.x;
      const Numbers y = ys_[group] - point.y;
      const Indices is_out = (places == static_cast<std::int64_t>(left_out)) |
                             (places >= static_cast<std::int64_t>(count_));  // true is all ones
      keys[group] =
          (reinterpret_cast<Indices>(x * x + y * y) & all_but_place) | places | (is_out & furthest);
    }

    for (std::size_t group = 0; group < keys.size(); ++group) {
      Indices nearer{};
      for (const Indices& others : keys) {
        for (std::size_t lane = 0; lane < lanes; ++lane) nearer -= keys[group] > others[lane];
      }
      std::memcpy(&ranks[group * lanes], &nearer, sizeof nearer);
    }
  }

  // Of those that are present, in m and m/s.
  std::array<Numbers, largest_team> motions_;
  std::array<Numbers, largest_team / lanes> xs_{};
  std::array<Numbers, largest_team / lanes> ys_{};
  std::size_t count_ = 0;
  std::size_t size_;
};

}  // namespace omnipitch
