#include "omnipitch/viewer/common/formatting.h"

#include <algorithm>

#include <fmt/core.h>

#include "omnipitch/core/text.h"

namespace omnipitch::viewer {
namespace {

struct EventLabel {
  EventType type;
  std::string_view words;
  std::string_view unit;  // of its value, where that is worth showing
};

constexpr std::array<EventLabel, 24> event_labels{{
    {EventType::NoProgressInGame, "No progress", "s"},
    {EventType::PlacementFailed, "Placement failed", "m"},
    {EventType::PlacementSucceeded, "Ball placed", ""},
    {EventType::BallLeftFieldTouchLine, "Out at the touch line", ""},
    {EventType::BallLeftFieldGoalLine, "Out at the goal line", ""},
    {EventType::KeeperHeldBall, "Keeper held the ball", "s"},
    {EventType::AttackerDoubleTouchedBall, "Double touch", ""},
    {EventType::AttackerTouchedBallInDefenseArea, "Attacker in the area", ""},
    {EventType::BotDribbledBallTooFar, "Dribbled too far", "m"},
    {EventType::BotKickedBallTooFast, "Kick too fast", "m/s"},
    {EventType::AttackerTooCloseToDefenseArea, "Too close to the area", "m"},
    {EventType::BotInterferedPlacement, "In the way of a placement", ""},
    {EventType::BotCrashDrawn, "Crash, both at fault", "m/s"},
    {EventType::BotCrashUnique, "Crash", "m/s"},
    {EventType::BotTooFastInStop, "Too fast in a stop", "m/s"},
    {EventType::DefenderTooCloseToKickPoint, "Too close to the kick", "m"},
    {EventType::DefenderInDefenseArea, "Defender in the area", ""},
    {EventType::MultipleCards, "Red card", ""},
    {EventType::MultipleFouls, "Yellow card", ""},
    {EventType::BoundaryCrossing, "Ball over the wall", ""},
    {EventType::InvalidGoal, "Goal disallowed", ""},
    {EventType::PenaltyKickFailed, "Penalty missed", ""},
    {EventType::AimlessKick, "Aimless kick", ""},
    {EventType::Goal, "Goal", ""},
}};

const EventLabel* find_label(EventType type) {
  const auto* found = std::ranges::find(event_labels, type, &EventLabel::type);
  return found != event_labels.end() ? found : nullptr;
}

/// "free_kick" becomes "free kick".
std::string spaced(std::string_view name) {
  std::string words(name);
  std::ranges::replace(words, '_', ' ');
  return words;
}

std::string capitalised(std::string words) {
  if (!words.empty()) words[0] = static_cast<char>(std::toupper(words[0]));
  return words;
}

std::string describe_call(Play play, Team team) {
  const std::string words = spaced(name_of(play));
  return team == Team::None ? words : fmt::format("{} for {}", words, name_of(team));
}

}  // namespace

std::string clock_text(double seconds, int decimals) {
  constexpr double longest = 1e9;  // s
  if (!(std::abs(seconds) < longest)) return "-:--";
  const double unit = std::pow(10.0, decimals);
  const double shown = std::floor(std::abs(seconds) * unit + 1e-6) / unit;
  return fmt::format("{}{:.0f}:{:0{}.{}f}", seconds < 0 && shown > 0 ? "-" : "",
                     std::floor(shown / 60), std::fmod(shown, 60), decimals > 0 ? decimals + 3 : 2,
                     decimals);
}

std::string speed_text(double factor) {
  return factor == unlimited ? "max" : fmt::format("{:.3g}×", factor);
}

std::string count_text(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::string describe(Stage stage) { return capitalised(spaced(name_of(stage))); }

std::string describe(EventType type) {
  const EventLabel* words = find_label(type);
  return words != nullptr ? std::string(words->words) : capitalised(spaced(name_of(type)));
}

std::string describe_play(const MatchState& match) {
  if (match.play == Play::Running) return "In play";
  const std::string call = capitalised(describe_call(match.play, match.team));
  const bool says_next = match.play == Play::Stop && match.next != Play::Running;
  return says_next ? call + ", then " + describe_call(match.next, match.next_team) : call;
}

std::string describe_details(const Event& event, const World& world) {
  std::string details(event.team == Team::None ? "" : name_of(event.team));
  if (event.robot && *event.robot < world.body_count()) details = world.bodies[*event.robot].name;
  if (event.other && *event.other < world.body_count())
    details += ", " + world.bodies[*event.other].name;
  const EventLabel* words = find_label(event.type);
  if (words == nullptr || words->unit.empty()) return details;
  return fmt::format("{}{}{:.3g} {}", details, details.empty() ? "" : " · ", event.value,
                     words->unit);
}

}  // namespace omnipitch::viewer
