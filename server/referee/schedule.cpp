#include "omnipitch/server/referee/schedule.h"

namespace omnipitch {
namespace {

constexpr double least_stoppage_allowance = 120.0;  // s, so that a short half fits a placement
constexpr double stoppage_per_second_of_play = 4.0;
constexpr std::uint32_t mercy_lead = 2;    // goals
constexpr double rounding_to_ticks = 1.0;  // s that a few waits may together run over

}  // namespace

bool is_half(Stage stage) {
  return stage == Stage::FirstHalf || stage == Stage::SecondHalf ||
         stage == Stage::ExtraFirstHalf || stage == Stage::ExtraSecondHalf;
}

bool is_break(Stage stage) {
  return stage == Stage::HalfTime || stage == Stage::ExtraTimeBreak ||
         stage == Stage::ExtraHalfTime || stage == Stage::ShootoutBreak;
}

double duration_of(Stage stage, const RuleSet& rules) {
  if (stage == Stage::FirstHalf || stage == Stage::SecondHalf) return rules.half_time;
  if (is_half(stage)) return rules.extra_half_time;
  return is_break(stage) ? rules.break_time : 0.0;
}

double stoppage_allowance(Stage half, const RuleSet& rules) {
  return least_stoppage_allowance + stoppage_per_second_of_play * duration_of(half, rules);
}

Stage next_stage(const MatchState& match, const RuleSet& rules) {
  const bool level = match.blue.goals == match.yellow.goals;
  switch (match.stage) {
    case Stage::FirstHalf: return Stage::HalfTime;
    case Stage::HalfTime: return Stage::SecondHalf;
    case Stage::SecondHalf:
      if (!level || rules.tie_break == TieBreak::None) return Stage::Finished;
      return rules.tie_break == TieBreak::ExtraTime ? Stage::ExtraTimeBreak : Stage::ShootoutBreak;
    case Stage::ExtraTimeBreak: return Stage::ExtraFirstHalf;
    case Stage::ExtraFirstHalf: return Stage::ExtraHalfTime;
    case Stage::ExtraHalfTime: return Stage::ExtraSecondHalf;
    case Stage::ExtraSecondHalf: return level ? Stage::ShootoutBreak : Stage::Finished;
    case Stage::ShootoutBreak: return Stage::Shootout;
    default: return Stage::Finished;
  }
}

bool has_mercy_lead(const MatchState& match, const RuleSet& rules) {
  const auto [fewer, more] = std::minmax(match.blue.goals, match.yellow.goals);
  return rules.mercy_goals > 0 && more >= rules.mercy_goals && more - fewer >= mercy_lead;
}

bool is_shootout_over(const MatchState& match, const RuleSet& rules) {
  const std::uint32_t attempts = match.blue.shootout_attempts;
  if (attempts != match.yellow.shootout_attempts || attempts < rules.shootout_attempts) {
    return false;
  }
  return match.blue.goals != match.yellow.goals || attempts >= rules.max_shootout_attempts;
}

double longest_match(const RuleSet& rules) {
  const double penalty =
      rules.times.stop + rules.times.ready + rules.times.penalty + rounding_to_ticks;
  const double pause = rules.break_time + rounding_to_ticks;
  const double restart = rules.times.stop + rounding_to_ticks;
  const double timeouts =
      rules.timeouts.count == 0 ? 0.0 : 2 * (rules.timeouts.time + rules.timeouts.count * restart);
  const double substitutions = 2 * rules.substitutions.count * (rules.substitutions.time + restart);
  // A penalty is completed past the end of a half.
  const auto two_halves = [&](Stage half) {
    return 2 * (duration_of(half, rules) + stoppage_allowance(half, rules) + penalty +
                substitutions) +
           timeouts + pause;
  };

  double longest = two_halves(Stage::FirstHalf);
  if (rules.tie_break == TieBreak::ExtraTime) longest += pause + two_halves(Stage::ExtraFirstHalf);
  if (rules.tie_break != TieBreak::None) {
    longest += pause + 2 * std::max(rules.shootout_attempts, rules.max_shootout_attempts) * penalty;
  }
  return longest;
}

}  // namespace omnipitch
