#include "omnipitch/agents/soccer/standard/role_assigner.h"

#include <algorithm>

namespace omnipitch::soccer {
namespace {

constexpr double review_period = 0.2;  // s
constexpr double post_loyalty = 0.3;   // s taken off the way to a player's present post

/// How much it matters that a post is taken up soon.
double urgency_of(Role role) {
  constexpr double cover_urgency = 4.0;
  constexpr double mark_urgency = 2.0;
  if (role == Role::Cover) return cover_urgency;
  return role == Role::Mark ? mark_urgency : 1.0;
}

}  // namespace

bool Roster::still_fits(std::span<Player* const> players, std::span<const Post> posts) const {
  if (posts.size() != duties_.size()) return false;
  for (std::size_t i = 0; i < posts.size(); ++i) {
    if (duties_[i] != Duty{players[holders_[i]]->id(), posts[i].role, posts[i].key}) return false;
  }
  return true;
}

std::span<const std::size_t> Roster::assign(std::span<Player* const> players,
                                            std::span<const Post> posts) {
  if (players.empty()) return {};
  const double time = players.front()->game().now().time;
  if (time < next_review_ && still_fits(players, posts)) return holders_;
  next_review_ = time + review_period;

  // Squared times favour two short runs over one long one, and keep paths from crossing.
  costs_.clear();
  for (const Player* player : players) {
    for (const Post& post : posts) {
      const bool holds_it =
          std::ranges::find(duties_, Duty{player->id(), post.role, post.key}) != duties_.end();
      const double way =
          time_to_arrive(player->robot(), post.point) + (holds_it ? 0.0 : post_loyalty);
      costs_.push_back(urgency_of(post.role) * square(way));
    }
  }
  const std::span<const std::size_t> holders = assignment_.solve(costs_, posts.size());
  holders_.assign(holders.begin(), holders.end());

  duties_.clear();
  for (std::size_t i = 0; i < posts.size(); ++i) {
    duties_.push_back({players[holders_[i]]->id(), posts[i].role, posts[i].key});
  }
  return holders_;
}

}  // namespace omnipitch::soccer
