#include "omnipitch/server/experiments/compare/plot.h"

#include <array>

#include <fmt/core.h>

#include "omnipitch/server/experiments/compare/field_plot.h"

namespace omnipitch {
namespace {

// Okabe and Ito's colours, which most people with colour blindness can tell apart.
constexpr std::array run_colours{rgb(0x0072b2), rgb(0xe69f00), rgb(0x009e73), rgb(0xcc79a7),
                                 rgb(0x56b4e9), rgb(0xd55e00), rgb(0x6a4c93), rgb(0x8c8c00)};

// The layout, in pixels.
constexpr double page_margin = 20.0;
constexpr double title_height = 44.0;
constexpr double row_height = 22.0;
constexpr double large_field = 760.0;
constexpr double small_field = 440.0;

Colour colour_of(std::size_t run) { return run_colours[run % run_colours.size()]; }

/// "4.20 s, 8.13 m" or "15 of 16 arrived, 2 collisions"
std::string outcome_text(const TrialResult& trial) {
  if (!trial.refusal.empty()) return "refused";
  std::size_t arrivals = 0;
  std::uint32_t collisions = 0;
  for (const RobotOutcome& outcome : trial.outcomes) {
    arrivals += outcome.arrived_at ? 1 : 0;
    collisions += outcome.collisions;
  }
  const RobotOutcome& first = trial.outcomes.front();
  std::string words = "did not arrive";
  if (trial.outcomes.size() > 1) {
    words = fmt::format("{} of {} arrived", arrivals, trial.outcomes.size());
  } else if (first.arrived_at) {
    words = fmt::format("{:.2f} s, {:.2f} m", *first.arrived_at, first.path_length);
  }
  if (collisions == 0) return words;
  return fmt::format("{}, {} collision{}", words, collisions, collisions == 1 ? "" : "s");
}

/// A page with its title above `content` pixels of room, and the key below.
Svg start_page(const std::string& title, const Pitch& pitch, const PlotView& view, Vec2 content,
               std::string_view bodies) {
  const Vec2 size{std::max(content.x, large_field) + 2 * page_margin,
                  title_height + content.y + row_height + page_margin / 2};
  Svg svg(size, title);
  svg.text({page_margin, title_height - 14}, title,
           {.colour = dark_grey, .size = 17, .bold = true});
  const std::string grid =
      has_goals(pitch) ? "" : fmt::format("Grid: {:g} m. ", grid_spacing(1 / view.scale()));
  svg.text({page_margin, size.y - 14},
           fmt::format("{}Dots: each second. Ring: goal. Dashes: target. Cross: "
                       "collision. Bodies: {}.",
                       grid, bodies),
           {.colour = mid_grey, .size = 11.5});
  return svg;
}

/// One row of `width` pixels: a swatch, the planner and how it fared.
void draw_label(Svg& svg, Vec2 corner, double width, const PlottedRun& run, Colour colour) {
  const Vec2 baseline = corner + Vec2{0.0, 15.0};
  const bool failed = !std::ranges::all_of(run.trial.outcomes, &RobotOutcome::succeeded);
  svg.line(baseline + Vec2{2.0, -4.0}, baseline + Vec2{18.0, -4.0}, {.stroke = colour, .width = 4});
  svg.text(baseline + Vec2{27.0, 0.0}, run.planner, {.colour = dark_grey, .bold = true});
  svg.text(baseline + Vec2{width, 0.0}, outcome_text(run.trial),
           {.colour = failed ? alarm_red : mid_grey, .anchor = TextAnchor::End});
}

}  // namespace

std::string plot_together(const std::string& title, const Scenario& scenario,
                          std::span<const PlottedRun> runs) {
  constexpr std::size_t columns = 2;
  const std::size_t rows = (runs.size() + columns - 1) / columns;
  const PlotView view = view_of(scenario, runs, large_field);
  const Vec2 field = view.pixels();
  const double legend_height = static_cast<double>(rows) * row_height + page_margin / 2;
  Svg svg = start_page(title, scenario.world.pitch, view, field + Vec2{0.0, legend_height},
                       "at the start");
  {
    FieldPlot plot(svg, scenario, tasks_of(scenario, runs), view, {page_margin, title_height});
    const auto longest = std::ranges::max_element(runs, {}, [](const PlottedRun& run) {
      return run.trial.refusal.empty() ? run.tracks.samples.size() : 0;
    });
    if (longest->trial.refusal.empty()) {
      const Tracks::Sample& start = longest->tracks.samples.front();
      plot.draw_others(longest->tracks, start);
      for (std::size_t i = 0; i < runs.size(); ++i) {
        if (runs[i].trial.refusal.empty()) plot.draw_robots(runs[i], start, colour_of(i));
      }
    }
  }

  constexpr double label_width = large_field / columns - page_margin;
  for (std::size_t i = 0; i < runs.size(); ++i) {
    const std::size_t row = i % rows;
    const Vec2 corner{
        page_margin + (i < rows ? 0.0 : large_field - label_width),
        title_height + field.y + page_margin / 2 + static_cast<double>(row) * row_height};
    draw_label(svg, corner, label_width, runs[i], colour_of(i));
  }
  return svg.document();
}

std::string plot_apart(const std::string& title, const Scenario& scenario,
                       std::span<const PlottedRun> runs) {
  constexpr std::size_t most_in_two_columns = 4;
  const std::size_t columns =
      std::min<std::size_t>(runs.size(), runs.size() > most_in_two_columns ? 3 : 2);
  const std::size_t rows = (runs.size() + columns - 1) / columns;
  const double room = columns == 1 ? large_field : small_field;
  const PlotView view = view_of(scenario, runs, room);
  const Vec2 field = view.pixels();
  const Vec2 cell{room + page_margin, row_height + field.y + page_margin / 2};
  const auto offset = [&](std::size_t column, std::size_t row) {
    return Vec2{cell.x * static_cast<double>(column), cell.y * static_cast<double>(row)};
  };

  Svg svg = start_page(title, scenario.world.pitch, view,
                       offset(columns, rows) - Vec2{page_margin, 0.0}, "at the closest approach");
  for (std::size_t i = 0; i < runs.size(); ++i) {
    const PlottedRun& run = runs[i];
    const Vec2 corner = Vec2{page_margin, title_height} + offset(i % columns, i / columns);
    draw_label(svg, corner, room, run, colour_of(i));
    FieldPlot plot(svg, scenario, tasks_of(scenario, runs), view, corner + Vec2{0.0, row_height});
    if (!run.trial.refusal.empty()) continue;
    plot.draw_others(run.tracks, run.tracks.closest_approach);
    plot.draw_robots(run, run.tracks.closest_approach, colour_of(i));
  }
  return svg.document();
}

}  // namespace omnipitch
