#include "omnipitch/agents/soccer/standard/standard.h"

#include "omnipitch/agents/soccer/standard/drawing.h"
#include "omnipitch/agents/soccer/standard/role_assigner.h"
#include "omnipitch/agents/soccer/team/team.h"

namespace omnipitch::soccer {
namespace {

constexpr double pass_notice = 0.3;        // s before the striker has the ball
constexpr double lost_race = 0.15;         // s behind an opponent
constexpr double longest_stand_off = 2.0;  // s for which an opponent may shield the ball
constexpr double facing_cosine = 0.5;
constexpr double blocking_range = 3.0;  // radii from the ball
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
    if (!has_it) return press(player);

    const Move& move = plan_for(player);
    if (move.kind == Move::Kind::Dribble) {
      dribble_to(player, move.kick.target);
    } else {
      kick_at(player, move.kick);
    }
    // The receiver stands for the pass only once it is about to be played.
    const bool imminent = piece ? piece->released : player.robot().rendezvous.time < pass_notice;
    if (!imminent) pass_.reset();
  }

  /// Goes for the ball. If an opponent will have it first, the way to our goal is shut before that.
  void press(Player& player) {
    const Game& game = player.game();
    const Robot& robot = player.robot();
    const Robot* rival = game.rival();
    if (rival == nullptr || !game.is_held_by(*rival)) rival_got_ball_at_ = game.now().time;
    const bool beaten =
        rival != nullptr && rival->rendezvous.time + lost_race < robot.rendezvous.time;
    const bool stalling = game.now().time > rival_got_ball_at_ + longest_stand_off;
    if (!beaten || stalling || !player.may_play_ball()) return intercept(player);

    const Vec2 ball = game.focus();
    const Vec2 goalwards = unit(game.our_goal() - ball);
    const Vec2 local = to_frame(robot.position - ball, goalwards);
    const bool goal_side = local.x > 0.0 && std::abs(local.y) < robot.radius;
    const bool exposed =
        game.is_held_by(*rival) && dot(direction(rival->heading), goalwards) > facing_cosine;
    if (goal_side && exposed) return intercept(player);

    // It gets on to the line by the shortest way, and closes in along it.
    const double range = std::max(blocking_range * robot.radius, local.x - 2 * robot.radius);
    player.navigate(
        {.destination = ball + goalwards * (goal_side ? blocking_range * robot.radius : range),
         .destination_velocity = game.is_held_by(*rival) ? rival->velocity : Vec2{},
         .facing = angle_of(ball - robot.position),
         .avoid_ball = false,
         .boldness = 1.0});
    player.run_dribbler();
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
  double rival_got_ball_at_ = 0.0;  // s; now, while it has not
  std::optional<Move> pass_;        // that is about to be played
};

}  // namespace

AgentType standard_strategy() {
  return {.name = "standard",
          .summary = "covers, marks, finds space, passes, dribbles, chips and shoots",
          .make = team_coached_by(StandardCoach{})};
}

}  // namespace omnipitch::soccer
