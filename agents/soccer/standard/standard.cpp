#include "omnipitch/agents/soccer/standard/standard.h"

#include "omnipitch/agents/soccer/skills/approach.h"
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
      : config_(config),
        selector_(config.selector),
        pressing_(config.pressing),
        assigner_(config.roles) {}

  void operator()(const Game& game, const Squad& squad) {
    if (!formation_) formation_.emplace(config_, game.seed());
    pass_.reset();

    Player* striker = is_keepers_ball(game, squad) ? nullptr : squad.first_to_ball;
    others_.clear();
    for (Player* player : squad.outfield) {
      if (player != striker) others_.push_back(player);
    }
    const ActionValues values(game, config_.value,
                              choose_game_plan(game.now().match, config_.endgame));
    const std::span<const RoleSlot> slots = formation_->update(values, others_.size());
    const std::span<const std::size_t> assignees =
        assigner_.assign(others_, slots, formation_->routines().is_running());
    list_runs(game, slots, assignees);

    if (striker != nullptr) play_striker(*striker, values);
    if (squad.keeper != nullptr && squad.keeper != striker) {
      play_keeper(*squad.keeper, values, is_keepers_ball(game, squad));
    }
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

  /// Whether the ball is running out for a free kick of ours, and a chase would only carry it out.
  [[nodiscard]] bool is_better_left(const Player& player) const {
    const Game& game = player.game();
    const std::optional<Vec2> exit = game.exit_point();
    if (!exit || game.set_piece() || !game.was_last_touched_by_them() || game.rival() != nullptr)
      return false;
    if (exit->x < 0.0 && std::abs(exit->y) < game.pitch().defence_width / 2) return false;
    return !player.has_ball() &&
           distance(player.robot().rendezvous.point, *exit) < config_.let_out_distance;
  }

  void list_runs(const Game& game, std::span<const RoleSlot> slots,
                 std::span<const std::size_t> assignees) {
    runs_.clear();
    for (std::size_t i = 0; i < assignees.size(); ++i) {
      if (slots[i].role != Role::Support) continue;
      const std::optional<Vec2> rehearsed = formation_->routines().finish(game, slots[i].key);
      runs_.push_back({others_[assignees[i]]->id(), rehearsed.value_or(slots[i].point)});
    }
  }

  const BallAction& plan_for(const Player& player, const ActionValues& values) {
    const BallAction& action = selector_.plan(player, values, runs_);
    if (action.receiver) pass_ = action;
    draw_action(player.game(), selector_.origin(), action);
    return action;
  }

  void play_keeper(Player& keeper, const ActionValues& values, bool distributes) {
    draw_role(keeper, "keeper");
    keep_goal(keeper, distributes ? std::optional(plan_for(keeper, values).kick) : std::nullopt);
  }

  void play_striker(Player& player, const ActionValues& values) {
    const Game& game = player.game();
    const std::optional<SetPiece>& piece = game.set_piece();
    const bool has_it = piece ? piece->ours : player.has_ball() || formation_->is_attacking();
    draw_role(player, has_it ? "striker" : "press");

    if (piece && game.is_our_placement()) return place_ball(player, piece->spot);
    if (piece && piece->ours && piece->kind == Play::Penalty) return take_penalty(player);
    if (is_better_left(player)) return go_to(player, stopping_point(player.robot()));
    if (!has_it) return pressing_.press(player);
    if (const std::optional<Vec2> aim = formation_->routines().holding_aim(game))
      return wait_for_ball(player, *aim);

    const BallAction& action = plan_for(player, values);
    if (action.kind == BallAction::Kind::Dribble) {
      dribble_to(player, action.kick.target);
    } else if (action.kind == BallAction::Kind::Shield) {
      shield_ball(player);
    } else {
      kick_at(player, action.kick);
    }
    // The receiver stands for the pass only once it is about to be played.
    const bool imminent =
        piece ? piece->released : player.robot().rendezvous.time < config_.selector.pass_notice;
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
  std::vector<Run> runs_;
  std::optional<BallAction> pass_;  // that is about to be played
};

std::unique_ptr<Agent> make_standard(const Briefing& briefing) {
  return team_coached_by(StandardCoach(standard_config(briefing.params)))(briefing);
}

}  // namespace

AgentType standard_strategy() {
  return {
      .name = "standard",
      .summary = "marks, presses, shields, passes into space, shoots first time and has set pieces",
      .params = standard_params(),
      .make = make_standard};
}

AgentType classic_strategy() {
  return {.name = "classic",
          .summary = "standard's simpler tuning, which passes only to feet: between it and chaser",
          .make = team_coached_by(StandardCoach(classic_config()))};
}

}  // namespace omnipitch::soccer
