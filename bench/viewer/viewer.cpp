// The viewer without a graphics card: all of a frame of 1440 by 900 pixels but handing it to a
// window.

#include <filesystem>

#include <unistd.h>

#include "../workloads.h"
#include "omnipitch/agents/builtin.h"
#include "omnipitch/core/math/random.h"
#include "omnipitch/physics/simulated_field.h"
#include "omnipitch/server/scenario/scenario_reader.h"
#include "omnipitch/server/simulation/run.h"
#include "omnipitch/viewer/feed/playback.h"
#include "omnipitch/viewer/offscreen.h"

namespace omnipitch {
namespace {

/// A log in the temporary folder, for as long as the program runs.
class BenchLog {
 public:
  BenchLog(const std::string& name, const std::string& text, double seconds)
      : path_(std::filesystem::temp_directory_path() /
              ("omnipitch-" + name + std::to_string(getpid()))) {
    const Scenario scenario = read_scenario({.name = name, .text = text}, builtin_agents());
    Run run({.scenario = scenario, .make_field = make_simulated_field, .log_path = path_});
    while (run.simulation().snapshot().scene.time < seconds) run.step();
    run.finish();
  }
  ~BenchLog() { std::remove(path_.c_str()); }

  [[nodiscard]] viewer::Playback play() const {
    return {viewer::open_recording(path_), "bench", viewer::ViewOptions{}.trail};
  }

 private:
  std::string path_;
};

const BenchLog& match_log() {
  static const BenchLog log(
      "match", "format = 1\nmatch = { rules = 'ssl-a', blue = 'standard', yellow = 'standard' }",
      600);
  return log;
}

const BenchLog& crowd_log() {
  static const BenchLog log("crowd", wander_scenario(1000, "ssl"), 8);
  return log;
}

Workload frames(std::string name, const BenchLog& (*log)()) {
  const auto run = [log](benchmark::State& state) {
    constexpr double frame_time = 1.0 / 60;
    viewer::Playback playback = log().play();
    playback.seek(*playback.state().length / 2);
    viewer::App app(playback, {});
    viewer::Offscreen screen({});
    for ([[maybe_unused]] const auto& frame : state) {
      playback.advance(frame_time);
      benchmark::DoNotOptimize(screen.draw(app, {}, frame_time).pixels.data());
    }
  };
  return {.name = std::move(name), .ticks = 120, .run = run};
}

/// With the five seconds before the new moment, which trails and plots need.
Workload seeks(std::string name, const BenchLog& (*log)()) {
  const auto run = [log](benchmark::State& state) {
    viewer::Playback playback = log().play();
    Random random(1);
    for ([[maybe_unused]] const auto& seek : state)
      playback.seek(random.uniform(0.0, *playback.state().length));
  };
  return {.name = std::move(name), .ticks = 30, .run = run};
}

// A tick of the yardstick takes about 14 microseconds, so the targets are 60 and 30 frames a
// second, and 100 ms.
const bool viewer_rows_added = add_rows({
    {.title = "viewer: a frame with 22 robots",
     .work = frames("a frame with 22 robots", match_log),
     .yardstick = bare_box2d(),
     .measure = Measure::Time,
     .target = 1200},
    {.title = "viewer: a frame with 1,000 robots",
     .work = frames("a frame with 1,000 robots", crowd_log),
     .yardstick = bare_box2d(),
     .measure = Measure::Time,
     .target = 2400},
    {.title = "viewer: a seek in ten minutes of Division A",
     .work = seeks("a seek in a match", match_log),
     .yardstick = bare_box2d(),
     .measure = Measure::Time,
     .target = 7000},
});

}  // namespace
}  // namespace omnipitch
