#include <fmt/core.h>

#include "omnipitch/core/text.h"
#include "omnipitch/viewer/common/formatting.h"
#include "omnipitch/viewer/panels/panels.h"

namespace omnipitch::viewer {
namespace {

// In points.
constexpr double clock_width = 128;
constexpr double goals_width = 56;
constexpr double team_width = 120;
constexpr double figure_width = 110;
constexpr double usual_title_width = 250;
constexpr double least_title_width = 110;

/// A line of text with a smaller caption below it.
void write_pair(const Box& box, std::string_view upper, const TextStyle& style,
                std::string_view lower) {
  const auto line_at = [&](double offset) {
    return Box::around(box.centre() + Vec2{0.0, px(offset)}, box.size());
  };
  write(line_at(-9), upper, style);
  write(line_at(12), lower, {.font = Font::Small, .colour = palette::muted, .align = style.align});
}

/// Outwards from the clock: its goals, then its name. `side` is -1 on the left.
void show_team(const RunView& run, Team team, const Box& clock, double side) {
  const auto box_at = [&](double start, double width, double height) {
    const double offset = side * (clock.width() / 2 + px(start + width / 2));
    return Box::around(clock.centre() + Vec2{offset, 0.0}, {px(width), px(height)});
  };
  const Box goals = box_at(0, goals_width, 42);
  fill(goals, palette::of(team), px(7));
  write(goals, std::to_string(run.frame.match.of(team).goals),
        {.font = Font::Score, .colour = palette::hull, .align = Align::Centre});

  const auto seat = std::ranges::find(run.seats, team, &Seat::team);
  write_pair(box_at(goals_width + 14, team_width - 14, 42), team == Team::Blue ? "Blue" : "Yellow",
             {.font = Font::Title, .align = side < 0 ? Align::Right : Align::Left},
             seat != run.seats.end() ? seat->agent : "");
}

/// `caption` stands under the clock.
void show_scoreboard(const RunView& run, const Box& box, const std::string& caption) {
  const MatchState& match = run.frame.match;
  const Box clock = Box::around(box.centre(), {px(clock_width), box.height()});
  write_pair(clock, clock_text(match_clock(match, run.time())),
             {.font = Font::Title, .align = Align::Centre}, caption);
  show_team(run, Team::Blue, clock, -1);
  show_team(run, Team::Yellow, clock, 1);
}

/// For navigation: the time, and the arrivals and collisions.
void show_totals(const RunView& run, Box box) {
  const auto [robots_with_tasks, arrived, collisions] = totals_of(run.world, run.frame);
  const auto show = [&](const std::string& figure, std::string_view name, Colour colour) {
    write_pair(box.cut_left(px(figure_width)), figure,
               {.font = Font::Title, .colour = colour, .align = Align::Centre}, name);
  };
  show(fmt::format("{} / {}", arrived, robots_with_tasks), "Arrived",
       robots_with_tasks > 0 && arrived == robots_with_tasks ? palette::accent : palette::text);
  show(clock_text(run.time(), 1), "Time", palette::text);
  show(std::to_string(collisions), "Collisions", collisions > 0 ? palette::alarm : palette::text);
}

/// A bar as long as a square of the floor's grid.
void show_scale(const Camera& camera, Box room) {
  const double metres = grid_spacing(Gui::current().scale() / camera.pixels_per_metre());
  room.cut_right(
      write(room, to_text(metres) + " m", {.colour = palette::muted, .align = Align::Right}) +
      px(10));
  const double length = metres * camera.pixels_per_metre();
  if (length > room.width()) return;
  const Box bar = Box::around(room.cut_right(length).centre(), {length, px(10)});
  fill(Box::around(bar.centre(), {length, px(2)}), palette::faint);
  fill(Box(bar).cut_left(px(2)), palette::faint);
  fill(Box(bar).cut_right(px(2)), palette::faint);
}

void show_play(const MatchState& match, Box room) {
  const std::string words = describe_play(match);
  const Colour colour = colour_of_play(match);
  Box pill = room.cut_right(text_width(words, Font::Strong) + px(44));
  pill = Box::around(pill.centre(), {pill.width(), px(30)});
  fill(pill, mixed(palette::panel, colour, 0.14), pill.height() / 2);
  fill_disc(pill.cut_left(px(30)).centre() + Vec2{px(2), 0.0}, px(4), colour);
  pill.cut_right(px(12));
  write(pill, words, {.font = Font::Strong, .colour = colour});
}

}  // namespace

void show_header(const ViewerState& viewer, const Box& box) {
  const Panel panel("header", box, palette::panel);
  const RunView run = viewer.run_view();
  fill(Box(box).cut_bottom(px(1)), palette::separator);

  // The figures stand over the middle of the field, unless the title needs the room.
  const bool is_match = has_goals(run.world.pitch);
  const double width =
      is_match ? px(clock_width + 2 * (goals_width + team_width)) : 3 * px(figure_width);
  const double leftmost = std::min(box.centre().x, px(usual_title_width) + width / 2);
  const Box middle =
      Box::around({std::max(leftmost, viewer.camera.viewport().centre().x), box.centre().y},
                  {width, box.height()});
  const Box left{box.low + Vec2{px(20), 0.0}, {middle.low.x, box.high.y}};
  const Box right{{middle.high.x, box.low.y}, box.high - Vec2{px(16), 0.0}};

  const MatchState& match = run.frame.match;
  const bool is_narrow = right.width() < px(least_title_width);
  if (is_match) {
    show_scoreboard(
        run, middle,
        is_narrow && !match.ball_in_play ? describe_play(match) : describe(match.stage));
  } else {
    show_totals(run, middle);
  }
  if (left.width() > px(least_title_width)) {
    write_pair(left, viewer.feed.current_run()->scenario, {.font = Font::Title},
               viewer.feed.state().origin);
  }
  if (is_narrow) return;
  if (match.stage != Stage::Practice) show_play(match, right);
  if (!is_match) show_scale(viewer.camera, right);
}

}  // namespace omnipitch::viewer
