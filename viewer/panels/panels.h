#pragma once

#include "omnipitch/viewer/gui/widgets.h"
#include "omnipitch/viewer/state/viewer_state.h"

// The panels around the field. Each draws itself into its box and acts on the viewer's state.
// All but the help need a feed that is showing something.
namespace omnipitch::viewer {

// In points.
inline constexpr double header_height = 64;
inline constexpr double arming_bar_height = 44;
inline constexpr double playback_bar_height = 56;
inline constexpr double sidebar_width = 300;
inline constexpr double least_width_for_sidebar = 760;

/// The scenario, the score, the clock and the state of play.
void show_header(const ViewerState& viewer, const Box& box);
/// Whether the robots of a bridge may move.
void show_arming_bar(ViewerState& viewer, const Box& box);
/// Pause, step and speed, and a recording's timeline.
void show_playback_bar(ViewerState& viewer, const Box& box);
/// The selected body, the seats, the layers and the events.
void show_sidebar(ViewerState& viewer, const Box& box);
/// Every control, over the rest of the screen.
void show_help(ViewerState& viewer, const Box& screen);

// The side panel's sections. Each takes the next rows of it.
void show_inspector(ViewerState& viewer, BodyId id);
void show_events(ViewerState& viewer);

/// A section's heading. Returns the room to the right of it.
Box heading(std::string_view title);
/// A row with a name on the left and its value on the right.
void property_row(std::string_view name, std::string_view value, Colour colour = palette::text);

}  // namespace omnipitch::viewer
