#include "omnipitch/viewer/gui/gui.h"

#include <cfloat>
#include <fstream>
#include <span>

#include "omnipitch/viewer/common/palette.h"
#include "omnipitch/viewer/gui/dear_imgui.h"

namespace omnipitch::viewer {
namespace {

struct FontFamily {
  const char* regular;
  const char* bold;
};

/// The first that is installed is used; with none, Dear ImGui's own.
constexpr std::array font_families{
    FontFamily{"/usr/share/fonts/truetype/roboto/unhinted/RobotoTTF/Roboto-Regular.ttf",
               "/usr/share/fonts/truetype/roboto/unhinted/RobotoTTF/Roboto-Medium.ttf"},
    FontFamily{"/usr/share/fonts/truetype/liberation/LiberationSans-Regular.ttf",
               "/usr/share/fonts/truetype/liberation/LiberationSans-Bold.ttf"},
    FontFamily{"/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf",
               "/usr/share/fonts/truetype/dejavu/DejaVuSans-Bold.ttf"},
};

// Pairs of first and last code points: Latin, Greek, Cyrillic and punctuation.
constexpr std::array<ImWchar, 9> letters{0x20,  0x17f,  0x391,  0x3c9, 0x401,
                                         0x45f, 0x2013, 0x2026, 0};
constexpr std::array<ImWchar, 3> plain_letters{' ', '~', 0};
constexpr std::array<ImWchar, 3> digits_only{'0', '?', 0};

struct FontSpec {
  double height;  // points
  bool is_bold;
  const ImWchar* glyphs;
};

/// In the order of `Font`.
constexpr std::array font_specs{
    FontSpec{.height = 13, .is_bold = true, .glyphs = letters.data()},
    FontSpec{.height = 14, .is_bold = false, .glyphs = letters.data()},
    FontSpec{.height = 16, .is_bold = false, .glyphs = letters.data()},
    FontSpec{.height = 16, .is_bold = true, .glyphs = letters.data()},
    FontSpec{.height = 21, .is_bold = true, .glyphs = letters.data()},
    FontSpec{.height = 34, .is_bold = true, .glyphs = plain_letters.data()},
};
constexpr std::array digit_heights{10.0, 13.0, 17.0, 23.0, 32.0, 48.0, 96.0};  // pixels

FontFamily find_font_family() {
  for (const FontFamily& family : font_families) {
    if (std::ifstream(family.regular) && std::ifstream(family.bold)) return family;
  }
  return {};
}

ImFont* add_font(const char* file, double height, const ImWchar* glyphs, int oversampling) {
  ImFontConfig config;
  config.SizePixels = to_imgui(height);
  config.GlyphRanges = glyphs;
  config.OversampleH = 2;
  config.OversampleV = oversampling;
  config.RasterizerMultiply = 1.15F;  // light letters on a dark background look thin without it
  ImFontAtlas& fonts = *ImGui::GetIO().Fonts;
  if (file == nullptr) return fonts.AddFontDefault(&config);
  return fonts.AddFontFromFileTTF(file, config.SizePixels, &config);
}

void set_style(double scale) {
  ImGuiStyle& style = ImGui::GetStyle();
  style.WindowPadding = style.ItemSpacing = style.FramePadding = {0, 0};
  style.ItemInnerSpacing = {to_imgui(std::round(8 * scale)), 0};
  style.FrameRounding = to_imgui(std::round(6 * scale));
  style.WindowMinSize = {1, 1};
  style.WindowBorderSize = style.ChildBorderSize = style.PopupBorderSize = 0;
  style.ScrollbarSize = to_imgui(std::round(10 * scale));
  style.ScrollbarRounding = style.ScrollbarSize;
  style.GrabMinSize = 2 * style.ScrollbarSize;
  style.AntiAliasedLinesUseTex = false;  // which would round their widths to whole pixels

  const auto set = [&](ImGuiCol part, Colour colour) {
    style.Colors[part] = ImGui::ColorConvertU32ToFloat4(to_imgui(colour));
  };
  set(ImGuiCol_Text, palette::text);
  set(ImGuiCol_Header, palette::raised);  // a selected row
  for (const ImGuiCol part : {ImGuiCol_PopupBg, ImGuiCol_FrameBg, ImGuiCol_ButtonHovered,
                              ImGuiCol_HeaderHovered, ImGuiCol_HeaderActive}) {
    set(part, palette::hovered);
  }
  for (const ImGuiCol part :
       {ImGuiCol_ButtonActive, ImGuiCol_FrameBgHovered, ImGuiCol_FrameBgActive})
    set(part, mixed(palette::hovered, palette::faint, 0.4));
  set(ImGuiCol_ScrollbarBg, faded(palette::panel, 0));
  set(ImGuiCol_ScrollbarGrab, palette::hovered);
  set(ImGuiCol_ScrollbarGrabHovered, palette::faint);
  set(ImGuiCol_ScrollbarGrabActive, palette::muted);
}

void forward_to_imgui(const Mouse& mouse) {
  ImGuiIO& io = ImGui::GetIO();
  const ImVec2 position = mouse.position ? to_imgui(*mouse.position) : ImVec2(-FLT_MAX, -FLT_MAX);
  const std::array buttons{mouse.left, mouse.right, mouse.middle};
#if IMGUI_VERSION_NUM >= 18700
  io.ConfigInputTrickleEventQueue = false;
  io.AddMousePosEvent(position.x, position.y);
  for (int button = 0; button < std::ssize(buttons); ++button) {
    io.AddMouseButtonEvent(button, buttons[button]);
  }
  io.AddMouseWheelEvent(0, to_imgui(mouse.wheel));
#else
  io.MousePos = position;
  std::ranges::copy(buttons, io.MouseDown);
  io.MouseWheel = to_imgui(mouse.wheel);
#endif
}

}  // namespace

Gui::Gui(double scale) : scale_(scale), context_(ImGui::CreateContext()) {
  ImGui::SetCurrentContext(context_);
  ImGuiIO& io = ImGui::GetIO();
  io.UserData = this;
  io.IniFilename = nullptr;
  io.BackendFlags |= ImGuiBackendFlags_RendererHasVtxOffset;  // for more than 65,536 vertices
  set_style(scale);
  load_fonts();
}

Gui::~Gui() { ImGui::DestroyContext(context_); }

void Gui::load_fonts() {
  const FontFamily family = find_font_family();
  for (const auto& [height, is_bold, glyphs] : font_specs) {
    fonts_.push_back(
        add_font(is_bold ? family.bold : family.regular, std::round(height * scale_), glyphs, 1));
  }
  for (const double height : digit_heights) {
    digits_.push_back(add_font(family.bold, height, digits_only.data(), 2));
  }
  unsigned char* alpha = nullptr;
  ImGui::GetIO().Fonts->GetTexDataAsAlpha8(&alpha, &atlas_.width, &atlas_.height);
  atlas_.alpha = alpha;
}

void Gui::begin_frame(Vec2 size, const Mouse& mouse, double seconds) {
  constexpr double shortest_frame = 1e-4;  // s; Dear ImGui insists that time passes
  ImGui::SetCurrentContext(context_);
  ImGui::GetIO().DisplaySize = to_imgui(size);
  ImGui::GetIO().DeltaTime = to_imgui(std::max(seconds, shortest_frame));
  forward_to_imgui(mouse);
  ImGui::NewFrame();
}

const ImDrawData& Gui::end_frame() {
  ImGui::SetCurrentContext(context_);
  ImGui::Render();
  return *ImGui::GetDrawData();
}

ImFont& Gui::digits(double height) const {
  const auto is_enough = [&](const ImFont* font) { return font->FontSize >= height; };
  return **std::find_if(digits_.begin(), digits_.end() - 1, is_enough);
}

const Gui& Gui::current() { return *static_cast<const Gui*>(ImGui::GetIO().UserData); }

}  // namespace omnipitch::viewer
