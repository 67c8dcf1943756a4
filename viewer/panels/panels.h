#pragma once

#include "omnipitch/viewer/gui/widgets.h"
#include "omnipitch/viewer/state/viewer_state.h"

// The panels around the field. Each draws itself into its box and acts on the desk.
// All but the help need a feed that is showing something.
namespace omnipitch::viewer {

// In points.
inline constexpr double header_height = 64;
inline constexpr double arming_height = 44;
inline constexpr double transport_height = 56;
inline constexpr double sidebar_width = 300;
inline constexpr double least_width_for_sidebar = 760;

/// The scenario, the score, the clock and the referee's call.
void show_header(const Desk& desk, const Box& box);
/// Whether the robots of a bridge may move.
void show_arming(Desk& desk, const Box& box);
/// Pause, step and speed, and a recording's timeline.
void show_transport(Desk& desk, const Box& box);
/// The selected body, the seats, the layers and the events.
void show_sidebar(Desk& desk, const Box& box);
/// Every control, over the rest of the screen.
void show_help(Desk& desk, const Box& screen);

// The side panel's sections. Each takes the next rows of it.
void show_inspector(Desk& desk, BodyId id);
void show_events(Desk& desk);

/// A section's heading. Returns the room to the right of it.
Box heading(std::string_view title);
/// A row with a name on the left and its value on the right.
void fact(std::string_view name, std::string_view value, Colour colour = palette::text);

}  // namespace omnipitch::viewer
