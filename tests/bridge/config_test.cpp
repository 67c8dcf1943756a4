#include <algorithm>

#include "omnipitch/bridge/camera/camera_kinds.h"
#include "omnipitch/bridge/links/protocol_kinds.h"
#include "omnipitch/bridge/vision/markers/marker_kinds.h"
#include "omnipitch/cli/bridge/wiring.h"
#include "omnipitch/core/files/sources.h"
#include "omnipitch/core/model/catalog.h"
#include "rehearsal.h"
#include "support/catch.h"
#include "support/files.h"
#include "support/process.h"
#include "support/scenarios.h"

namespace omnipitch::bridge {

SCENARIO("A released bridge file is still read") {
  const BridgeConfig config =
      read_bridge(Sources().open(bridge_files, source_path("tests/released/0.1.0/bridge.toml")));
  CHECK(config.robots.size() == 9);
  CHECK(config.vision.camera.latency == 0.05);
  CHECK(config.safety.max_speed == 1.5);
}

SCENARIO("A wrong bridge file is refused with its line and key") {
  const std::string kinect = "camera = { kind = 'kinect' }\n";
  const std::string robot =
      kinect + "[[robot]]\nname = 'a'\ntop = { front = 'green', back = 'red' }\n";
  const auto [text, problem] = GENERATE_COPY(table<std::string, std::string>({
      {"camera = { kind = 'kinnect' }", "did you mean 'kinect'"},
      {"camera = { kind = 'usb' }", "device"},
      {"camera = { kind = 'usb', device = 'x' }\n[[robot]]\nname = 'a'\ntop = { team = 'blue', "
       "number = 1 }",
       "no depth"},
      {kinect + "colours = { ash = [90, 95, 92] }", "lab.toml:3: colours.ash: this is nearly grey"},
      {kinect + "colours = { floor = [0.4, 0.4, 0.4] }", "levels up to 255"},
      {kinect + "colours = { violet = '#78z2c8' }", "#RRGGBB"},
      {kinect + "pose = { angles_degrees = [90, 0, 0] }", "look down"},
      {kinect + "lens = { size = [1280, 720] }", "[640, 480]"},
      {robot + "link = { protocol = 'nxt' }", "one of serial, bluetooth or udp"},
      {robot + "link = { protocol = 'nxt', bluetooth = '00:16:53' }", "an address such as"},
      {robot + "link = { protocol = 'omnipitch', serial = 'x', sonar = 1 }",
       "only with the protocol nxt"},
      {robot + "link = { protocol = 'ros-arduino', serial = 'x' }", "ticks_per_metre"},
      {robot + "[[robot]]\nname = 'b'\ntop = { front = 'red', back = 'green' }",
       "has the colours of 'a'"},
      {"camera = {}", "missing key 'kind'; expected kinect, usb"},
      {"camera = { kind = 'kinect', view = [4, 3] }", "only with kind = \"league\""},
      {kinect + "[[robot]]\nname = 'a'", "expected { front, back }"},
      {kinect + "[[robot]]\nname = 'a'\ntop = { teem = 'blue' }", "did you mean 'team'"},
      {kinect + "[[robot]]\nname = 'a'\ntop = { front = 'red', number = 1 }",
       "unknown key 'front'; expected team or number"},
      {robot + "[[goal_mark]]\nrobot = 'b'", "unknown robot 'b'"},
  }));
  CHECK_THROWS_WITH(bridge_from(text), mentions(problem));
}

SCENARIO("A doubtful bridge file is read, with one warning") {
  const std::string kinect = "camera = { kind = 'kinect' }\n";
  const std::string robot =
      kinect + "[[robot]]\nname = 'a'\ntop = { front = 'green', back = 'red' }\n";
  const auto [text, doubt] = GENERATE_COPY(table<std::string, std::string>({
      {kinect + "pose.position = [0, 0, 95]", "lab.toml:3: pose.position: 95 m is unusually large"},
      {kinect + "pose.angles_degrees = [0, 0, 3.14]", "look like radians"},
      {kinect + "lens.centre = [960, 540]", "far from the middle of a picture of 640 by 480"},
      {kinect + "depth = { enabled = false, formula = 'tangent' }",
       "depth.formula: it does nothing"},
      {kinect + "safety.max_turn_rate = 45", "degrees a second"},
      {kinect + "ball.radius = 0.043", "diameter"},
      {kinect + "rehearsal.noise = 9", "unless the camera's kind"},
      {robot + "max_speed = 1", "it can only lower safety.max_speed, which is 0.5 m/s"},
      {robot + "[wiring.a]\ndelay = 0.1", "has no link"},
      {"camera.kind = 'emulated'\nrehearsal.mishap = [{ kind = 'stall', wheel = 1 }]",
       "mishap.wheel: it does nothing"},
      {"camera.kind = 'emulated'\nrehearsal.mishap = [{ kind = 'stall', from = 2000 }]",
       "milliseconds"},
  }));
  const std::vector<std::string> warnings = bridge_from(text).warnings;
  REQUIRE(warnings.size() == 1);
  CHECK_THAT(warnings.front(), mentions(doubt));
}

SCENARIO("The bundled bridge files and a measured pose draw no warning") {
  for (const char* name : {"example", "rehearsal", "uncalibrated"}) {
    CHECK(bundled_bridge(name).warnings.empty());
  }
  CHECK(bridge_from("camera.kind = 'kinect'\npose.angles_degrees = [0.31, -1.57, 0.8]")
            .warnings.empty());
}

SCENARIO("check hands a bridge file to the bridge") {
  TempFolder folder;
  const std::string path =
      folder.write("lab.toml", "format = 1\ncamera.kind = 'kinect'\nball.radius = 0.043\n");
  const Finished checked = run_omnipitch({"check", path, "--json"});
  CHECK(checked.status == 0);
  CHECK_THAT(checked.out, mentions(R"("kind":"bridge")") && mentions("lab.toml:3: ball.radius"));
}

SCENARIO("Colours and addresses are read as other programs show them") {
  const auto colours = bridge_from("camera = { kind = 'kinect' }\ncolours = { floor = '#6E70ff' }");
  const Rgb floor = colours.vision.colours.floor.value();
  CHECK(std::array{floor.x, floor.y, floor.z} == std::array{110.0, 112.0, 255.0});

  const std::string address = GENERATE("00-16-53-0a-0b-0c", "0016530A0B0C", "00:16:53:0A:0B:0C");
  CHECK(link_from("protocol = 'nxt', bluetooth = '" + address + "'").port.address ==
        "00:16:53:0A:0B:0C");
}

SCENARIO("A robot whose name just misses an obstacle's gets a warning") {
  const World world = bundled_scenario("virtual-plane-field").world;
  BridgeConfig config = bundled_bridge("rehearsal");
  CHECK(find_misnamed_robots(config, world).empty());

  config.robots[1].target.name = "Near ";
  const std::vector<std::string> warnings = find_misnamed_robots(config, world);
  REQUIRE(warnings.size() == 1);
  CHECK_THAT(warnings.front(), mentions("no 'Near '") && mentions("'near' stays virtual"));
}

SCENARIO("No kind of camera, protocol or marker hides another") {
  std::vector<std::string> selecting_keys;
  for (const MarkerKind& kind : marker_kinds()) {
    REQUIRE_FALSE(kind.selecting_keys.empty());
    selecting_keys.push_back(kind.selecting_keys.front());
  }
  for (std::vector<std::string> names : {names_of(camera_kinds()), names_of(protocol_kinds()),
                                         names_of(marker_kinds()), selecting_keys}) {
    std::ranges::sort(names);
    CAPTURE(names);
    CHECK(std::ranges::adjacent_find(names) == names.end());
  }
}

SCENARIO("A serial line has its protocol's baud rate, unless the file gives one") {
  CHECK(link_from("protocol = 'omnipitch', serial = 'x'").port.baud == 115'200);
  const std::string ros = "protocol = 'ros-arduino', ticks_per_metre = 100, serial = 'x'";
  CHECK(link_from(ros).port.baud == 57'600);
  CHECK(link_from(ros + ", baud = 9600").port.baud == 9600);
}

}  // namespace omnipitch::bridge
