#include <fmt/core.h>

#include "omnipitch/viewer/common/formatting.h"
#include "omnipitch/viewer/feed/driver.h"
#include "omnipitch/viewer/panels/panels.h"

namespace omnipitch::viewer {
namespace {

constexpr double row_height = 26;  // points

void show_team_statistics(const MatchState& match) {
  const auto show = [](Box box, std::string_view name, const auto& text_for, Font font) {
    for (const Team team : {Team::Yellow, Team::Blue}) {
      const Colour colour = font == Font::Caption ? palette::of(team) : palette::text;
      write(box.cut_right(px(70)), text_for(team),
            {.font = font, .colour = colour, .align = Align::Right});
    }
    write(box, name, {.colour = palette::muted});
  };
  const auto count = [&](std::string_view name, std::uint32_t TeamState::* figure) {
    show(
        next_row(px(24)), name, [&](Team team) { return std::to_string(match.of(team).*figure); },
        Font::Body);
  };
  const auto card_time = [&](Team team) {
    const double left = std::ranges::max(match.of(team).card_times);
    return left > 0 ? clock_text(std::ceil(left)) : "–";
  };

  show(
      heading("MATCH"), "", [](Team team) { return team == Team::Blue ? "BLUE" : "YELLOW"; },
      Font::Caption);
  count("Fouls", &TeamState::fouls);
  count("Yellow cards", &TeamState::yellow_cards);
  if (card_time(Team::Blue) != "–" || card_time(Team::Yellow) != "–")
    show(next_row(px(24)), "Card time", card_time, Font::Body);
  count("Red cards", &TeamState::red_cards);
  if (match.blue.shootout_attempts + match.yellow.shootout_attempts == 0) return;
  count("Penalties taken", &TeamState::shootout_attempts);
  count("Penalties scored", &TeamState::shootout_goals);
}

/// The seats for people, and those that wait for a client.
void show_seats(ViewerState& viewer, const RunView& run) {
  const std::vector<bool>& taken = viewer.feed.state().status.taken;
  const auto is_taken = [&](std::size_t index) { return index < taken.size() && taken[index]; };
  std::vector<std::size_t> listed;
  for (std::size_t index = 0; index < run.seats.size(); ++index) {
    if (run.seats[index].is_human() || (run.seats[index].is_remote() && !is_taken(index)))
      listed.push_back(index);
  }
  if (listed.empty()) return;

  heading("SEATS");
  Driver* driver = viewer.feed.driver();
  list_rows("seats", listed.size(), px(32), [&](std::size_t row, Box box) {
    const Seat& seat = run.seats[listed[row]];
    const bool is_mine = driver != nullptr && driver->seat() && driver->seat()->name == seat.name;
    const bool can_take = driver != nullptr && seat.is_human() && !is_taken(listed[row]);
    const Box end = box.cut_right(px(76)).grown(0, -px(3));
    if (is_mine) {
      if (text_button("Driving", end, true)) driver->release();
    } else if (can_take) {
      if (text_button("Drive", end)) driver->take(std::span(&seat, 1));
    } else {
      write(end, is_taken(listed[row]) ? "taken" : "empty",
            {.font = Font::Small, .colour = palette::muted, .align = Align::Right});
    }
    const Colour colour = seat.is_human() ? palette::human : palette::of(seat.team);
    fill_disc(box.cut_left(px(22)).left_middle() + Vec2{px(7), 0.0}, px(5), colour);
    write(box, seat.name, {});
  });
}

void show_toggles(ViewerState& viewer) {
  heading("SHOW");
  Box row = next_row(px(30)).grown(px(2), -px(1));
  const double unit = row.width() / 8.7;  // the buttons are as wide as their words
  const auto button = [&](const char* label, double units, bool is_on, Action action) {
    if (text_button(label, row.cut_left(units * unit).grown(-px(2), 0), is_on))
      viewer.perform(action);
  };
  button("Trails", 1.8, viewer.display.trail > 0, Action::ToggleTrails);
  button("Velocities", 2.5, viewer.display.velocities, Action::ToggleVelocities);
  button("Names", 2.0, viewer.display.names, Action::ToggleNames);
  button("Drawings", 2.4, viewer.display.layers.enabled, Action::ToggleLayers);
}

void show_scan_toggle(ViewerState& viewer, const World& world) {
  const auto carries_lidar = [](const RobotSpec& model) { return !model.lidars.empty(); };
  if (std::ranges::none_of(world.models, carries_lidar)) return;
  static_cast<void>(next_row(px(6)));
  checkbox(next_row(px(row_height)), "lidar scans", viewer.display.scans, palette::accent);
}

void show_layers(ViewerState& viewer) {
  LayerFilter& layers = viewer.display.layers;
  if (!layers.enabled || layers.known.empty()) return;
  static_cast<void>(next_row(px(6)));
  list_rows("layers", layers.known.size(), px(row_height), [&](std::size_t row, Box box) {
    auto& [key, is_shown] = *std::next(layers.known.begin(), static_cast<std::ptrdiff_t>(row));
    if (key.team != Team::None) {
      write(box.cut_right(px(48)), name_of(key.team),
            {.font = Font::Small, .colour = palette::faint, .align = Align::Right});
    }
    checkbox(box, key.name, is_shown,
             key.team == Team::None ? palette::accent : palette::of(key.team));
  });
  if (viewer.has_all_drawings) return;
  write(next_row(px(row_height)), "Too many shapes: some are left out",
        {.font = Font::Small, .colour = palette::caution});
}

void show_robot_list(ViewerState& viewer, const RunView& run) {
  std::vector<BodyId> robots;
  for (BodyId id = 0; id < run.world.body_count(); ++id) {
    if (run.world.bodies[id].kind == BodyKind::Robot) robots.push_back(id);
  }
  write(heading("ROBOTS"), std::to_string(robots.size()),
        {.font = Font::Caption, .colour = palette::faint, .align = Align::Right});
  list_rows("robots", robots.size(), px(row_height), [&](std::size_t row, Box box) {
    const BodyId id = robots[row];
    if (selectable(box, viewer.display.selected == id)) viewer.select(id);
    const Progress progress = run.progress_of(id);
    const auto note = [&](const std::string& words, Colour colour) {
      box.cut_right(
          write(box, words, {.font = Font::Small, .colour = colour, .align = Align::Right}) +
          px(10));
    };
    if (progress.arrived_at) note(fmt::format("{:.2f} s", *progress.arrived_at), palette::accent);
    if (progress.collisions > 0) note(count_text(progress.collisions, "hit"), palette::alarm);
    fill_disc(box.cut_left(px(24)).left_middle() + Vec2{px(7), 0.0}, px(5), run.colour_of(id));
    box.cut_left(write(box, run.world.bodies[id].name, {}) + px(10));
    if (const Seat* seat = run.seat_of(id))
      write(box, seat->agent, {.font = Font::Small, .colour = palette::muted});
  });
}

}  // namespace

Box heading(std::string_view title) {
  Box box = next_row(px(44));
  box.cut_top(px(16));
  box.cut_left(write(box, title, {.font = Font::Caption, .colour = palette::faint}));
  return box;
}

void property_row(std::string_view name, std::string_view value, Colour colour) {
  Box box = next_row(px(24));
  box.cut_left(write(box, name, {.colour = palette::muted}) + px(12));
  write(box, value, {.colour = colour, .align = Align::Right});
}

void show_sidebar(ViewerState& viewer, const Box& box) {
  const Panel panel("sidebar", box, palette::panel, Panel::Kind::Scrolling);
  fill(Box(box).cut_left(px(1)), palette::separator);
  const RunView run = viewer.run_view();
  const bool has_referee = run.frame.match.stage != Stage::Practice;

  if (viewer.display.selected) {
    show_inspector(viewer, *viewer.display.selected);
  } else if (has_referee) {
    show_team_statistics(run.frame.match);
  }
  if (!viewer.is_recording() && viewer.feed.state().is_connected) show_seats(viewer, run);
  show_toggles(viewer);
  show_scan_toggle(viewer, run.world);
  show_layers(viewer);
  if (has_referee || !run.events.empty()) {
    show_events(viewer);
  } else {
    show_robot_list(viewer, run);
  }
  static_cast<void>(next_row(px(12)));
}

}  // namespace omnipitch::viewer
