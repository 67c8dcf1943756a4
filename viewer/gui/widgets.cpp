#include "omnipitch/viewer/gui/widgets.h"

#include "omnipitch/viewer/gui/dear_imgui.h"

namespace omnipitch::viewer {
namespace {

// In points.
constexpr double corner_radius = 6;
constexpr double panel_margin = 16;
constexpr double icon_radius = 6;
constexpr double tick_box_side = 14;

/// Draws within a square from -1 to 1, with y downwards.
struct IconPainter {
  Vec2 centre;
  Colour colour;

  [[nodiscard]] Vec2 at(Vec2 point) const { return centre + point * px(icon_radius); }

  void stroke(std::initializer_list<Vec2> points) const {
    ImDrawList& list = *ImGui::GetWindowDrawList();
    for (const Vec2 point : points) list.PathLineTo(to_imgui(at(point)));
    list.PathStroke(to_imgui(colour), 0, to_imgui(px(2)));
  }
  void bar(double x) const { stroke({{x, -1}, {x, 1}}); }
  void arrowhead(double base, double tip) const {
    const double turn = tip > base ? 1 : -1;  // the corners must run clockwise
    ImGui::GetWindowDrawList()->AddTriangleFilled(to_imgui(at({base, -turn})),
                                                  to_imgui(at({tip, 0})),
                                                  to_imgui(at({base, turn})), to_imgui(colour));
  }
  void loop() const {
    ImDrawList& list = *ImGui::GetWindowDrawList();
    list.PathArcTo(to_imgui(centre), to_imgui(px(icon_radius)), to_imgui(-0.85 * pi),
                   to_imgui(0.85 * pi));
    list.PathStroke(to_imgui(colour), 0, to_imgui(px(2)));
    stroke({{-1, -1.17}, {-1, -0.33}, {-0.17, -0.33}});
  }
};

void draw_icon(Icon icon, const IconPainter& icon_painter) {
  switch (icon) {
    case Icon::Play: icon_painter.arrowhead(-0.67, 1.1); break;
    case Icon::Pause:
      for (const double x : {-0.67, -0.5, 0.5, 0.67}) icon_painter.bar(x);
      break;
    case Icon::StepBack:
      icon_painter.arrowhead(0.83, -0.5);
      icon_painter.bar(-0.83);
      break;
    case Icon::StepOn:
      icon_painter.arrowhead(-0.83, 0.5);
      icon_painter.bar(0.83);
      break;
    case Icon::Restart: icon_painter.loop(); break;
    case Icon::Plus: icon_painter.stroke({{0, -0.83}, {0, 0.83}}); [[fallthrough]];
    case Icon::Minus: icon_painter.stroke({{-0.83, 0}, {0.83, 0}}); break;
    case Icon::Close:
      for (const double y : {-0.7, 0.7}) icon_painter.stroke({{-0.7, y}, {0.7, -y}});
      break;
    case Icon::Panel:
      outline({icon_painter.at({-1.33, -1.17}), icon_painter.at({1.33, 1.17})}, icon_painter.colour,
              px(2));
      fill({icon_painter.at({0.33, -1}), icon_painter.at({1.17, 1})}, icon_painter.colour);
      break;
  }
}

Vec2 whole_pixels(Vec2 point) { return {std::round(point.x), std::round(point.y)}; }

}  // namespace

Panel::Panel(const char* id, const Box& box, Colour background, Kind kind) {
  ImGuiWindowFlags flags = ImGuiWindowFlags_NoTitleBar | ImGuiWindowFlags_NoResize |
                           ImGuiWindowFlags_NoMove | ImGuiWindowFlags_NoNav;
  if (kind == Kind::Fixed)
    flags |= ImGuiWindowFlags_NoScrollbar | ImGuiWindowFlags_NoScrollWithMouse;
  if (kind != Kind::Floating) flags |= ImGuiWindowFlags_NoBringToFrontOnFocus;
  ImGui::SetNextWindowPos(to_imgui(box.low));
  ImGui::SetNextWindowSize(to_imgui(Vec2{std::max(1.0, box.width()), std::max(1.0, box.height())}));
  ImGui::PushStyleColor(ImGuiCol_WindowBg, to_imgui(background));
  ImGui::Begin(id, nullptr, flags);
  ImGui::PopStyleColor();
}

Panel::~Panel() { ImGui::End(); }

void fill(const Box& box, Colour colour, double rounding) {
  ImGui::GetWindowDrawList()->AddRectFilled(to_imgui(whole_pixels(box.low)),
                                            to_imgui(whole_pixels(box.high)), to_imgui(colour),
                                            to_imgui(rounding));
}

void fill_disc(Vec2 centre, double radius, Colour colour) {
  ImGui::GetWindowDrawList()->AddCircleFilled(to_imgui(centre), to_imgui(radius), to_imgui(colour));
}

void outline(const Box& box, Colour colour, double rounding) {
  ImGui::GetWindowDrawList()->AddRect(to_imgui(whole_pixels(box.low)),
                                      to_imgui(whole_pixels(box.high)), to_imgui(colour),
                                      to_imgui(rounding), 0, to_imgui(px(1)));
}

Box badge(Vec2 top, std::string_view text, Colour colour, double room) {
  const double padding = px(14);
  const Vec2 size{std::min(room, text_width(text, Font::Body) + 2 * padding), px(30)};
  const Box box = Box::around(top + Vec2{0.0, size.y / 2}, size);
  fill(box, faded(palette::panel, 0.94), size.y / 2);
  outline(box, faded(colour, 0.35), size.y / 2);
  write(box.grown(-padding, 0), text, {.colour = colour, .align = Align::Centre});
  return box;
}

MouseArea mouse_area(const char* id, const Box& box) {
  if (box.width() < 1 || box.height() < 1) return {};
  const ImVec2 cursor = ImGui::GetCursorScreenPos();
  ImGui::SetCursorScreenPos(to_imgui(box.low));
  const bool clicked = ImGui::InvisibleButton(id, to_imgui(box.size()));
  const MouseArea area{.hovered = ImGui::IsItemHovered(),
                       .held = ImGui::IsItemActive(),
                       .clicked = clicked,
                       .pointer = from_imgui(ImGui::GetMousePos())};
  ImGui::SetCursorScreenPos(cursor);
  ImGui::Dummy({0, 0});
  return area;
}

void hint(const Box& box, std::string_view text) {
  const Box screen{.high = from_imgui(ImGui::GetIO().DisplaySize)};
  const Vec2 size{text_width(text, Font::Small) + px(20), px(26)};
  const double side = box.centre().y > screen.centre().y ? -1 : 1;
  const Vec2 wanted = box.centre() + Vec2{0.0, side * (box.height() / 2 + size.y / 2 + px(6))};
  const Box ground = Box::around(screen.grown(-size.x / 2 - px(4), 0).nearest_to(wanted), size);

  ImGui::SetNextWindowPos(to_imgui(ground.low));
  ImGui::SetNextWindowSize(to_imgui(size));
  ImGui::SetNextWindowBgAlpha(0);
  ImGui::PushStyleVar(ImGuiStyleVar_PopupBorderSize, 0);
  ImGui::BeginTooltip();
  fill(ground, palette::hovered, px(corner_radius));
  write(ground, text, {.font = Font::Small, .align = Align::Centre});
  ImGui::EndTooltip();
  ImGui::PopStyleVar();
}

bool icon_button(Icon icon, const Box& box, std::string_view explanation, bool enabled) {
  // A button that turns from one icon to another under the pointer stays the same button.
  ImGui::PushID(static_cast<int>(icon == Icon::Pause ? Icon::Play : icon));
  const MouseArea area = mouse_area("icon", box);
  ImGui::PopID();
  if (area.hovered && enabled) fill(box, palette::hovered, px(corner_radius));
  if (area.hovered) hint(box, explanation);
  const Colour colour = enabled ? palette::text : palette::faint;
  draw_icon(icon, {.centre = whole_pixels(box.centre()), .colour = colour});
  return area.clicked && enabled;
}

bool text_button(const char* label, const Box& box, bool is_on) {
  const MouseArea area = mouse_area(label, box);
  const Colour ground = area.hovered ? palette::hovered : palette::raised;
  fill(box, is_on ? mixed(ground, palette::accent, 0.16) : ground, px(corner_radius));
  write(box, label,
        {.font = Font::Small,
         .colour = is_on ? palette::accent : palette::muted,
         .align = Align::Centre});
  return area.clicked;
}

bool list_row(const Box& box, bool is_chosen) {
  const Box ground = box.grown(px(6), 0);
  const MouseArea area = mouse_area("row", ground);
  if (area.hovered || is_chosen) {
    fill(ground, area.hovered ? palette::hovered : palette::raised, px(corner_radius));
  }
  return area.clicked;
}

void tick_box(Vec2 centre, bool is_on, Colour colour) {
  const Box box = Box::around(whole_pixels(centre), Vec2{2, 2} * px(tick_box_side / 2));
  if (is_on) {
    fill(box, colour, px(3));
    IconPainter{box.centre(), palette::panel}.stroke({{-0.65, 0}, {-0.17, 0.48}, {0.68, -0.5}});
  } else {
    outline(box, palette::faint, px(3));
  }
}

Box next_row(double height) {
  const Vec2 corner = from_imgui(ImGui::GetCursorScreenPos());
  ImGui::Dummy({0, to_imgui(height)});
  return Box{corner, corner + Vec2{ImGui::GetWindowWidth(), height}}.grown(-px(panel_margin), 0);
}

void rows(std::size_t count, double height,
          const std::function<void(std::size_t, const Box&)>& draw) {
  const Box all = next_row(height * static_cast<double>(count));
  const double hidden = ImGui::GetWindowPos().y - all.low.y;
  const auto row_at = [&](double y) {
    return static_cast<std::size_t>(std::clamp(y / height, 0.0, static_cast<double>(count)));
  };
  ImGui::PushID(
      static_cast<int>(all.low.y + ImGui::GetScrollY()));  // a panel may have several lists
  for (std::size_t row = row_at(hidden); row < row_at(hidden + ImGui::GetWindowHeight() + height);
       ++row) {
    const double top = all.low.y + height * static_cast<double>(row);
    ImGui::PushID(static_cast<int>(row));
    draw(row, {{all.low.x, top}, {all.high.x, top + height}});
    ImGui::PopID();
  }
  ImGui::PopID();
}

}  // namespace omnipitch::viewer
