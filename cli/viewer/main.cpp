#include <cstdlib>
#include <filesystem>
#include <sstream>

#include <fmt/core.h>

#include "omnipitch/cli/command_line.h"
#include "omnipitch/cli/console.h"
#include "omnipitch/cli/view.h"
#include "omnipitch/core/error.h"
#include "omnipitch/core/text.h"
#include "omnipitch/viewer/feed/live.h"
#include "omnipitch/viewer/feed/playback.h"
#include "omnipitch/viewer/window/window.h"

namespace omnipitch::viewer {
namespace {

constexpr Range run_times{.low = 0.0, .high = 1e9};  // s
constexpr double noticeable_delay = 0.5;             // s
constexpr double default_frame_rate = 30.0;          // Hz

struct ViewFlags {
  std::optional<std::string> source;
  LiveOptions live;
  ViewOptions view;
  ScreenSize screen;
  std::optional<std::string> size;
  std::optional<std::string> layers;
  std::optional<double> trail;
  std::optional<double> zoom;
  std::optional<std::string> screenshot;
  std::optional<double> at;
  std::optional<std::string> frames;
  std::optional<double> from;
  std::optional<double> to;
  std::optional<double> frame_rate;
};

void describe_flags(Subcommand& command, ViewFlags& flags) {
  command.argument("SOURCE", flags.source, "HOST:PORT of a server (127.0.0.1:7460), or a log");
  command.option("--token SECRET", flags.live.tokens,
                 "The operator's or a seat's; may be repeated (OMNIPITCH_TOKEN)");
  command.option("--drive SEAT", flags.live.seat,
                 "The seat to drive (the first free one for a person)");
  command.flag("--spectate", flags.live.only_watches, "Only watch: neither operate nor drive");
  command.exclude("--drive", "--spectate");

  command.option("--select BODY", flags.view.select, "Show its state and speed");
  command.option("--follow BODY", flags.view.follow, "Keep it in the middle");
  command.option("--zoom X", flags.zoom, {.low = least_zoom, .high = most_zoom},
                 "1 shows the whole field (1)");
  command.option("--layers A,B", flags.layers,
                 "The drawings to show: their names, scan, all or none");
  command.option("--trail S", flags.trail, {.low = 0.0, .high = 600.0},
                 "Seconds that trails reach back (1.5)");
  command.flag("--bare", flags.view.is_bare, "Only the field, without panels");
  command.option("--size WxH", flags.size, "In points (1440x900)");
  command.option("--scale X", flags.screen.scale, {.low = 0.5, .high = 4.0},
                 "Pixels in a point (the screen's own)");

  command.option("--screenshot PNG", flags.screenshot, "Write one picture, without a display");
  command.option("--at S", flags.at, run_times,
                 "Its time (a server's present, a log's end); or where a log opens");
  command.option("--frames DIR", flags.frames,
                 "Write a log's pictures for a video: 000000.png and on");
  command.option("--from S", flags.from, run_times, "The time of the first (0)");
  command.option("--to S", flags.to, run_times, "The time of the last (the log's end)");
  command.option("--fps N", flags.frame_rate, {.low = 0.001, .high = 1000.0},
                 "Pictures for each simulated second (30)");
  command.exclude("--frames", "--screenshot");
  command.exclude("--frames", "--at");
}

void read_size(const std::string& text, ScreenSize& screen) {
  const std::size_t cross = text.find('x');
  if (cross == std::string::npos)
    throw InputError("--size: expected WIDTHxHEIGHT, found " + quote(text));
  const auto side = [](const std::string& digits) {
    return static_cast<int>(
        parse_whole_number("--size", digits, smallest_image_side, largest_image_side));
  };
  screen.width = side(text.substr(0, cross));
  screen.height = side(text.substr(cross + 1));
}

void complete(ViewFlags& flags) {
  if (!flags.frames && (flags.from || flags.to || flags.frame_rate))
    throw InputError("--from, --to and --fps need --frames");
  if (flags.size) read_size(*flags.size, flags.screen);
  if (flags.layers) {
    std::istringstream list(*flags.layers);
    flags.view.layers.emplace();
    for (std::string name; std::getline(list, name, ',');) flags.view.layers->push_back(name);
  }
  if (const char* token = std::getenv("OMNIPITCH_TOKEN");
      token != nullptr && flags.live.tokens.empty()) {
    flags.live.tokens.emplace_back(token);
  }
  flags.view.zoom = flags.zoom.value_or(flags.view.zoom);
  flags.live.trail = flags.view.trail = flags.trail.value_or(flags.view.trail);
  if (flags.screenshot) flags.live.only_watches = true;
}

std::unique_ptr<Feed> open_feed(ViewFlags& flags) {
  if (flags.source && !names_a_server(*flags.source)) {
    if (flags.live.seat) throw InputError("--drive needs a server, not a log");
    auto recording = open_recording(*flags.source);
    if (const auto warning = recording->warning()) tell(*warning);
    return std::make_unique<Playback>(
        std::move(recording), std::filesystem::path(*flags.source).filename(), flags.view.trail);
  }
  if (flags.frames) throw InputError("--frames needs a log. Make one with --record");
  if (flags.at && !flags.screenshot) throw InputError("for a server, --at needs --screenshot");
  if (flags.source) flags.live.server = parse_address(*flags.source);
  return std::make_unique<LiveFeed>(flags.live);
}

void report_absent_layers(const LayerFilter& layers) {
  std::vector<std::string> drawn;
  drawn.reserve(layers.known.size());
  for (const auto& [key, is_shown] : layers.known) drawn.push_back(printable(key.name));
  for (const std::string& name : layers.named.value_or(std::set<std::string>{})) {
    if (name == scan_layer || std::ranges::find(drawn, name) != drawn.end()) continue;
    tell(fmt::format("nobody drew a layer {}; there {}", quote(name),
                     drawn.empty() ? "were none" : "was " + list_of(drawn, "and")));
  }
}

void write_screenshot(Feed& feed, const ViewFlags& flags) {
  Offscreen screen(flags.screen);
  App app(feed, flags.view);
  feed.go_to(flags.at);
  write_png(screen.draw(app), *flags.screenshot);

  const double time = app.state().run_view().time();
  if (flags.at && time > *flags.at + noticeable_delay)
    tell(fmt::format("the run was already at {:.2f} s", time));
  report_absent_layers(app.state().display.layers);
}

void write_frames(Feed& feed, const ViewFlags& flags) {
  const double rate = flags.frame_rate.value_or(default_frame_rate);
  const double from = flags.from.value_or(0.0);
  const double to = flags.to.value_or(*feed.state().length);
  feed.go_to(std::max(from, to));  // a time beyond the log fails before anything is written
  if (to < from) throw InputError("--to is before --from");
  std::error_code failure;
  std::filesystem::create_directories(*flags.frames, failure);
  if (failure)
    throw InputError("cannot make the folder " + *flags.frames + ": " + failure.message());

  Offscreen screen(flags.screen);
  App app(feed, flags.view);
  std::uint64_t count = 0;
  for (double time = from; time <= to + 1e-9; time = from + static_cast<double>(++count) / rate) {
    feed.go_to(time);
    write_png(screen.draw(app, {}, 1 / rate), fmt::format("{}/{:06}.png", *flags.frames, count));
  }
  tell(fmt::format("wrote {} pictures to {}", count, *flags.frames));
  report_absent_layers(app.state().display.layers);
}

void view(ViewFlags& flags) {
  complete(flags);
  const std::unique_ptr<Feed> feed = open_feed(flags);
  if (flags.screenshot) {
    write_screenshot(*feed, flags);
  } else if (flags.frames) {
    write_frames(*feed, flags);
  } else {
    if (flags.at) {
      feed->go_to(flags.at);
      feed->control(message::Pause{});
    }
    catch_interrupts();
    run_window(*feed, flags.view, flags.screen, was_interrupted);
  }
}

}  // namespace
}  // namespace omnipitch::viewer

int main(int argc, char** argv) {
  using namespace omnipitch;
  CommandLine program(
      "omnipitch view",
      "Watch a server or a log. In the window, H shows the controls.\n"
      "With --html FILE or --web PORT it is shown in a browser; add --help for their options.");
  Subcommand command = program.only("omnipitch view match.log --screenshot goal.png --at 93.5");
  viewer::ViewFlags flags;
  viewer::describe_flags(command, flags);
  command.on_run([&] { viewer::view(flags); });
  return program.run(argc, argv);
}
