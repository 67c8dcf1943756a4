#include <csignal>
#include <filesystem>
#include <sstream>

#include <fmt/core.h>
#include <sys/resource.h>

#include "omnipitch/bridge/rehearsal/pseudo_terminal.h"
#include "omnipitch/net/log/log_reader.h"
#include "rehearsal.h"
#include "support/catch.h"
#include "support/process.h"

// The programs, through real libfreenect calls under fakenect. The pictures are drawn here, from
// the example file's figures and with nothing of the bridge's own.
namespace omnipitch::bridge {
namespace {

struct Pose {
  Vec2 position;
  double heading = 0.0;
};

/// A picture with r0 in it, and a cyan goal mark at (0.5, 0.5).
std::string ppm_of(const std::optional<Pose>& robot) {
  std::string bytes = "P6 640 480 255\n";
  for (int v = 0; v < 480; ++v) {
    for (int u = 0; u < 640; ++u) {
      const Vec2 slope{(u - 320) / 525.0, (240 - v) / 525.0};
      const Vec2 on_top = robot ? slope * (2.7 - 0.15) - robot->position : Vec2{1.0, 1.0};
      if (square(on_top.x) + square(on_top.y) < square(0.09)) {
        bytes += dot(on_top, direction(robot->heading)) > 0.0 ? "\x10\xC8\x10" : "\xD0\x10\x10";
      } else {
        bytes += square(slope.x * 2.7 - 0.5) + square(slope.y * 2.7 - 0.5) < square(0.05)
                     ? "\x20\xC0\xC0"
                     : "\x70\x70\x70";
      }
    }
  }
  return bytes;
}

class Recording {
 public:
  Recording() {
    std::string flat = "P5 640 480 65535\n";
    for (int pixel = 0; pixel < 640 * 480; ++pixel) flat += "\xC4\x03";  // 964 is 2.7 m
    index_ = depth_name + "\n";
    folder.write(depth_name, flat);
  }

  /// Returns the file's path.
  std::string add(const std::optional<Pose>& robot, std::uint32_t stamp) {
    const std::string name = fmt::format("r-0-{}.ppm", stamp);
    index_ += name + "\n";
    folder.write("INDEX.txt", index_);
    return folder.write(name, ppm_of(robot));
  }

  /// Plays all that it has so many times.
  void repeat(int times) {
    const std::string pictures = index_.substr(depth_name.size() + 1);
    for (int i = 1; i < times; ++i) index_ += pictures;
    folder.write("INDEX.txt", index_);
  }

  [[nodiscard]] Words environment() const {
    return {"LD_LIBRARY_PATH=" FAKENECT_FOLDER, "FAKENECT_PATH=" + folder.path("")};
  }

  TempFolder folder;

 private:
  static inline const std::string depth_name = "d-0-0.pgm";
  std::string index_;
};

struct TraceRow {
  double time = 0.0;
  Pose pose;
  Vec2 velocity;
};

std::vector<TraceRow> rows_of_r0(const std::string& path) {
  std::vector<TraceRow> rows;
  std::istringstream lines(read_file(path));
  for (std::string line; std::getline(lines, line);) {
    std::ranges::replace(line, ',', ' ');
    TraceRow row;
    std::string name;
    std::istringstream(line) >> row.time >> name >> row.pose.position.x >> row.pose.position.y >>
        row.pose.heading >> row.velocity.x >> row.velocity.y;
    if (name == "r0") rows.push_back(row);
  }
  return rows;
}

/// `omnipitch serve` over a real floor: a still recording, and an NXT, which never stops by itself.
class Lab {
 public:
  explicit Lab(const std::string& planner = "auto") {
    // Two pictures in turn, as one alone would count as a frozen camera.
    recording_.add(Pose{}, 0);
    recording_.add(Pose{.heading = 0.02}, 1);
    recording_.repeat(5'000);
    const std::string scenario = recording_.folder.write(
        "drive.toml", "format = 1\n[[robot]]\nmodel = 'robocar'\nposition = [0, 0]\ngoal = [1, 0]");
    const std::string bridge = recording_.folder.write(
        "lab.toml",
        "format = 1\ncamera = { kind = 'kinect' }\n[[robot]]\nname = 'r0'\nheight = 0.15\n"
        "top = { front = 'green', back = 'red' }\nlink = { protocol = 'nxt', serial = '" +
            line_.path() + "' }");
    server.emplace(omnipitch_command({"serve", scenario, "--bridge", bridge, "--port", "0",
                                      "--planner", planner}),
                   recording_.environment());
    address = server->await_line("listening on ");
  }

  /// Whether the motors run, after all that has reached the robot.
  bool moves() {
    Bytes answer;
    line_.read(unread_);
    received += unread_.size();
    brick_->run(unread_, {}, 0.0, answer);
    line_.write(answer);
    return brick_->order() != Order{};
  }
  [[nodiscard]] bool starts() {
    return eventually([&] { return moves(); });
  }

  /// Whether the robot comes to read nothing but stops, twenty in a row.
  [[nodiscard]] bool stays_stopped() {
    constexpr std::size_t twenty_orders = 640;  // bytes
    received = 0;
    return eventually(
        [&] {
          if (moves()) received = 0;
          return received > twenty_orders;
        },
        20.0);
  }

  [[nodiscard]] Finished control(Words words) const {
    words.insert(words.begin(), {"control", "--connect", address});
    return run_omnipitch(words);
  }

  std::string address;
  std::size_t received = 0;  // bytes

 private:
  Recording recording_;
  PseudoTerminal line_;
  std::unique_ptr<FirmwareEmulator> brick_ = link_from("protocol = 'nxt'").protocol.make_emulator();
  Bytes unread_;

 public:
  std::optional<Process> server;  // last, so that it ends first
};

}  // namespace

SCENARIO("'track' follows a robot through a recording, across the wrap of its timestamps") {
  Recording recording;
  const auto pose_at = [](double time) {
    return Pose{Vec2{1.0, -0.8} + Vec2{-0.6, 0.3} * time, 3.0 + 2.0 * time};
  };
  for (std::uint32_t frame = 0; frame < 8; ++frame) {
    recording.add(frame == 5 ? std::nullopt : std::optional(pose_at(frame / 30.0)),
                  (frame - 3) * 2'000'000U);
  }
  const std::string trace = recording.folder.path("seen.csv");
  const std::string picture = recording.folder.path("seen.png");
  Process track(omnipitch_command({"track", source_path("configs/bridge/example.toml"), "--trace",
                                   trace, "--picture", picture}),
                recording.environment());
  REQUIRE(track.wait() == 0);

  const std::vector<TraceRow> rows = rows_of_r0(trace);
  REQUIRE(rows.size() == 7);  // none for the picture without the robot
  for (const TraceRow& row : rows) {
    CHECK(distance(row.pose.position, pose_at(row.time).position) < 0.002);
    CHECK(std::abs(wrap_angle(row.pose.heading - pose_at(row.time).heading)) < 2 * degree);
  }
  CHECK(distance(rows.back().velocity, {-0.6, 0.3}) < 0.05);
  CHECK_THAT(track.out(), mentions("8 pictures") && mentions("seen in 7"));
  CHECK(read_file(picture).starts_with("\x89PNG"));
}

SCENARIO("A recording that is cut short is refused, where fakenect would crash") {
  Recording recording;
  std::filesystem::resize_file(recording.add(Pose{}, 1), 1000);
  Process track(omnipitch_command({"track", "example"}), recording.environment());
  CHECK(track.wait() == 2);
  CHECK_THAT(track.err(), mentions("'r-0-1.ppm' is missing or cut short"));
}

SCENARIO("'calibrate' mends a file whose camera and colours are wrong, and keeps the rest of it") {
  Recording recording;
  const Pose robot{{0.6, -0.4}, 0.0};
  recording.add(robot, 0);
  const std::string file = recording.folder.write(
      "lab.toml",
      "format = 1\ncamera = { kind = 'kinect' }\n[pose]\nposition = [1, 1, 2]\n\n# "
      "Ours\n[colours]\nnose = [0, 0, 255]\n"
      "[[robot]]\nname = 'r0'\nheight = 0.15\ntop = { front = 'nose', back = 'red' }\n");
  const auto calibrate = [&](const std::string& third_point) {
    return std::make_unique<Process>(
        omnipitch_command({"calibrate", file, "--point", "320,240=0,0", "--point", "530,240=1.08,0",
                           "--point", third_point, "--colour", "nose=452,322", "--out", file}),
        recording.environment());
  };
  const std::string before = read_file(file);
  CHECK(calibrate("320,65=0,-0.9")->wait() == 2);  // mirrored
  CHECK(read_file(file) == before);

  const auto good = calibrate("320,65=0,0.9");
  REQUIRE(good->wait() == 0);
  CHECK_THAT(good->out(), mentions("2.700 m up; error 0.0 mm"));
  CHECK_THAT(read_file(file), mentions("# Ours\n[colours]") && mentions("nose = [16, 200, 16]"));

  const std::string trace = recording.folder.path("seen.csv");
  REQUIRE(Process(omnipitch_command({"track", file, "--trace", trace}), recording.environment())
              .wait() == 0);
  CHECK(distance(rows_of_r0(trace).at(0).pose.position, robot.position) < 0.002);
}

SCENARIO("A video stands in for the camera, and its goal mark becomes the robot's goal") {
  TempFolder folder;
  folder.write("floor.ppm", ppm_of(Pose{{-0.5, 0.0}, 1.0}));
  const std::string bridge = folder.write(
      "lab.toml",
      "format = 1\ncamera = { kind = 'video', device = 'floor.ppm' }\n[[goal_mark]]\nrobot = 'r0'\n"
      "[[robot]]\nname = 'r0'\nheight = 0.15\ntop = { front = 'green', back = 'red' }");
  const Finished tracked = run_omnipitch({"track", bridge});
  CHECK_THAT(tracked.out, mentions("r0           x -0.50") && mentions("r0-goal      x  0.50"));

  const std::string scenario = folder.write(
      "go.toml", "format = 1\nduration = 0.1\n[[robot]]\nposition = [0, 0]\ngoal = [1, 0]");
  const std::string log = folder.path("run.log");
  REQUIRE(run_omnipitch({"run", scenario, "--bridge", bridge, "--arm", "--record", log}).status ==
          0);
  LogReader reader(log);
  CHECK(distance(reader.read(reader.tick_count() - 1).frame.tasks[0].goal.value(), {0.5, 0.5}) <
        0.003);

  const Finished verified = run_omnipitch({"replay", log, "--verify"});
  CHECK(verified.status == 2);
  CHECK_THAT(verified.err, mentions("recorded over a bridge"));
}

SCENARIO("Real robots start disarmed, and obey the operator") {
  Lab lab;
  CHECK(lab.stays_stopped());
  CHECK_THAT(lab.control({"step"}).err, mentions("keeps to real time"));
  CHECK_THAT(lab.control({"arm"}).out, mentions("done at tick 0"));
  REQUIRE(lab.starts());

  CHECK(lab.control({"pause"}).status == 0);
  CHECK(lab.stays_stopped());
  CHECK(lab.control({"resume"}).status == 0);
  REQUIRE(lab.starts());

  CHECK(lab.control({"stop"}).status == 0);
  CHECK_THAT(lab.control({"arm"}).err, mentions("the emergency stop holds"));
  CHECK(lab.stays_stopped());
  CHECK(lab.control({"disarm"}).status == 0);
  CHECK(lab.control({"arm"}).status == 0);
  REQUIRE(lab.starts());

  CHECK(lab.control({"reset"}).status == 0);
  CHECK(lab.stays_stopped());
}

SCENARIO("On SIGINT, SIGTERM and SIGHUP the last thing that a robot reads is a stop") {
  std::signal(SIGHUP, SIG_DFL);  // the server inherits it, and these tests may run under nohup
  Lab lab;
  CHECK(lab.control({"arm"}).status == 0);
  REQUIRE(lab.starts());
  lab.server->send_signal(GENERATE(SIGINT, SIGTERM, SIGHUP));
  CHECK(lab.server->wait() == 0);
  CHECK_FALSE(lab.moves());
}

SCENARIO("Any other signal that ends the server stops the robots first") {
  const int signal = GENERATE(as<int>(), SIGQUIT, SIGUSR1, SIGALRM, SIGSEGV, SIGABRT, SIGRTMIN);
  std::signal(SIGQUIT, SIG_DFL);  // a background job inherits it as ignored
  if (signal == SIGSEGV) {        // a sanitizer's handler would replace ours, and report a crash
    for (const char* name : {"ASAN_OPTIONS", "TSAN_OPTIONS"}) setenv(name, "handle_segv=0", 1);
  }
  Lab lab;
  const rlimit no_core{};
  prlimit(lab.server->id(), RLIMIT_CORE, &no_core, nullptr);
  CHECK(lab.control({"arm"}).status == 0);
  REQUIRE(lab.starts());
  lab.server->send_signal(signal);
  CHECK(lab.server->wait() != 0);
  CHECK_FALSE(lab.moves());
}

SCENARIO("Ctrl-Z stops the robots, and they stay stopped until they are armed again") {
  std::signal(SIGTSTP, SIG_DFL);
  Lab lab;
  CHECK(lab.control({"arm"}).status == 0);
  REQUIRE(lab.starts());
  lab.server->send_signal(SIGTSTP);
  // The kernel does not suspend a process without a shell to resume it, so it may go straight on.
  CHECK(eventually([&] {
    (void)lab.moves();
    return read_file(fmt::format("/proc/{}/status", lab.server->id())).find("T (stopped)") !=
               std::string::npos ||
           lab.server->err().find("was suspended") != std::string::npos;
  }));
  CHECK_FALSE(lab.moves());

  lab.server->send_signal(SIGCONT);
  CHECK(lab.stays_stopped());
  CHECK_THAT(lab.server->err(), mentions("was suspended"));
  CHECK(lab.control({"arm"}).status == 0);
  CHECK(lab.starts());
}

SCENARIO("A robot whose agent freezes is stopped") {
  Lab lab("remote");
  Process agent(
      omnipitch_command({"agent", "--connect", lab.address, "--robot", "r0", "--planner", "auto"}));
  CHECK(lab.control({"arm"}).status == 0);
  REQUIRE(lab.starts());
  agent.send_signal(SIGSTOP);
  CHECK(lab.stays_stopped());
}

SCENARIO("Flags that a real floor cannot honour are refused before any device is opened") {
  const auto [words, problem] = GENERATE(table<Words, std::string>({
      {{"run", "virtual-plane-field", "--bridge", "example"}, "start disarmed"},
      {{"run", "virtual-plane-field", "--bridge=example", "--arm", "--speed", "2"}, "real time"},
      {{"serve", "virtual-plane-field", "--bridge", "example", "--lockstep"}, "real time"},
      {{"run", "virtual-plane-field", "--arm"}, "--arm needs --bridge"},
  }));
  const Finished finished = run_omnipitch(words);
  CHECK(finished.status == 2);
  CHECK_THAT(finished.err, mentions(problem));
}

}  // namespace omnipitch::bridge
