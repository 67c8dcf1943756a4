#include "omnipitch/agents/soccer/standard/standard.h"

#include "omnipitch/agents/soccer/standard/roster.h"
#include "omnipitch/agents/soccer/standard/sketch.h"
#include "omnipitch/agents/soccer/team.h"

namespace omnipitch::soccer {
namespace {

constexpr double defenders_boldness = 0.8;

/// One player is at the ball, and the others take up the formation's posts.
class StandardCoach {
 public:
  void operator()(const Game& game, const Squad& squad) {
    if (!formation_) formation_.emplace(game.seed());
    pass_.reset();

    Player* striker = is_keepers_ball(game, squad) ? nullptr : squad.first_to_ball;
    others_.clear();
    for (Player* player : squad.outfield) {
      if (player != striker) others_.push_back(player);
    }
    const std::span<const Post> posts = formation_->lay_out(game, others_.size());

    if (striker != nullptr) direct_striker(*striker);
    if (squad.keeper != nullptr && squad.keeper != striker) {
      direct_keeper(*squad.keeper, is_keepers_ball(game, squad));
    }
    const std::span<const std::size_t> holders = roster_.assign(others_, posts);
    for (std::size_t i = 0; i < holders.size(); ++i) take_up(*others_[holders[i]], posts[i]);
  }

 private:
  /// Whether the ball will stay in our area, where nobody else can get it.
  static bool is_keepers_ball(const Game& game, const Squad& squad) {
    if (squad.keeper == nullptr || game.set_piece()) return false;
    const bool others_can =
        squad.first_to_ball != nullptr && squad.first_to_ball->robot().rendezvous.reachable;
    return game.our_area().gap_to(game.ball().position) < 0.0 &&
           (!others_can || game.is_held_by(squad.keeper->robot()));
  }

  const Move& plan_for(const Player& player) {
    const Move& move = playmaker_.plan(player);
    if (move.receiver) pass_ = move;
    sketch_move(player.game(), playmaker_.origin(), move);
    return move;
  }

  void direct_keeper(Player& keeper, bool distributes) {
    sketch_role(keeper, "keeper");
    keep_goal(keeper, distributes ? std::optional(plan_for(keeper).kick) : std::nullopt);
  }

  void direct_striker(Player& player) {
    const Game& game = player.game();
    const std::optional<SetPiece>& piece = game.set_piece();
    const bool has_it = piece ? piece->ours : player.has_ball() || formation_->is_attacking();
    sketch_role(player, has_it ? "striker" : "press");

    if (piece && game.is_our_placement()) return place_ball(player, piece->spot);
    if (piece && piece->ours && piece->kind == Play::Penalty) return take_penalty(player);
    if (!has_it) return intercept(player);

    const Move& move = plan_for(player);
    if (move.kind == Move::Kind::Dribble) {
      dribble_to(player, move.kick.target);
    } else {
      kick_at(player, move.kick);
    }
    // The receiver stands for the pass only once the ball is there to be passed.
    const bool imminent = piece ? piece->released : player.has_ball();
    if (!imminent) pass_.reset();
  }

  void take_up(Player& player, const Post& post) const {
    if (pass_ && pass_->receiver == player.id()) {
      sketch_role(player, "receive", pass_->kick.target);
      return receive(player, pass_->kick.target);
    }
    sketch_role(player, name_of(post.role), post.point);
    if (post.role == Role::Support || post.role == Role::Wait) return go_to(player, post.point);

    player.navigate({.destination = post.point,
                     .destination_velocity = post.velocity,
                     .facing = angle_of(player.game().ball().position - player.position()),
                     .boldness = defenders_boldness});
  }

  std::optional<Formation> formation_;
  Playmaker playmaker_;
  Roster roster_;
  std::vector<Player*> others_;
  std::optional<Move> pass_;  // that is about to be played
};

}  // namespace

AgentType standard_strategy() {
  return {.name = "standard",
          .summary = "covers, marks, finds space, passes, dribbles, chips and shoots",
          .make = team_coached_by(StandardCoach{})};
}

}  // namespace omnipitch::soccer
