#include "omnipitch/server/league/controller_operator.h"

#include "omnipitch/server/referee/schedule.h"

namespace omnipitch {
namespace {

using Button = ssl::OperatorLink::Button;

// In s.
constexpr double action_period = 2.0;       // for a press to show in the packets
constexpr double halt_time = 2.0;           // before play is resumed
constexpr double substitution_time = 15.0;  // the controller charges another one after 20
constexpr double undecided_time = 5.0;      // of a stop with no next command, before a force start
constexpr double blocked_time = 25.0;  // before a restart is given against the controller's will

constexpr double division_b_length = 9.0;  // m

}  // namespace

void ControllerOperator::update(const ssl::RefereeFollower& controller, double time) {
  MatchState match = controller.state();
  count_shootout_attempts(match);
  if (!link_.is_ready() || match.stage == Stage::Finished || time - acted_at_ < action_period) {
    return;
  }

  const double lasted = time - match.since;
  if (!controller.has_match_type() && match.stage == Stage::FirstHalf && !match.stage_started) {
    link_.set_up_friendly(rules_.pitch.length > division_b_length, rules_.team_size);
  } else if (const std::optional<Stage> stage = due_stage(match, lasted)) {
    link_.begin_stage(*stage);
    if (rules_.change_ends && (stage == Stage::HalfTime || stage == Stage::ExtraHalfTime)) {
      link_.set_ends(!controller.blue_defends_positive_x());
    }
  } else if (const std::optional<Button> button = due_button(controller, lasted)) {
    link_.press(*button);
  } else {
    return;
  }
  acted_at_ = time;
}

/// The packets do not have them.
void ControllerOperator::count_shootout_attempts(MatchState& match) {
  if (match.stage != Stage::Shootout) {
    attempts_ = {};
    return;
  }
  if (match.play != Play::Penalty && taking_ != Team::None) ++attempts_[taking_];
  taking_ = match.play == Play::Penalty ? match.team : Team::None;
  for (const Team team : both_teams) match.of(team).shootout_attempts = attempts_[team];
}

std::optional<Stage> ControllerOperator::due_stage(const MatchState& match, double lasted) const {
  if (match.stage == Stage::Shootout) {
    const bool is_over = match.play != Play::Penalty && is_shootout_over(match, rules_);
    return is_over ? std::optional(Stage::Finished) : std::nullopt;
  }
  if (has_mercy_lead(match, rules_)) return Stage::Finished;

  const bool penalty_due = match.play == Play::Penalty || match.play == Play::PreparePenalty ||
                           match.next == Play::PreparePenalty;
  const bool is_over = is_break(match.stage)
                           ? lasted >= rules_.break_time
                           : match.stage_started && match.time_left == 0.0 && !penalty_due;
  return is_over ? std::optional(next_stage(match, rules_)) : std::nullopt;
}

std::optional<Button> ControllerOperator::due_button(const ssl::RefereeFollower& controller,
                                                     double lasted) const {
  const MatchState& match = controller.state();
  const auto after = [&](double seconds, Button button) {
    return lasted >= seconds ? std::optional(button) : std::nullopt;
  };
  if (is_break(match.stage)) return std::nullopt;

  switch (match.play) {
    case Play::Halt: {
      const bool is_substituting = match.blue.is_substituting || match.yellow.is_substituting;
      return after(is_substituting ? substitution_time : halt_time, Button::Stop);
    }
    case Play::Timeout: return after(rules_.timeouts.time, Button::Stop);
    case Play::Stop:
      return controller.has_next_command() ? after(blocked_time, Button::NextCommand)
                                           : after(undecided_time, Button::ForceStart);
    case Play::PrepareKickoff:
    case Play::PreparePenalty: return after(blocked_time, Button::NormalStart);
    default: return std::nullopt;
  }
}

}  // namespace omnipitch
