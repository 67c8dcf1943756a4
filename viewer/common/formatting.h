#pragma once

#include <string>

#include "omnipitch/core/model/match.h"

// Formats times, counts and the state of a match for the screen.
namespace omnipitch::viewer {

/// "4:07", or with decimals "4:07.25".
[[nodiscard]] std::string clock_text(double seconds, int decimals = 0);
/// "0.25×", "4×" or "max".
[[nodiscard]] std::string speed_text(double factor);
/// "1 robot", "2 robots".
[[nodiscard]] std::string count_text(std::size_t count, std::string_view noun);

[[nodiscard]] std::string describe(Stage stage);
[[nodiscard]] std::string describe(EventType type);
/// What the referee has called: "Stop · next: free kick for blue".
[[nodiscard]] std::string describe_play(const MatchState& match);
/// Who did it, and what was measured: "blue3 · 7.1 m/s". It may be empty.
[[nodiscard]] std::string describe_details(const Event& event, const World& world);

}  // namespace omnipitch::viewer
