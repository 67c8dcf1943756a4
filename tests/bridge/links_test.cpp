#include <atomic>
#include <filesystem>

#include <arpa/inet.h>
#include <sys/socket.h>

#include "omnipitch/bridge/base/device_error.h"
#include "omnipitch/bridge/camera/feed.h"
#include "omnipitch/bridge/camera/reopening_camera.h"
#include "omnipitch/bridge/links/frames.h"
#include "omnipitch/bridge/links/link_thread.h"
#include "omnipitch/bridge/rehearsal/pseudo_terminal.h"
#include "omnipitch/core/math/random.h"
#include "rehearsal.h"
#include "support/catch.h"
#include "support/process.h"

namespace omnipitch::bridge {
namespace {

constexpr Order forwards{.wheels = {0.3, 0.3}};

Bytes bytes_of(std::string_view text) { return {text.begin(), text.end()}; }

Bytes encoded_by(Protocol& protocol, const Order& order, double now) {
  Bytes out;
  protocol.encode(order, now, out);
  return out;
}

std::unique_ptr<Protocol> protocol_from(const std::string& keys) {
  return link_from(keys).protocol.make_protocol();
}

LinkConfig link_on(const PortConfig& port, const std::string& protocol = "omnipitch") {
  LinkConfig link = link_from("protocol = '" + protocol + "'");
  link.port = port;
  return link;
}

/// A robot on a serial line.
struct WiredRobot {
  void serve(double now) {
    Bytes answer;
    line.read(unread);
    firmware->run(unread, {}, now, answer);
    line.write(answer);
  }

  PseudoTerminal line;
  std::unique_ptr<FirmwareEmulator> firmware =
      link_from("protocol = 'nxt'").protocol.make_emulator();  // no watchdog
  Bytes unread;
};

/// Gives `pictures` pictures, each with its number in its width, and is then unplugged.
class FlakyCamera final : public Camera {
 public:
  explicit FlakyCamera(int pictures) : pictures_(pictures) {}

  ReadStatus read(Picture& picture) override {
    if (taken_ == pictures_) throw DeviceError("unplugged");
    picture = {.time = taken_ / 30.0, .width = ++taken_};
    return ReadStatus::Taken;
  }
  [[nodiscard]] bool is_recording() const override { return false; }

 private:
  int pictures_;
  int taken_ = 0;
};

}  // namespace

SCENARIO("Our frames have the documented layout and the standard checksum") {
  CHECK(frame_checksum(bytes_of("123456789")) == 0x29B1);  // the catalogue's check value

  Bytes frame;
  append_frame(frame, Order{.wheels = {0.3, -0.3, 99.0, 0.0},
                            .kick_speed = 2.0,
                            .kick_angle = pi / 4,
                            .dribbler = 1.0});
  // The last two are from Python's binascii.crc_hqx(frame, 0xFFFF).
  CHECK(frame ==
        Bytes{0xA5, 0x01, 0x2C, 0x01, 0xD4, 0xFE, 0xFF, 0x7F, 0, 0, 40, 45, 255, 0xAC, 0x5D});
}

SCENARIO("A damaged frame is never obeyed, and costs no other") {
  Bytes valid;
  append_frame(valid, forwards);
  for (std::size_t bit = 0; bit < 8 * valid.size(); ++bit) {
    Bytes line;
    append_frame(line, Order{.wheels = {1.0, -1.0}});
    line[bit / 8] ^= static_cast<std::uint8_t>(1U << bit % 8);
    line.insert(line.end(), valid.begin(), valid.end());
    REQUIRE(take_order(line) == forwards);
    REQUIRE(line.empty());
  }
}

SCENARIO("An NXT is driven, and its sonar read, with LEGO's direct commands") {
  const auto nxt = protocol_from("protocol = 'nxt', sonar = 4, full_speed = 0.4");
  Telemetry telemetry;
  double now = 0.0;
  const auto question = [&] {
    const Bytes all = encoded_by(*nxt, {}, now += 0.15);
    return Bytes(all.begin() + 28, all.end());
  };
  const auto answer = [&](Bytes reply) { nxt->decode(reply, now, telemetry); };

  // The first 14 bytes are what nxt-python sends for port B at -75.
  CHECK(encoded_by(*nxt, {.wheels = {-0.3, 0.4}}, now) ==
        Bytes{0x0C, 0,    0x80, 0x04, 1,    0xB5, 0x07, 0x01, 0, 0x20, 0, 0, 0, 0, 0x0C, 0,
              0x80, 0x04, 2,    100,  0x07, 0x01, 0,    0x20, 0, 0,    0, 0, 2, 0, 0x00, 0x0D});
  answer({7, 0, 0x02, 0x0D, 0, 0xC0, 0x27, 0x09, 0});
  CHECK(question() == Bytes{5, 0, 0x80, 0x05, 3, 0x0B, 0});
  CHECK(question() == Bytes{7, 0, 0x00, 0x0F, 3, 2, 1, 0x02, 0x42});
  answer({3, 0, 0x02, 0x0F, 0});
  CHECK(question() == Bytes{3, 0, 0x00, 0x0E, 3});
  answer({4, 0, 0x02, 0x0E, 0x20, 0});
  CHECK(question() == Bytes{3, 0, 0x00, 0x0E, 3});
  answer({4, 0, 0x02, 0x0E, 0, 1});
  CHECK(question() == Bytes{3, 0, 0x00, 0x10, 3});
  Bytes range{20, 0, 0x02, 0x10, 0, 1, 42};
  range.resize(22);
  answer(range);
  CHECK_THAT(telemetry.sonars[0].range, WithinAbs(0.42, 1e-12));
}

SCENARIO("ros_arduino_bridge gets ticks for each cycle, and its encoder totals give speeds") {
  const auto ros = protocol_from("protocol = 'ros-arduino', ticks_per_metre = 3000");
  CHECK(encoded_by(*ros, {.wheels = {0.2, -0.1}}, 0.0) == bytes_of("m 20 -10\re\r"));

  Telemetry telemetry;
  Bytes in = bytes_of("Invalid Command\r\n");
  ros->decode(in, 0.0, telemetry);
  CHECK(telemetry.received_at == -unlimited);

  for (const auto& [text, time] :
       {std::pair{"OK\r\n2147483640 -5\r\n", 1.0}, {"OK\r\n-2147483596 -35\r\n", 1.1}}) {
    for (const std::uint8_t byte : bytes_of(text)) {
      in.push_back(byte);
      ros->decode(in, time, telemetry);
    }
  }
  CHECK_THAT(telemetry.wheels[0], WithinAbs(0.2, 1e-9));  // across the counter's wrap
  CHECK_THAT(telemetry.wheels[1], WithinAbs(-0.1, 1e-9));
}

SCENARIO("Rubbish from a robot is no answer, and does not pile up") {
  Random random(1);
  for (const auto& protocol :
       {protocol_from("protocol = 'omnipitch'"), protocol_from("protocol = 'nxt'"),
        protocol_from("protocol = 'ros-arduino', ticks_per_metre = 1")}) {
    Bytes in;
    Telemetry telemetry;
    for (int i = 0; i < 20'000; ++i) {
      in.push_back(static_cast<std::uint8_t>(random.bits()));
      protocol->decode(in, 0.0, telemetry);
    }
    CHECK(in.size() < 70);
    CHECK(telemetry.received_at == -unlimited);
  }
}

SCENARIO(
    "A link sends a stop by itself when the tick hangs, and finds a robot that is plugged in "
    "again") {
  TempFolder folder;
  const std::string device = folder.path("ttyUSB0");
  std::string notes;
  Link link("r0", link_on({.address = device}, "nxt"),
            [&](const std::string& note) { notes += note + "\n"; });
  std::optional<WiredRobot> robot;
  double now = 0.0;
  const auto pass = [&](double seconds, bool ticking) {
    for (const double start = now; now < start + seconds; now += 0.01) {
      link.update(forwards, ticking ? now : start, now);
      if (robot) robot->serve(now);
    }
  };

  for (int plugging = 0; plugging < 2; ++plugging) {
    notes.clear();
    pass(2.0, true);
    CHECK_THAT(notes, mentions("No such file or directory; plug it in"));
    CHECK(std::ranges::count(notes, '\n') == 1 + plugging);  // the second time it was also lost

    std::filesystem::create_symlink(robot.emplace().line.path(), device);
    pass(1.0, true);
    CHECK(robot->firmware->order().wheels[0] > 0.29);
    pass(0.15, false);
    CHECK(robot->firmware->order() == Order{});

    robot.reset();
    std::filesystem::remove(device);
  }
}

SCENARIO("A port that cannot be opened is explained, with advice") {
  TempFolder folder;
  const PseudoTerminal line;
  const auto first = open_port({.address = line.path()});
  CHECK_THROWS_WITH(open_port({.address = line.path()}),
                    mentions("busy; close the program that has it"));
  CHECK_THROWS_WITH(open_port({.address = folder.write("file", "")}),
                    mentions("not a serial port"));
  CHECK_THAT(explain_link_error(Transport::Serial, EACCES),
             mentions("Permission denied; join the group dialout"));
  CHECK(parse_bluetooth_address("00:16:53:0a:0B:FF") ==
        std::array<std::uint8_t, 6>{0xFF, 0x0B, 0x0A, 0x53, 0x16, 0});
  CHECK_FALSE(parse_bluetooth_address("00-16-53-0A-0B-0C"));
}

SCENARIO("A robot is driven over UDP") {
  const FileDescriptor robot(socket(AF_INET, SOCK_DGRAM | SOCK_NONBLOCK, 0));
  sockaddr_in address{.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
  socklen_t size = sizeof address;
  auto* any_address = reinterpret_cast<sockaddr*>(&address);
  REQUIRE(bind(robot.get(), any_address, size) == 0);
  getsockname(robot.get(), any_address, &size);

  Link link(
      "r0",
      link_on(
          {.transport = Transport::Udp, .address = "127.0.0.1", .port = ntohs(address.sin_port)}),
      [](const std::string&) {});
  double now = 0.0;
  CHECK(eventually([&] {
    now += 0.02;
    link.update(forwards, now, now);
    Bytes datagram(64);
    datagram.resize(std::max<ssize_t>(
        0, recvfrom(robot.get(), datagram.data(), datagram.size(), 0, any_address, &size)));
    const auto order = take_order(datagram);
    Bytes answer;
    append_frame(answer, SensorReport{.sonars = {0.25}});
    if (order) sendto(robot.get(), answer.data(), answer.size(), 0, any_address, size);
    return order == forwards;
  }));
  CHECK(link.telemetry().sonars[0].range == 0.25);
}

SCENARIO("Dead links hold up no other, and a link's last order is a stop") {
  const Notifier ignore = [](const std::string&) {};
  TempFolder folder;
  const PseudoTerminal taken;
  const auto holder = open_port({.address = taken.path()});
  const PseudoTerminal full;
  {
    const auto port = open_port({.address = full.path()});
    while (port->write(Bytes(1024)) > 0) {
    }
  }
  WiredRobot robot;
  std::array<LinkThread, 3> dead{
      LinkThread("absent", link_on({.address = folder.path("none")}), ignore),
      LinkThread("busy", link_on({.address = taken.path()}), ignore),
      LinkThread("full", link_on({.address = full.path()}), ignore)};
  std::optional<LinkThread> live(std::in_place, "live",
                                 link_on({.address = robot.line.path()}, "nxt"), ignore);

  CHECK(eventually([&] {
    for (LinkThread& link : dead) link.send(forwards);
    live->send(forwards);
    robot.serve(0.0);
    return robot.firmware->order() != Order{};
  }));
  live->send(forwards);
  live.reset();
  robot.serve(0.0);
  CHECK(robot.firmware->order() == Order{});
}

SCENARIO("A camera that is unplugged is opened again, and its time goes on") {
  int openings = 0;
  std::string notes;
  const auto camera = keep_open(
      [&] {
        if (++openings == 2) throw DeviceError("no camera");
        return std::make_unique<FlakyCamera>(3);
      },
      [&](const std::string& note) { notes += note + "\n"; });
  std::vector<double> times;
  for (Picture picture; times.size() < 5;) {
    if (camera->read(picture) == ReadStatus::Taken) times.push_back(picture.time);
  }
  CHECK(std::ranges::is_sorted(times));
  CHECK(notes == "unplugged\nno camera\nthe camera is back\n");
}

SCENARIO("Of the pictures that came while the tick was busy, only the newest is given") {
  std::atomic<bool> has_ended = false;
  CameraFeed feed(std::make_unique<FlakyCamera>(7), 0.05,
                  [&](const std::string&) { has_ended = true; });
  REQUIRE(eventually([&] { return has_ended.load(); }));
  CHECK(feed.take()->width == 7);
  CHECK(feed.take() == nullptr);
}

}  // namespace omnipitch::bridge
