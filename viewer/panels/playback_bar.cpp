#include "omnipitch/viewer/common/formatting.h"
#include "omnipitch/viewer/panels/panels.h"

namespace omnipitch::viewer {
namespace {

constexpr double button_side = 32;    // points
constexpr double event_snapping = 5;  // points within which the pointer finds an event's mark

/// A recording's length, laid along the screen.
struct TimeAxis {
  Box track;
  double length = 0.0;  // s

  [[nodiscard]] double x_at(double time) const {
    return track.low.x +
           (time > 0 && length > 0 ? std::min(1.0, time / length) : 0.0) * track.width();
  }
  [[nodiscard]] double time_at(double x) const {
    return length * std::clamp((x - track.low.x) / track.width(), 0.0, 1.0);
  }
};

/// Goals stand above the track; fouls and the rest hang below it.
void show_event_marks(const TimeAxis& axis, std::span<const Event> events) {
  const double middle = axis.track.centre().y;
  double last_goal = -unlimited;  // marks that would only cover one another are left out
  double last_other = -unlimited;
  for (const Event& event : events) {
    const double x = std::round(axis.x_at(event.time));
    const bool is_goal = event.type == EventType::Goal;
    double& last = is_goal ? last_goal : last_other;
    if (x <= last) continue;
    last = x;
    if (is_goal) {
      fill({{x, middle - px(9)}, {x + px(1), middle}}, faded(palette::of(event.team), 0.6));
      fill_disc({x + px(1) / 2, middle - px(12)}, px(4), palette::of(event.team));
    } else {
      fill({{x, middle + px(7)}, {x + px(2), middle + px(is_foul(event.type) ? 14 : 11)}},
           is_foul(event.type) ? faded(palette::alarm, 0.85) : palette::faint);
    }
  }
}

/// The event whose mark is under the pointer, which is off the track itself.
const Event* find_marked_event(const TimeAxis& axis, std::span<const Event> events, Vec2 pointer) {
  const double below = pointer.y - axis.track.centre().y;
  if (std::abs(below) < px(7)) return nullptr;
  const Event* nearest = nullptr;
  double least = px(event_snapping);
  for (const Event& event : events) {
    const double gap = std::abs(axis.x_at(event.time) - pointer.x);
    if (gap >= least || (event.type == EventType::Goal) != (below < 0)) continue;
    nearest = &event;
    least = gap;
  }
  return nearest;
}

void show_timeline(ViewerState& viewer, Box box) {
  const RunView run = viewer.run_view();
  const double length = *viewer.feed.state().length;
  write(box.cut_left(px(72)), clock_text(run.time(), 2),
        {.font = Font::Strong, .align = Align::Right});
  write(box.cut_right(px(48)), clock_text(length), {.colour = palette::muted});
  box = box.grown(-px(16), 0);
  if (box.width() < px(16)) return;

  const TimeAxis axis{.track = Box::around(box.centre(), {box.width(), px(4)}), .length = length};
  const MouseArea area = mouse_area("timeline", box.grown(px(8), -px(6)));
  const Vec2 knob{axis.x_at(run.time()), box.centre().y};
  fill(axis.track, palette::hovered, px(2));
  fill({axis.track.low, {knob.x, axis.track.high.y}}, palette::accent, px(2));
  show_event_marks(axis, run.events);
  fill_disc(knob, px(area.hovered || area.held ? 8 : 6), palette::text);
  if (!area.hovered && !area.held && !area.clicked) return;

  const Event* event = find_marked_event(axis, run.events, area.pointer);
  const double time = event != nullptr ? event->time : axis.time_at(area.pointer.x);
  std::string words = clock_text(time, 1);
  if (event != nullptr)
    words += "  " + describe(event->type) + "  " + describe_details(*event, run.world);
  tooltip(words);
  if (!area.held && !area.clicked) return;
  if (event != nullptr) {
    viewer.seek_event(*event);
  } else {
    viewer.feed.seek(time);
  }
}

std::pair<std::string_view, Colour> describe_connection(const FeedState& state) {
  using message::Clock;
  if (state.status.clock == Clock::Finished) return {"Finished", palette::muted};
  if (!state.is_connected) return {"Reconnecting", palette::alarm};
  if (state.status.clock == Clock::Waiting) return {"Waiting for clients", palette::caution};
  if (state.status.clock == Clock::Paused) return {"Paused", palette::caution};
  return {"Live", palette::accent};
}

void show_connection(const ViewerState& viewer, Box box) {
  const FeedState& state = viewer.feed.state();
  const RunView run = viewer.run_view();
  const auto [words, colour] = describe_connection(state);
  box.cut_left(px(16));
  fill_disc(box.cut_left(px(18)).left_middle() + Vec2{px(4), 0.0}, px(4), colour);
  box.cut_left(write(box, words, {.font = Font::Strong, .colour = colour}) + px(16));
  box.cut_left(write(box, clock_text(run.time(), 2), {.font = Font::Strong}) + px(16));
  box.cut_left(
      write(box, "tick " + std::to_string(run.frame.snapshot.tick), {.colour = palette::muted}) +
      px(16));
  box.cut_right(px(12));
  if (state.is_connected) {
    write(box, state.can_control ? "Operator" : "Spectator",
          {.colour = palette::muted, .align = Align::Right});
  }
}

}  // namespace

void show_playback_bar(ViewerState& viewer, const Box& box) {
  const Panel panel("playback", box, palette::panel);
  fill(Box(box).cut_top(px(1)), palette::separator);
  const FeedState& state = viewer.feed.state();
  Box room = box.grown(-px(12), 0);
  const auto square_in = [](const Box& slot) {
    return Box::around(slot.centre(), Vec2{1, 1} * px(button_side));
  };
  const auto button = [&](Icon icon, Action action, std::string_view explanation) {
    if (icon_button(icon, square_in(room.cut_left(px(button_side + 2))), explanation,
                    state.can_control))
      viewer.perform(action);
  };

  button(Icon::Restart, Action::Restart, "Start again (Ctrl+R)");
  if (viewer.is_recording()) button(Icon::StepBack, Action::StepBack, "One tick back (,)");
  const bool is_running = state.status.clock == message::Clock::Running;
  button(is_running ? Icon::Pause : Icon::Play, Action::TogglePause,
         is_running ? "Pause (Space)" : "Play (Space)");
  button(Icon::StepOn, Action::StepOn, "One tick on (.)");
  room.cut_left(px(12));
  button(Icon::Minus, Action::Slower, "Slower (-)");
  write(room.cut_left(px(44)), speed_text(state.status.speed),
        {.font = Font::Strong, .align = Align::Centre});
  button(Icon::Plus, Action::Faster, "Faster (+)");

  const bool is_wide = box.width() >= px(least_width_for_sidebar);
  const auto slot = [&](double width) {
    return Box::around(room.cut_right(px(width + 8)).centre(), {px(width), px(28)});
  };
  if (is_wide && icon_button(Icon::Panel, slot(button_side), "Side panel (P)"))
    viewer.perform(Action::ToggleSidebar);
  if (text_button(is_wide ? "Controls (H)" : "?", slot(is_wide ? 92 : 28), viewer.shows_help))
    viewer.perform(Action::ToggleHelp);
  if (viewer.is_recording()) {
    show_timeline(viewer, room);
  } else {
    show_connection(viewer, room);
  }
}

}  // namespace omnipitch::viewer
