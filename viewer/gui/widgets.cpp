#include "omnipitch/viewer/gui/widgets.h"

#include "omnipitch/viewer/gui/dear_imgui.h"

namespace omnipitch::viewer {
namespace {

// In points.
constexpr double panel_margin = 16;
constexpr double icon_radius = 6;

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

/// Puts the next Dear ImGui widget at the top left of a box, and leaves the panel's rows as they
/// are.
class WidgetPlacement {
 public:
  explicit WidgetPlacement(const Box& box, Font font = Font::Body)
      : cursor_(ImGui::GetCursorScreenPos()) {
    ImGui::SetCursorScreenPos(to_imgui(whole_pixels(box.low)));
    ImGui::PushFont(&Gui::current().font(font));
  }
  ~WidgetPlacement() {
    ImGui::PopFont();
    ImGui::SetCursorScreenPos(cursor_);
    ImGui::Dummy({0, 0});
  }
  WidgetPlacement(const WidgetPlacement&) = delete;
  WidgetPlacement& operator=(const WidgetPlacement&) = delete;

 private:
  ImVec2 cursor_;
};

/// At least a pixel, since to Dear ImGui 0 or less asks for an automatic size.
ImVec2 widget_size(const Box& box) {
  const Vec2 size = whole_pixels(box.high) - whole_pixels(box.low);
  return to_imgui(Vec2{std::max(1.0, size.x), std::max(1.0, size.y)});
}

/// Dear ImGui hides a label from "##" on, and a name may contain that.
std::string literal_label(std::string label) {
  for (std::size_t at = label.find("##"); at != std::string::npos; at = label.find("##", at))
    label.insert(at + 1, " ");
  return label;
}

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
  const WidgetPlacement placement(box);
  const bool clicked = ImGui::InvisibleButton(id, widget_size(box));
  return {.hovered = ImGui::IsItemHovered(),
          .held = ImGui::IsItemActive(),
          .clicked = clicked,
          .pointer = from_imgui(ImGui::GetMousePos())};
}

void tooltip(std::string_view text) {
  // Above or below the pointer, so that it covers no neighbour in a bar. The pivot moves with the
  // pointer, which keeps it on the screen.
  const Vec2 pointer = from_imgui(ImGui::GetMousePos());
  const Vec2 screen = from_imgui(ImGui::GetIO().DisplaySize);
  const bool is_above = pointer.y > screen.y / 2;
  ImGui::SetNextWindowPos(to_imgui(pointer + Vec2{0.0, px(is_above ? -24 : 24)}), ImGuiCond_Always,
                          to_imgui(Vec2{pointer.x / screen.x, is_above ? 1.0 : 0.0}));
  ImGui::PushFont(&Gui::current().font(Font::Small));
  ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, to_imgui(Vec2{px(10), px(6)}));
  ImGui::PushStyleVar(ImGuiStyleVar_WindowRounding, ImGui::GetStyle().FrameRounding);
  ImGui::SetTooltip("%s", fitted_text(text, Font::Small, unlimited).c_str());
  ImGui::PopStyleVar(2);
  ImGui::PopFont();
}

bool icon_button(Icon icon, const Box& box, std::string_view explanation, bool enabled) {
  const WidgetPlacement placement(box);
  // A button that turns from one icon to another under the pointer stays the same button.
  ImGui::PushID(static_cast<int>(icon == Icon::Pause ? Icon::Play : icon));
  ImGui::PushStyleColor(ImGuiCol_Button, IM_COL32_BLACK_TRANS);
  ImGui::BeginDisabled(!enabled);
  const bool clicked = ImGui::Button("##icon", widget_size(box));
  ImGui::EndDisabled();
  ImGui::PopStyleColor();
  ImGui::PopID();

  if (ImGui::IsItemHovered(ImGuiHoveredFlags_AllowWhenDisabled)) tooltip(explanation);
  const Colour colour = enabled ? palette::text : palette::faint;
  draw_icon(icon, {.centre = whole_pixels(box.centre()), .colour = colour});
  return clicked;
}

bool text_button(const char* label, const Box& box, bool is_on) {
  const WidgetPlacement placement(box, Font::Small);
  const double tint = is_on ? 0.16 : 0.0;
  ImGui::PushStyleColor(ImGuiCol_Button, to_imgui(mixed(palette::raised, palette::accent, tint)));
  ImGui::PushStyleColor(ImGuiCol_ButtonHovered,
                        to_imgui(mixed(palette::hovered, palette::accent, tint)));
  ImGui::PushStyleColor(ImGuiCol_Text, to_imgui(is_on ? palette::accent : palette::muted));
  const bool clicked = ImGui::Button(label, widget_size(box));
  ImGui::PopStyleColor(3);
  return clicked;
}

bool selectable(const Box& row, bool is_selected) {
  const Box box = row.grown(px(6), 0);
  const WidgetPlacement placement(box);
  return ImGui::Selectable("##row", is_selected, ImGuiSelectableFlags_None, widget_size(box));
}

void checkbox(const Box& row, std::string_view label, bool& is_on, Colour colour) {
  const double side = Gui::current().font(Font::Body).FontSize;
  const WidgetPlacement placement(Box::around(row.centre(), {row.width(), side}));
  const double room = row.width() - side - ImGui::GetStyle().ItemInnerSpacing.x;
  ImGui::PushStyleVar(ImGuiStyleVar_FrameRounding, to_imgui(px(3)));
  ImGui::PushStyleColor(ImGuiCol_CheckMark, to_imgui(colour));
  ImGui::PushStyleColor(ImGuiCol_Text, to_imgui(is_on ? palette::text : palette::muted));
  ImGui::Checkbox(literal_label(fitted_text(label, Font::Body, room)).c_str(), &is_on);
  ImGui::PopStyleColor(2);
  ImGui::PopStyleVar();
}

Box next_row(double height) {
  const Vec2 corner = from_imgui(ImGui::GetCursorScreenPos());
  ImGui::Dummy({0, to_imgui(height)});
  return Box{corner, corner + Vec2{ImGui::GetWindowWidth(), height}}.grown(-px(panel_margin), 0);
}

void list_rows(const char* id, std::size_t count, double height,
               const std::function<void(std::size_t, const Box&)>& draw) {
  ImGui::PushID(id);
  ImGuiListClipper clipper;
  clipper.Begin(static_cast<int>(count), to_imgui(height));
  while (clipper.Step()) {
    for (int row = clipper.DisplayStart; row < clipper.DisplayEnd; ++row) {
      ImGui::PushID(row);
      draw(row, next_row(height));
      ImGui::PopID();
    }
  }
  ImGui::PopID();
}

}  // namespace omnipitch::viewer
