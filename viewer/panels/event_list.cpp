#include "omnipitch/viewer/common/formatting.h"
#include "omnipitch/viewer/panels/panels.h"

namespace omnipitch::viewer {

/// The latest is on top. In a recording, a click goes to it.
void show_events(ViewerState& viewer) {
  const RunView run = viewer.run_view();
  const std::span<const Event> events = run.past_events();
  heading("EVENTS");
  if (events.empty()) write(next_row(px(24)), "None so far", {.colour = palette::faint});

  list_rows("events", events.size(), px(42), [&](std::size_t row, Box box) {
    const Event& event = events[events.size() - 1 - row];
    if (viewer.is_recording() && selectable(box)) viewer.seek_event(event);

    box = box.grown(0, -px(4));
    const Colour colour = palette::of(event.team);
    fill(box.cut_left(px(3)).grown(0, -px(2)), colour, px(1));
    box.cut_left(px(10));
    Box upper = box.cut_top(box.height() / 2);
    write(upper.cut_right(px(44)), clock_text(event.time),
          {.font = Font::Small, .colour = palette::faint, .align = Align::Right});
    const bool is_goal = event.type == EventType::Goal;
    write(
        upper, describe(event.type),
        {.font = is_goal ? Font::Strong : Font::Body, .colour = is_goal ? colour : palette::text});
    if (is_foul(event.type)) {
      write(box.cut_right(px(44)), "foul",
            {.font = Font::Small, .colour = faded(palette::alarm, 0.8), .align = Align::Right});
    }
    write(box, describe_details(event, run.world), {.font = Font::Small, .colour = palette::muted});
  });
}

}  // namespace omnipitch::viewer
