#include "omnipitch/viewer/window/window.h"

#include <chrono>
#include <filesystem>
#include <thread>

#include <fmt/core.h>

#include "omnipitch/core/text.h"
#include "omnipitch/viewer/feed/driver.h"
#include "omnipitch/viewer/gui/rasteriser.h"
#include "omnipitch/viewer/window/devices.h"
#include "omnipitch/viewer/window/display.h"

namespace omnipitch::viewer {
namespace {

using WindowClock = std::chrono::steady_clock;
using Seconds = std::chrono::duration<double>;

constexpr double longest_frame = 0.25;  // s; after a stall, a recording does not leap ahead
constexpr Seconds settling_time{1.0};   // after the last input, for the camera to come to rest
constexpr int idle_frame_ms = 100;

std::string title_for(Feed& feed) {
  if (feed.current_run() == nullptr) return "omnipitch - waiting for " + feed.state().origin;
  std::string title = "omnipitch - " + quote(feed.current_run()->scenario);
  if (feed.driver() != nullptr && feed.driver()->seat())
    title += " - driving " + quote(feed.driver()->seat()->name);
  return feed.state().is_connected ? title : title + " - disconnected";
}

/// Into the working directory, under a name that is free. Returns what to tell the user.
std::string save_picture(const ImDrawData& frame, const Gui& gui, Vec2 size) {
  Image image;
  image.resize(static_cast<int>(size.x), static_cast<int>(size.y));
  rasterise(frame, gui.atlas(), image);
  try {
    std::string name;
    for (int number = 1; name.empty() || std::filesystem::exists(name); ++number) {
      name = fmt::format("omnipitch-{}.png", number);
    }
    write_png(image, name);
    return "Saved " + std::filesystem::absolute(name).string();
  } catch (const std::runtime_error& failure) {
    return failure.what();
  }
}

}  // namespace

void run_window(Feed& feed, const ViewOptions& options, const ScreenSize& size,
                const std::function<bool()>& should_stop) {
  App app(feed, options);
  Display display(size);
  Devices devices;
  auto last_frame = WindowClock::now();
  auto last_activity = last_frame;

  while (!should_stop()) {
    const auto now = WindowClock::now();
    const double seconds =
        std::min(longest_frame, Seconds(now - std::exchange(last_frame, now)).count());
    const Input& input = devices.read(display.pointer_scale());
    const auto asks_for = [&](Action action) {
      return std::ranges::count(input.actions, action) > 0;
    };
    if (asks_for(Action::Quit)) return;

    feed.advance(seconds);
    Gui& gui = display.gui();
    const Vec2 pixels = display.pixel_size();
    const ImDrawData& frame = app.draw(gui, pixels, input, seconds);
    display.present(frame);
    display.set_title(title_for(feed));
    if (asks_for(Action::SavePicture)) app.announce(save_picture(frame, gui, pixels));
    if (asks_for(Action::ToggleFullScreen)) display.toggle_full_screen();

    const FeedState& state = feed.state();
    if (devices.was_active() ||
        (state.is_connected && state.status.clock == message::Clock::Running))
      last_activity = now;
    if (now - last_activity > settling_time) {
      SDL_WaitEventTimeout(nullptr, idle_frame_ms);
    } else {
      // A little short of a frame, so that waiting for the screen, where there is any, sets the
      // pace.
      std::this_thread::sleep_until(now + Seconds(0.9 / display.refresh_rate()));
    }
  }
}

}  // namespace omnipitch::viewer
