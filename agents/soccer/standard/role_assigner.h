#pragma once

#include "omnipitch/agents/soccer/control/player.h"
#include "omnipitch/agents/soccer/standard/formation.h"
#include "omnipitch/agents/soccer/standard/hungarian.h"

namespace omnipitch::soccer {

/// Shares posts among players so that all are soonest taken up. A player keeps its post unless a
/// change is a clear gain.
class Roster {
 public:
  /// Takes as many players as posts. Returns the index of each post's player.
  std::span<const std::size_t> assign(std::span<Player* const> players,
                                      std::span<const Post> posts);

 private:
  struct Duty {
    BodyId player;
    Role role;
    std::uint32_t key;

    friend bool operator==(const Duty&, const Duty&) = default;
  };

  [[nodiscard]] bool still_fits(std::span<Player* const> players,
                                std::span<const Post> posts) const;

  Assignment assignment_;
  std::vector<double> costs_;
  std::vector<std::size_t> holders_;  // by post
  std::vector<Duty> duties_;          // by post
  double next_review_ = 0.0;          // s
};

}  // namespace omnipitch::soccer
