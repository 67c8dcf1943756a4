#include "omnipitch/bridge/tools/sheet.h"

#include <algorithm>

#include <fmt/core.h>

#include "omnipitch/bridge/tools/pdf.h"
#include "omnipitch/bridge/vision/floor_tags.h"
#include "omnipitch/bridge/vision/opencv/solvers.h"
#include "omnipitch/core/text.h"

namespace omnipitch::bridge {
namespace {

using Polygon = std::vector<Vec2>;

constexpr Vec2 a4_paper{0.21, 0.297};  // m; what is drawn on it also fits US Letter
constexpr double widest_on_a4 = 0.2;   // m
constexpr Rgb black_toner{0, 0, 0};
constexpr Rgb bare_paper{255, 255, 255};

Polygon box_around(Vec2 centre, Vec2 size) {
  const auto [x, y] = size / 2;
  return {centre + Vec2{-x, -y}, centre + Vec2{x, -y}, centre + Vec2{x, y}, centre + Vec2{-x, y}};
}

/// In the marker's frame.
Polygon outline_of(const Patch& patch) {
  if (patch.size != Vec2{}) return box_around(patch.centre, patch.size);
  constexpr int sides = 180;
  const double sweep = patch.half == Vec2{} ? 2 * pi : pi;
  Polygon outline;
  for (int i = 0; i <= sides; ++i)
    outline.push_back(patch.centre +
                      direction(angle_of(patch.half) + sweep * (1.0 * i / sides - 0.5)) *
                          patch.radius);
  return outline;
}

/// With the marker's front towards the top of the page.
void print_patch(Pdf& pdf, const Patch& patch, Rgb ink) {
  const auto fill = [&](std::vector<Polygon> polygons, Rgb colour) {
    for (Polygon& polygon : polygons) std::ranges::transform(polygon, polygon.begin(), left_of);
    if (!polygons.empty()) pdf.fill_polygons(polygons, colour);
  };
  fill({outline_of(patch)}, ink);
  std::vector<Polygon> white;
  const int cells = patch.cells_across();
  for (int row = 0; row < cells; ++row) {
    for (int column = 0; column < cells; ++column) {
      if (!patch.white_cells[row * cells + column]) continue;
      const Vec2 cell = patch.size / cells;
      white.push_back(
          box_around(patch.centre + patch.size / 2 - Vec2{row + 0.5, column + 0.5} * cell.x, cell));
    }
  }
  fill(white, bare_paper);
}

void start_page(Pdf& pdf, Vec2 paper, const std::string& title) {
  constexpr double ruler = 0.1;  // m
  pdf.add_page(paper);
  const Vec2 corner = paper / 2 - Vec2{0.015, 0.017};
  pdf.write_text({-corner.x, corner.y}, title);
  pdf.fill_polygons({box_around({ruler / 2 - corner.x, 0.001 - corner.y}, {ruler, 0.001})},
                    black_toner);
  pdf.write_text({ruler + 0.003 - corner.x, -corner.y}, "Print at 100%: this line is 100 mm.");
}

void print_board(Pdf& pdf) {
  start_page(pdf, a4_paper,
             "Chessboard for 'omnipitch calibrate --board'. Glue it to something flat.");
  std::vector<Polygon> squares;
  for (int row = 0; row <= board_rows; ++row) {
    for (int column = row % 2; column <= board_columns; column += 2) {
      squares.push_back(
          box_around(Vec2{row - board_rows / 2.0, column - board_columns / 2.0} * board_square,
                     {board_square, board_square}));
    }
  }
  pdf.fill_polygons(squares, black_toner);
}

void print_marker(Pdf& pdf, const Marker& marker, const ColourConfig& colours) {
  // The league's discs are on a black top, which a rehearsal draws as the hull.
  if (marker.league_id) print_patch(pdf, {.radius = marker.radius}, black_toner);
  const std::vector<NamedColour> standard = standard_colours();
  for (const Patch& patch : marker.patches) {
    if (patch.colour == paper_white) continue;
    // A learnt colour is how the camera sees the ink, and not the ink.
    print_patch(pdf, patch,
                patch.colour == paper_black      ? black_toner
                : patch.colour < standard.size() ? standard[patch.colour].rgb
                                                 : colours.rgb_of(patch.colour));
  }
}

}  // namespace

std::string sheet_pdf(std::span<const Target> targets, const ColourConfig& colours,
                      const Notifier& warn) {
  Pdf pdf;
  for (const auto& [top, signs] : floor_tags) {
    start_page(pdf, a4_paper,
               fmt::format("Floor tag {}: lay its middle on the rectangle's corner at {}x, {}y.",
                           *top.number, signs.x > 0 ? '+' : '-', signs.y > 0 ? '+' : '-'));
    print_marker(pdf, tag_marker(top), colours);
    // Ticks that point at the middle, to measure to.
    pdf.fill_polygons(
        {box_around({0.0, 0.11}, {0.0005, 0.012}), box_around({0.0, -0.11}, {0.0005, 0.012}),
         box_around({0.098, 0.0}, {0.004, 0.0005}), box_around({-0.098, 0.0}, {0.004, 0.0005})},
        black_toner);
  }
  print_board(pdf);
  for (const auto& [name, marker, height] : targets) {
    if (marker.role == MarkerRole::Ball) continue;
    const Patch& ground = marker.patches.front();
    const double width = ground.size != Vec2{} ? ground.size.x : 2 * marker.radius;
    if (width > widest_on_a4) warn("the marker of " + quote(name) + " needs larger paper than A4");
    const char* hint = marker.role == MarkerRole::GoalMark ? ""
                       : ground.colour == paper_white
                           ? " Its front is up. Leave a white margin of one cell."
                           : " Its front is up.";
    start_page(pdf, a4_paper * std::max(1.0, width / widest_on_a4),
               fmt::format("Marker of {}.{}", name, hint));
    print_marker(pdf, marker, colours);
  }
  return pdf.bytes();
}

}  // namespace omnipitch::bridge
