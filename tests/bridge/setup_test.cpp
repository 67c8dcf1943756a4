#include "omnipitch/bridge/camera/kinect_data.h"
#include "omnipitch/bridge/camera/picture_file.h"
#include "omnipitch/bridge/rehearsal/demo_camera.h"
#include "omnipitch/bridge/tools/calibration_tables.h"
#include "omnipitch/bridge/vision/markers/two_colour.h"
#include "omnipitch/cli/bridge/wiring.h"
#include "omnipitch/core/text.h"
#include "photo.h"
#include "rehearsal.h"
#include "support/catch.h"
#include "support/process.h"
#include "support/scenarios.h"

namespace omnipitch::bridge {
namespace {

BridgeConfig bridge_in(const std::string& path) {
  return read_bridge({.name = path, .text = read_file(path)});
}

SCENARIO("From an unknown camera and swapped motors to arrival, by the documented commands") {
  TempFolder folder;
  const std::string lab =
      folder.write("lab.toml", run_omnipitch({"show", "bridge/uncalibrated"}).out);
  for (Words words : {Words{"calibrate", "--board"},
                      {"calibrate", "--floor-tags", "1.8,1.2"},
                      {"nudge", "--yes"}}) {
    words.insert(words.end(), {lab, "--out", lab});
    const Finished done = run_omnipitch(words);
    CAPTURE(words, done.out, done.err);
    REQUIRE(done.status == 0);
  }

  const BridgeConfig config = bridge_in(lab);
  const Lens& lens = config.vision.camera.lens;
  CHECK_THAT(lens.focal.x, WithinRel(470.0, 0.01));
  CHECK(distance(lens.centre, {312, 246}) < 3);
  CHECK_THAT(lens.distortion.x, WithinAbs(-0.22, 0.02));
  CHECK(length(config.vision.camera.pose.position - Vec3{0.25, -0.45, 2.3}) < 0.03);
  const Wiring& wiring = config.robots[0].wiring;
  CHECK(wiring.outputs[0] == 1);
  CHECK_THAT(wiring.gains[0], WithinRel(1 / 0.85, 0.08));
  CHECK_THAT(wiring.dead_band, WithinAbs(0.02, 0.005));

  const Vec2 goal = {0.8, 0.5};
  Rehearsal rehearsal(
      scenario_from("duration = 15\n[[robot]]\nmodel = 'robocar'\nposition = [-0.6, -0.3]\n"
                    "goal = [0.8, 0.5]\ngoal_tolerance = 0.01"),
      config);
  rehearsal.run_until();
  CHECK(rehearsal.simulation().task_tracker().progress()[0].arrived_at);
  CHECK(distance(rehearsal.truth("r0").position, goal) < 0.02);
  CHECK(rehearsal.notes.empty());
}

std::string lab_to_nudge(const std::string& rehearsal, const std::string& model) {
  std::string text =
      "format = 1\ncamera = { kind = 'emulated' }\ndepth = { enabled = false }\nrehearsal = { " +
      rehearsal + " }\n";
  for (const char* robot : {"name = 'Ada 1'\ntop = { front = 'green', back = 'red' }",
                            "name = 'bo'\ntop = { front = 'blue', back = 'yellow' }"})
    text += std::string("[[robot]]\n") + robot +
            "\nheight = 0.15\nlink = { protocol = 'omnipitch' }\nmodel = '" + model + "'\n";
  return text;
}

SCENARIO("'nudge' measures reversed wheels and the delay, and names what it cannot mend") {
  TempFolder folder;
  const std::string lab = folder.path("lab.toml");
  const auto nudge = [&](const std::string& rehearsal, const std::string& model = "robocar") {
    folder.write("lab.toml", lab_to_nudge(rehearsal, model));
    return run_omnipitch({"nudge", lab, "--robot", "Ada 1", "--yes", "--out", lab});
  };

  WHEN("one wheel is reversed") {
    const std::string model = GENERATE(as<std::string>(), "robocar", "ssl");
    const Finished done = nudge(
        "wheel_error = 0, motor_delay = 0.15, mishap = [{ kind = 'reverse', robot = 'Ada 1', wheel "
        "= 2 }]",
        model);
    CAPTURE(model, done.out);
    CHECK_THAT(done.out, mentions("backwards (reversed)") && mentions("dead band: none"));
    const Wiring wiring = bridge_in(lab).robots[0].wiring;
    CHECK_THAT(wiring.gains[0], WithinAbs(1.0, 0.06));
    CHECK_THAT(wiring.gains[1], WithinAbs(-1.0, 0.06));
    CHECK_THAT(wiring.delay, WithinAbs(0.15, 0.04));
  }
  WHEN("two links are crossed") {
    const Finished done = nudge("mishap = [{ kind = 'cross', robot = 'Ada 1', other = 'bo' }]");
    CHECK(done.status == 1);
    CHECK_THAT(done.out, mentions("its link moves the top of 'bo'"));
    CHECK_THAT(read_file(lab), !mentions("wiring"));
  }
  WHEN("a wheel is off the floor") {
    CHECK_THAT(nudge("mishap = [{ kind = 'lift', robot = 'Ada 1', wheel = 1 }]").out,
               mentions("output 1 moves nothing"));
  }
  WHEN("the user does not agree") {
    folder.write("lab.toml", lab_to_nudge("", "robocar"));
    Process asked({"sh", "-c", "echo n | \"$0\" nudge \"$1\"", omnipitch_command({})[0], lab});
    CHECK(asked.wait() == 2);  // there is no answer for the second robot
    CHECK(asked.out().empty());
    CHECK_THAT(asked.err(),
               mentions("'Ada 1' is about to move") && mentions("nothing moves without an answer"));
  }
}

/// Six crosses under a camera whose lens the bridge file does not know.
struct CrossesFixture {
  explicit CrossesFixture(const std::string& truth)
      : config(bridge_from(
            "camera = { kind = 'emulated' }\ndepth = { enabled = false }\nrehearsal = { " + truth +
            " }")) {
    config.vision.camera.output = CameraOutput::Colour;
    Renderer(config, {}, 0)
        .draw(std::vector<RenderBody>{{.marker = two_colour_marker(), .height = 0.05}}, picture);
  }

  /// `unit` is in m.
  CameraConfig calibrate(double unit, PoseRequest request = {}) const {
    for (const Vec2 place :
         {Vec2{-0.7, 0.5}, {0.7, 0.5}, {-0.3, 0.0}, {0.3, 0.1}, {-0.7, -0.5}, {0.7, -0.5}})
      request.points.push_back({config.true_camera().pixel_of(above(place, 0.0)), place / unit});
    const PoseTables tables = calibrate_pose(config.vision, picture, request,
                                             {[](std::string_view) {}, [](const std::string&) {}});
    return bridge_from("camera = { kind = 'usb', device = 'x' }\n[pose]\n" + tables.pose +
                       "[lens]\n" + tables.lens.value_or(""))
        .vision.camera;
  }

  BridgeConfig config;
  Picture picture;
};

SCENARIO("Marked points alone fit a lens that was never measured") {
  const std::string pose = GENERATE(as<std::string>(), "position = [0, 0, 1.1]",
                                    "position = [0, -0.7, 1.1], angles_degrees = [30, 0, 0]");
  CrossesFixture fixture("lens = { focal = 400, distortion = [-0.2, 0] }, pose = { " + pose + " }");
  const CameraConfig fitted = fixture.calibrate(1.0, {.height = 1.1});
  const Vec3 top{0.6, -0.3, 0.15};
  CHECK(distance(CameraModel(fitted.lens, fitted.pose)
                     .position_of(fixture.config.true_camera().pixel_of(top), top.z),
                 top.xy()) < 0.005);
}

SCENARIO("Places in another unit than metres are refused") {
  constexpr double foot = 0.3048;
  CHECK_THROWS_WITH(CrossesFixture("").calibrate(foot),
                    mentions("8.86 m up, which is higher than most rooms"));
  CHECK_THROWS_WITH(CrossesFixture("").calibrate(1000.0), mentions("too low"));
  CHECK_THROWS_WITH(
      CrossesFixture("pose = { position = [0, 0, 1.2] }")
          .calibrate(foot, {.targets = {{.marker = two_colour_marker(), .height = 0.05}}}),
      mentions("only if the places are in feet"));
  CHECK_THAT(CrossesFixture("pose = { position = [0, 0, 6] }")
                 .calibrate(1.0, {.height = 6.0})
                 .pose.position.z,
             WithinAbs(6, 0.01));

  THEN("the floor tags' own size gives it away") {
    const BridgeConfig config = bridge_from("camera = { kind = 'emulated' }");
    Picture picture;
    REQUIRE(open_demo_camera(config, Vec2{2.0, 1.4})->read(picture) == ReadStatus::Taken);
    CHECK(distance(find_floor_tags(picture, {2.0, 1.4})[0].pixel,
                   Vec2{320, 240} + Vec2{1.0, -0.7} * (525 / 2.7)) < 0.3);
    CHECK_THROWS_WITH(find_floor_tags(picture, Vec2{2.0, 1.4} / foot),
                      mentions("expected distances in m"));
    CHECK_THROWS_WITH(find_floor_tags(blank_picture(64, 64), {2.0, 1.4}),
                      mentions("tag 246 is not seen"));
  }
}

SCENARIO("Colours are learnt from the markers in view, with no pixel typed") {
  TempFolder folder;
  const std::string lab =
      folder.write("lab.toml", lab_to_nudge("light = [0.8, 0.8, 0.6]", "robocar"));
  REQUIRE(run_omnipitch({"calibrate", lab, "--learn-colours", "--out", lab}).status == 0);
  const Rgb yellow = bridge_in(lab).vision.colours.named[colour::Yellow].rgb;
  CHECK(length(yellow - Rgb{225 * 0.8, 210 * 0.8, 40 * 0.6}) < 20);
}

SCENARIO("The sheet has a page for each floor tag, the board and each top, at true size") {
  TempFolder folder;
  REQUIRE(run_omnipitch({"sheet", "uncalibrated", "--out", folder.path("s.pdf")}).status == 0);
  const std::string pdf = read_file(folder.path("s.pdf"));
  CHECK_THAT(pdf,
             mentions("/Count 6") && mentions("[0 0 595.28 841.89]") && mentions("Marker of r0"));
  // A corner of the 130 mm tag: 105 + 65 and 148.5 + 65 mm, at 72 points an inch.
  CHECK_THAT(pdf, mentions("481.890 605.197"));
  CHECK(pdf.substr(std::stoul(pdf.substr(pdf.rfind("startxref") + 10))).starts_with("xref"));
}

SCENARIO("A video or a photograph of another size scales the lens, and says so") {
  TempFolder folder;
  const auto [width, height] = GENERATE(table<int, int>({{320, 240}, {960, 540}}));
  const double scale = width / 640.0;
  // The lens's centre, at (300, 250) of 640 by 480, moves with the picture's middle.
  const Vec2 centre = Vec2{width - 1.0, height - 1.0} / 2 + Vec2{300 - 319.5, 250 - 239.5} * scale;
  folder.write("floor.png", png_of(painted(width, height, [&](Vec2 pixel) {
                 const Vec2 on_top =
                     Vec2{pixel.x - centre.x, centre.y - pixel.y} * (2.55 / (525 * scale)) -
                     Vec2{1.0, -0.5};
                 return length(on_top) > 0.09 ? Vec3{110, 110, 110}
                        : on_top.x > 0        ? Vec3{20, 200, 20}
                                              : Vec3{200, 20, 20};
               })));
  REQUIRE(Process({"ffmpeg", "-nostdin", "-loop", "1", "-r", "30", "-i", folder.path("floor.png"),
                   "-frames:v", "3", "-c:v", "mjpeg", "-q:v", "2", folder.path("floor.avi")})
              .wait() == 0);
  const std::string robot =
      "lens = { centre = [300, 250] }\n[[robot]]\nname = 'r0'\nheight = 0.15\ntop = { front = "
      "'green', back = 'red' }";
  for (const char* file : {"floor.png", "floor.avi"}) {
    const std::string lab = folder.write(
        "lab.toml",
        concat("format = 1\ncamera = { kind = 'video', device = '", file, "' }\n", robot));
    const Finished done = run_omnipitch({"track", lab, "--trace", folder.path("seen.csv")});
    CAPTURE(file, width, done.out);
    CHECK_THAT(done.err, mentions("so the lens is scaled"));
    const std::string trace = read_file(folder.path("seen.csv"));
    const std::string row = trace.substr(trace.find("r0,") + 3);
    CHECK(distance(Vec2{std::stod(row), std::stod(row.substr(row.find(',') + 1))}, {1.0, -0.5}) <
          0.004);
  }
}

SCENARIO("A USB camera is asked for MJPEG with options that ffmpeg still has") {
  TempFolder folder;
  // The real ffmpeg, with a test pattern in place of the device and its four options.
  const std::string script = folder.write(
      "ffmpeg",
      "#!/bin/sh\necho \"$@\" > \"$0.words\"\nwhile [ \"$1\" != -i ]; do shift; done\nshift 2\n"
      "PATH=${PATH#*:} exec ffmpeg -nostdin -loglevel error -re -f lavfi -i color=gray:640x480 "
      "\"$@\"\n");
  std::filesystem::permissions(script, std::filesystem::perms::owner_all);
  folder.write("video0", "");
  const auto track = [&](const std::string& keys) {
    const std::string lab = folder.write(
        "lab.toml", "format = 1\ncamera = { kind = 'usb', device = 'video0', " + keys + " }");
    return std::make_unique<Process>(omnipitch_command({"track", lab, "--duration", "0.1"}),
                                     Words{"PATH=" + folder.path("") + ":" + std::getenv("PATH")});
  };
  CHECK(track("format = 'mjpeg', size = [1280, 720]")->wait() == 0);
  CHECK_THAT(read_file(script + ".words"),
             mentions("-input_format mjpeg") && mentions("1280x720") && !mentions("-vsync"));

  const auto locked = track("exposure = 0.005");
  CHECK(locked->wait() == 1);
  CHECK_THAT(locked->err(), mentions("cannot set the exposure"));
}

SCENARIO("A Kinect's refusal is named from what libfreenect logs") {
  const auto [log, cause] = GENERATE(table<std::string, std::string>({
      {"Could not open camera: -3\n", "group plugdev"},
      {"Failed to claim camera interface: LIBUSB_ERROR_BUSY\n", "close the program"},
      {"Failed to detach camera kernel driver: LIBUSB_ERROR_OTHER\n", "gspca_kinect"},
      {"Could not open camera: -4\n", "12 V"},
      {"Something new\nand more", "says 'Something new'"},
  }));
  CHECK_THAT(explain_kinect_refusal(log, ""), mentions(cause));
}

}  // namespace
}  // namespace omnipitch::bridge
