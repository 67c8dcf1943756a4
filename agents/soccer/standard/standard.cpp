#include "omnipitch/agents/soccer/standard/standard.h"

#include "omnipitch/agents/soccer/standard/drawing.h"
#include "omnipitch/agents/soccer/standard/pressing.h"
#include "omnipitch/agents/soccer/standard/role_assigner.h"
#include "omnipitch/agents/soccer/team/team.h"

namespace omnipitch::soccer {
namespace {

/// One player is at the ball, and the others fill the formation's slots.
class StandardCoach {
 public:
  explicit StandardCoach(const StandardConfig& config)
      : config_(config), selector_(config), pressing_(config.pressing), assigner_(config.roles) {}

  void operator()(const Game& game, const Squad& squad) {
    if (!formation_) formation_.emplace(config_, game.seed());
    pass_.reset();

    Player* striker = is_keepers_ball(game, squad) ? nullptr : squad.first_to_ball;
    others_.clear();
    for (Player* player : squad.outfield) {
      if (player != striker) others_.push_back(player);
    }
    const std::span<const RoleSlot> slots = formation_->update(game, others_.size());

    if (striker != nullptr) play_striker(*striker);
    if (squad.keeper != nullptr && squad.keeper != striker) {
      play_keeper(*squad.keeper, is_keepers_ball(game, squad));
    }
    const std::span<const std::size_t> assignees = assigner_.assign(others_, slots);
    for (std::size_t i = 0; i < assignees.size(); ++i) play_role(*others_[assignees[i]], slots[i]);
  }

  void persist(Archive& archive) {
    archive.optional(formation_, config_, /*seed=*/std::uint64_t{0});
    archive(selector_, pressing_, assigner_);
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

  const BallAction& plan_for(const Player& player) {
    const BallAction& action = selector_.plan(player);
    if (action.receiver) pass_ = action;
    draw_action(player.game(), selector_.origin(), action);
    return action;
  }

  void play_keeper(Player& keeper, bool distributes) {
    draw_role(keeper, "keeper");
    keep_goal(keeper, distributes ? std::optional(plan_for(keeper).kick) : std::nullopt);
  }

  void play_striker(Player& player) {
    const Game& game = player.game();
    const std::optional<SetPiece>& piece = game.set_piece();
    const bool has_it = piece ? piece->ours : player.has_ball() || formation_->is_attacking();
    draw_role(player, has_it ? "striker" : "press");

    if (piece && game.is_our_placement()) return place_ball(player, piece->spot);
    if (piece && piece->ours && piece->kind == Play::Penalty) return take_penalty(player);
    if (!has_it) return pressing_.press(player);

    const BallAction& action = plan_for(player);
    if (action.kind == BallAction::Kind::Dribble) {
      dribble_to(player, action.kick.target);
    } else {
      kick_at(player, action.kick);
    }
    // The receiver stands for the pass only once it is about to be played.
    const bool imminent =
        piece ? piece->released : player.robot().rendezvous.time < config_.pass_notice;
    if (!imminent) pass_.reset();
  }

  void play_role(Player& player, const RoleSlot& slot) const {
    if (pass_ && pass_->receiver == player.id()) {
      draw_role(player, "receive", pass_->kick.target);
      return receive(player, pass_->kick.target);
    }
    draw_role(player, name_of(slot.role), slot.point);
    if (slot.role == Role::Support || slot.role == Role::Wait) return go_to(player, slot.point);

    player.navigate({.destination = slot.point,
                     .destination_velocity = slot.velocity,
                     .facing = angle_of(player.game().ball().position - player.position()),
                     .boldness = config_.defender_boldness});
  }

  StandardConfig config_;
  std::optional<Formation> formation_;  // made in the first tick, which brings the seed
  ActionSelector selector_;
  Pressing pressing_;
  RoleAssigner assigner_;
  std::vector<Player*> others_;
  std::optional<BallAction> pass_;  // that is about to be played
};

std::unique_ptr<Agent> make_standard(const Briefing& briefing) {
  return team_coached_by(StandardCoach(standard_config(briefing.params)))(briefing);
}

}  // namespace

AgentType standard_strategy() {
  return {.name = "standard",
          .summary = "covers, marks, finds space, passes, dribbles, chips and shoots",
          .params = standard_params(),
          .make = make_standard};
}

}  // namespace omnipitch::soccer
