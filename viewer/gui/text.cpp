#include "omnipitch/viewer/gui/text.h"

#include <cfloat>

#include "omnipitch/viewer/gui/dear_imgui.h"

namespace omnipitch::viewer {
namespace {

constexpr std::size_t longest_text = 240;  // bytes
constexpr std::string_view ellipsis = "...";

std::string as_one_line(std::string_view text) {
  std::string line(text.substr(0, longest_text));
  std::ranges::replace_if(line, [](unsigned char letter) { return letter < ' '; }, ' ');
  return line;
}

/// Shortens the line to `room` pixels, and returns its width.
double fit(std::string& line, ImFont& font, double room) {
  const auto measure = [&](std::string_view part, double most, const char** rest = nullptr) {
    return font
        .CalcTextSizeA(font.FontSize, to_imgui(most), 0, part.data(), part.data() + part.size(),
                       rest)
        .x;
  };
  const double width = measure(line, FLT_MAX);
  if (width <= room + 1) return width;

  const char* rest = nullptr;
  measure(line, room - measure(ellipsis, FLT_MAX), &rest);
  line.resize(std::min<std::size_t>(line.size(), rest - line.data()));
  if (!line.empty()) line += ellipsis;
  return measure(line, FLT_MAX);
}

double share_before_anchor(Align align) {
  if (align == Align::Centre) return 0.5;
  return align == Align::Right ? 1.0 : 0.0;
}

}  // namespace

double text_width(std::string_view text, Font font) {
  std::string line = as_one_line(text);
  return std::ceil(fit(line, Gui::current().font(font), unlimited));
}

std::string fitted_text(std::string_view text, Font font, double room) {
  std::string line = as_one_line(text);
  fit(line, Gui::current().font(font), room);
  return line;
}

double write(Vec2 anchor, std::string_view text, const TextStyle& style, double room) {
  ImFont& font = Gui::current().font(style.font);
  std::string line = as_one_line(text);
  const double width = fit(line, font, room);
  const Vec2 corner{std::round(anchor.x - width * share_before_anchor(style.align)),
                    std::floor(anchor.y - font.FontSize / 2)};
  ImGui::GetWindowDrawList()->AddText(&font, font.FontSize, to_imgui(corner),
                                      to_imgui(style.colour), line.data(),
                                      line.data() + line.size());
  return std::ceil(width);
}

double write(const Box& box, std::string_view text, const TextStyle& style) {
  const Vec2 anchor = box.left_middle() + Vec2{box.width() * share_before_anchor(style.align), 0.0};
  return write(anchor, text, style, box.width());
}

}  // namespace omnipitch::viewer
