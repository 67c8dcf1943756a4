#pragma once

#include <memory>

#include <SDL.h>

#include "omnipitch/viewer/offscreen.h"

namespace omnipitch::viewer {

/// A window that shows Dear ImGui's frames: through the graphics card if there is one, and else
/// through the viewer's own rasteriser. SDL_RENDER_DRIVER=software asks for the latter.
class Display {
 public:
  /// Throws where there is no display.
  explicit Display(const ScreenSize& size);

  [[nodiscard]] Vec2 pixel_size() const;
  /// Pixels for each unit of SDL's pointer positions.
  [[nodiscard]] double pointer_scale() const;
  /// The context for the next frame. It is replaced when the window moves to a denser screen.
  [[nodiscard]] Gui& gui();
  /// Of its screen, in Hz.
  [[nodiscard]] double refresh_rate() const;

  void present(const ImDrawData& frame);
  void set_title(const std::string& title);
  void toggle_full_screen();

 private:
  struct Library {
    Library();
    ~Library() { SDL_Quit(); }
  };
  template <class Thing>
  using Owned = std::unique_ptr<Thing, void (*)(Thing*)>;

  void upload_atlas();
  void present_with_gpu(const ImDrawData& frame);
  void present_with_cpu(const ImDrawData& frame);

  Library library_;
  std::optional<double> chosen_scale_;
  Owned<SDL_Window> window_{nullptr, SDL_DestroyWindow};
  Owned<SDL_Renderer> renderer_{nullptr, SDL_DestroyRenderer};  // null without a graphics card
  Owned<SDL_Texture> atlas_{nullptr, SDL_DestroyTexture};
  std::optional<Gui> gui_;
  Image image_;
};

}  // namespace omnipitch::viewer
