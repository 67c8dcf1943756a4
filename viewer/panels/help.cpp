#include "omnipitch/viewer/panels/panels.h"

namespace omnipitch::viewer {
namespace {

// In points.
constexpr double column_width = 330;
constexpr double keys_width = 124;
constexpr double line_height = 27;
constexpr double title_height = 40;
constexpr double padding = 28;

void show_keys(Box box, std::string_view keys) {
  constexpr std::string_view separator = "  ";
  while (!keys.empty()) {
    const std::string_view key = keys.substr(0, keys.find(separator));
    keys.remove_prefix(std::min(keys.size(), key.size() + separator.size()));
    const Box cap =
        box.cut_left(std::max(px(22), text_width(key, Font::Caption) + px(12))).grown(0, -px(3));
    fill(cap, palette::hovered, px(4));
    write(cap, key, {.font = Font::Caption, .align = Align::Centre});
    box.cut_left(px(4));
  }
}

double height_of(const HelpSection& section) {
  return px(title_height) + px(line_height) * static_cast<double>(section.lines.size());
}

void show_section(Box box, const HelpSection& section) {
  write(box.cut_top(px(title_height)), section.title,
        {.font = Font::Strong, .colour = palette::accent});
  for (const auto& [keys, meaning] : section.lines) {
    Box line = box.cut_top(px(line_height));
    show_keys(line.cut_left(px(keys_width)), keys);
    write(line, meaning, {});
  }
}

}  // namespace

void show_help(ViewerState& viewer, const Box& screen) {
  const Panel panel("help", screen, faded(palette::backdrop, 0.72), Panel::Kind::Floating);

  // Each section goes into the column that is shortest so far.
  const double fitting = std::floor((screen.width() - 2 * px(padding)) / px(column_width));
  std::vector<double> heights(static_cast<std::size_t>(std::clamp(fitting, 1.0, 3.0)));
  std::vector<Vec2> places;
  for (const HelpSection& section : help_sections()) {
    const auto shortest = std::ranges::min_element(heights);
    places.push_back(
        {px(column_width) * static_cast<double>(shortest - heights.begin()), *shortest});
    *shortest += height_of(section) + px(10);
  }

  const Vec2 size{px(column_width) * static_cast<double>(heights.size()),
                  std::ranges::max(heights) + px(title_height)};
  const Box page = next_row(std::max(screen.height(), size.y + 2 * px(padding)));
  if (mouse_area("anywhere", page).clicked) viewer.shows_help = false;
  Box content = Box::around(page.centre(), size);
  const Box card = content.grown(px(padding), px(padding) / 2);
  fill(card, palette::panel, px(12));
  outline(card, palette::hovered, px(12));
  const Box title = content.cut_top(px(title_height));
  write(title, "Controls", {.font = Font::Title});
  write(title, "H or a click closes this",
        {.font = Font::Small, .colour = palette::faint, .align = Align::Right});
  for (std::size_t i = 0; i < places.size(); ++i) {
    const Vec2 corner = content.low + places[i];
    show_section({corner, corner + Vec2{px(column_width), height_of(help_sections()[i])}},
                 help_sections()[i]);
  }
}

}  // namespace omnipitch::viewer
