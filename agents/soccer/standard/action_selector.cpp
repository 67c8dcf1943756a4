#include "omnipitch/agents/soccer/standard/action_selector.h"

namespace omnipitch::soccer {
namespace {

constexpr double longest_pause = 0.5;  // s without a decision, after which an attack is a new one

}  // namespace

const BallAction& ActionSelector::plan(const Player& player, const ActionValues& values,
                                       std::span<const Run> runs) {
  const Game& game = player.game();
  const Observation& now = game.now();
  const bool is_new = player_ != player.id();
  const bool at_ball = distance(player.position(), game.ball().position) < 4 * player.robot().reach;
  if (is_new || !at_ball || !now.match.ball_in_play) got_ball_at_ = now.time;

  const std::optional<SetPiece>& piece = game.set_piece();
  const bool too_late =
      piece && piece->released &&
      now.time + config_.set_piece_commit_time > now.match.deadline.value_or(unlimited);
  if (!is_new && (now.time < next_plan_ || too_late)) return action_;

  from_ = piece ? piece->spot : player.robot().rendezvous.point;
  const bool in_range =
      distance(from_, game.their_goal()) < config_.blocked_shot_range * game.pitch().length;
  if (piece || !in_range || now.time > next_plan_ + longest_pause) in_range_since_ = now.time;
  player_ = player.id();
  next_plan_ = now.time + config_.period;
  if (is_new) action_ = {};

  ActionOptions options(player, values, config_, from_, action_);
  options.consider_clearances();
  options.consider_passes();
  options.consider_passes_into_space(runs);
  options.consider_shot(now.time - in_range_since_);
  if (!piece && now.time < got_ball_at_ + config_.max_dribble_time) options.consider_dribbles();
  if (!piece && now.time < got_ball_at_ + config_.max_shield_time) options.consider_shielding();
  action_ = options.best();
  return action_;
}

}  // namespace omnipitch::soccer
