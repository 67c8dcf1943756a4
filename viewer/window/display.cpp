#include "omnipitch/viewer/window/display.h"

#include <stdexcept>

#include "omnipitch/core/text.h"
#include "omnipitch/viewer/gui/dear_imgui.h"
#include "omnipitch/viewer/gui/rasteriser.h"

namespace omnipitch::viewer {
namespace {

constexpr int least_width = 480;  // points
constexpr int least_height = 320;
constexpr double usual_refresh_rate = 60.0;  // Hz

[[noreturn]] void fail_to(const std::string& what) {
  throw std::runtime_error("cannot " + what + ": " + SDL_GetError());
}

std::string hint_of(const char* name) {
  const char* value = SDL_GetHint(name);
  return lower_case(value != nullptr ? value : "");
}

/// X11 counts in pixels whatever their size, so there the screen's density gives the scale.
double density_scale(int screen) {
  constexpr double usual_dpi = 96;
  constexpr double least_dense = 1.5;
  constexpr double most_dense = 3.0;
  float dpi = 0;
  const bool is_x11 = std::string_view(SDL_GetCurrentVideoDriver()) == "x11";
  if (!is_x11 || SDL_GetDisplayDPI(screen, nullptr, &dpi, nullptr) != 0) return 1.0;
  const double scale = std::round(4 * dpi / usual_dpi) / 4;
  return scale >= least_dense ? std::min(scale, most_dense) : 1.0;
}

/// Whether its OpenGL only emulates a card, which the viewer's own rasteriser does faster.
bool is_emulated() {
  constexpr unsigned gl_renderer = 0x1f01;
  if (SDL_GL_GetCurrentContext() == nullptr) return false;
  const auto describe =
      reinterpret_cast<const char* (*)(unsigned)>(SDL_GL_GetProcAddress("glGetString"));
  const char* name = describe != nullptr ? describe(gl_renderer) : nullptr;
  return name != nullptr && (std::string_view(name).starts_with("llvmpipe") ||
                             std::string_view(name).starts_with("softpipe"));
}

}  // namespace

Display::Library::Library() {
  SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
  SDL_SetHint(SDL_HINT_VIDEO_ALLOW_SCREENSAVER, "1");
  SDL_SetHint(SDL_HINT_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR, "0");
  SDL_SetHint(SDL_HINT_MOUSE_FOCUS_CLICKTHROUGH, "1");
  SDL_SetHint(SDL_HINT_FRAMEBUFFER_ACCELERATION, "0");

  // Without a display SDL falls back on drivers whose windows nobody can see.
  const std::string_view driver = SDL_Init(SDL_INIT_VIDEO) == 0 ? SDL_GetCurrentVideoDriver() : "";
  const bool is_headless =
      (driver == "offscreen" || driver == "dummy") && hint_of("SDL_VIDEODRIVER") != driver;
  if (driver.empty() || is_headless) {
    throw std::runtime_error(
        "there is no display to open a window on. Watch in a browser with 'omnipitch serve --web "
        "PORT' or 'omnipitch view --web PORT', or save a picture with 'omnipitch view --screenshot "
        "PNG'");
  }
  SDL_InitSubSystem(SDL_INIT_GAMECONTROLLER);  // keys and mouse do without it
}

Display::Display(const ScreenSize& size) : chosen_scale_(size.scale) {
  const double scale = chosen_scale_.value_or(density_scale(0));
  SDL_Rect room{.w = largest_image_side, .h = largest_image_side};
  SDL_GetDisplayUsableBounds(0, &room);
  const auto open = [&] {
    window_.reset(
        SDL_CreateWindow("omnipitch", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED,
                         std::min(room.w, static_cast<int>(size.width * scale)),
                         std::min(room.h, static_cast<int>(size.height * scale)),
                         SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI | SDL_WINDOW_HIDDEN));
    if (!window_) fail_to("open a window");
  };
  open();

  const std::string wanted = hint_of(SDL_HINT_RENDER_DRIVER);
  if (wanted != "software") {
    renderer_.reset(SDL_CreateRenderer(window_.get(), -1,
                                       SDL_RENDERER_ACCELERATED | SDL_RENDERER_PRESENTVSYNC));
    if (!renderer_ || (wanted.empty() && is_emulated())) {
      renderer_.reset();
      open();  // the first was made for OpenGL
    }
  }
  SDL_SetWindowMinimumSize(window_.get(), least_width, least_height);
  SDL_ShowWindow(window_.get());
  SDL_StopTextInput();  // or an input method would take the keys
}

Vec2 Display::pixel_size() const {
  int width = 0;
  int height = 0;
  if (renderer_) {
    SDL_GetRendererOutputSize(renderer_.get(), &width, &height);
  } else {
    SDL_GetWindowSize(window_.get(), &width, &height);
  }
  return {std::max<double>(1, width), std::max<double>(1, height)};
}

double Display::pointer_scale() const {
  int width = 0;
  SDL_GetWindowSize(window_.get(), &width, nullptr);
  return pixel_size().x / std::max(1, width);
}

double Display::refresh_rate() const {
  SDL_DisplayMode mode{};
  SDL_GetCurrentDisplayMode(SDL_GetWindowDisplayIndex(window_.get()), &mode);
  return std::max<double>(usual_refresh_rate, mode.refresh_rate);
}

Gui& Display::gui() {
  const double own_scale = std::max(std::round(4 * pointer_scale()) / 4,
                                    density_scale(SDL_GetWindowDisplayIndex(window_.get())));
  const double scale = chosen_scale_.value_or(own_scale);
  if (!gui_ || gui_->scale() != scale) {
    gui_.emplace(scale);
    if (renderer_) upload_atlas();
  }
  return *gui_;
}

void Display::upload_atlas() {
  const Atlas& atlas = gui_->atlas();
  std::vector<std::uint32_t> texels(static_cast<std::size_t>(atlas.width) * atlas.height);
  for (std::size_t i = 0; i < texels.size(); ++i)
    texels[i] = std::uint32_t{atlas.alpha[i]} << 24U | 0xffffffU;

  atlas_.reset(SDL_CreateTexture(renderer_.get(), SDL_PIXELFORMAT_ARGB8888,
                                 SDL_TEXTUREACCESS_STATIC, atlas.width, atlas.height));
  if (!atlas_) fail_to("load the fonts");
  SDL_UpdateTexture(atlas_.get(), nullptr, texels.data(),
                    atlas.width * static_cast<int>(sizeof texels[0]));
  SDL_SetTextureBlendMode(atlas_.get(), SDL_BLENDMODE_BLEND);
  SDL_SetTextureScaleMode(atlas_.get(), SDL_ScaleModeLinear);
}

void Display::present(const ImDrawData& frame) {
  if (renderer_) {
    present_with_gpu(frame);
  } else {
    present_with_cpu(frame);
  }
}

void Display::present_with_gpu(const ImDrawData& frame) {
  constexpr int stride = sizeof(ImDrawVert);
  SDL_RenderSetClipRect(renderer_.get(), nullptr);
  SDL_RenderClear(renderer_.get());
  for (int index = 0; index < frame.CmdListsCount; ++index) {
    const ImDrawList& list = *frame.CmdLists[index];
    for (const ImDrawCmd& command : list.CmdBuffer) {
      const ImVec4& corners = command.ClipRect;
      const SDL_Rect clip{.x = static_cast<int>(corners.x),
                          .y = static_cast<int>(corners.y),
                          .w = static_cast<int>(corners.z - corners.x),
                          .h = static_cast<int>(corners.w - corners.y)};
      if (command.ElemCount == 0 || SDL_RectEmpty(&clip) == SDL_TRUE) continue;
      const ImDrawVert& first = list.VtxBuffer.Data[command.VtxOffset];
      SDL_RenderSetClipRect(renderer_.get(), &clip);
      SDL_RenderGeometryRaw(renderer_.get(), atlas_.get(), &first.pos.x, stride,
                            reinterpret_cast<const SDL_Color*>(&first.col), stride, &first.uv.x,
                            stride, list.VtxBuffer.Size - static_cast<int>(command.VtxOffset),
                            list.IdxBuffer.Data + command.IdxOffset,
                            static_cast<int>(command.ElemCount), sizeof(ImDrawIdx));
    }
  }
  SDL_RenderPresent(renderer_.get());
}

void Display::present_with_cpu(const ImDrawData& frame) {
  SDL_Surface* surface = SDL_GetWindowSurface(window_.get());
  if (surface == nullptr) fail_to("draw into the window");
  image_.resize(surface->w, surface->h);
  rasterise(frame, gui_->atlas(), image_);
  SDL_ConvertPixels(image_.width, image_.height, SDL_PIXELFORMAT_RGB888, image_.pixels.data(),
                    image_.width * static_cast<int>(sizeof image_.pixels[0]),
                    surface->format->format, surface->pixels, surface->pitch);
  SDL_UpdateWindowSurface(window_.get());
}

void Display::set_title(const std::string& title) {
  if (title != SDL_GetWindowTitle(window_.get())) SDL_SetWindowTitle(window_.get(), title.c_str());
}

void Display::toggle_full_screen() {
  const bool is_full = (SDL_GetWindowFlags(window_.get()) & SDL_WINDOW_FULLSCREEN) != 0;
  SDL_SetWindowFullscreen(window_.get(), is_full ? 0 : SDL_WINDOW_FULLSCREEN_DESKTOP);
}

}  // namespace omnipitch::viewer
