#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "omnipitch/bridge/camera/camera_model.h"
#include "omnipitch/core/model/robot_spec.h"
#include "omnipitch/core/model/world.h"

// A bridge file as plain data. docs/reference/bridge-file.md describes each key.
namespace omnipitch::bridge {

/// Takes a line for the operator. It may be called from any thread.
using Notifier = std::function<void(const std::string&)>;

// The camera

enum class CameraKind : std::uint8_t { Kinect, Usb, Video, Emulated, League };

/// The two published ways from a Kinect's raw depth to metres.
enum class DepthFormula : std::uint8_t { Inverse, Tangent };

/// The Kinect's infrared camera. The defaults are N. Burrus's calibration of one unit.
struct DepthConfig {
  DepthFormula formula = DepthFormula::Inverse;
  Lens lens{.focal = {594.2, 591.0}, .centre = {339.3, 242.7}};
  Vec3 offset{0.0200, -0.0007, -0.0109};  // m, its place in the colour camera's frame
  Vec3 rotation;                          // rad about that frame's x, y and z
};

struct CameraConfig {
  CameraKind kind = CameraKind::Kinect;
  std::string device;  // a Kinect's serial number, a path, or the HOST:PORT of the league's vision
  std::string interface = "0.0.0.0";  // for a multicast group: this machine's address there
  double frame_rate = 30.0;           // Hz
  double latency = 0.05;              // s from an exposure until its picture arrives
  Lens lens;
  CameraPose pose;
  std::optional<DepthConfig> depth;
};

// What it looks for

/// Red, green and blue from 0 to 255, in the x, y and z of a vector.
using Rgb = Vec3;

struct NamedColour {
  std::string name;
  Rgb rgb;
};

/// An index in `BridgeConfig::colours`.
using ColourId = std::uint8_t;

/// The colours that every file has, in this order.
namespace colour {
enum Standard : ColourId { Red, Green, Blue, Yellow, Pink, Orange, Cyan };
}

[[nodiscard]] std::vector<NamedColour> standard_colours();

/// A round top, split across the robot's heading.
struct TwoColourTop {
  ColourId front = colour::Green;
  ColourId back = colour::Red;
  double radius = 0.09;  // m

  friend bool operator==(const TwoColourTop&, const TwoColourTop&) = default;
};

/// The Small Size League's pattern.
struct Butterfly {
  Team team = Team::Blue;
  std::uint32_t number = 0;  // 0 to 15

  friend bool operator==(const Butterfly&, const Butterfly&) = default;
};

/// A ball or a goal mark: one colour, and no heading.
struct Spot {
  ColourId colour = colour::Orange;
  double radius = 0.0215;  // m
  bool is_ball = false;    // it moves fast, and robots often hide a part of it

  friend bool operator==(const Spot&, const Spot&) = default;
};

using Marker = std::variant<TwoColourTop, Butterfly, Spot>;

/// Something with a marker.
struct Target {
  std::string name;
  Marker marker;
  std::optional<double> height;  // m from the floor to the marker; without it, depth measures it
};

/// Things without a marker, which only depth shows.
struct UnmarkedConfig {
  std::uint32_t count = 0;   // of discs to cover them with; 0 ignores them
  double radius = 0.12;      // m, of each disc
  double min_height = 0.06;  // m
};

// The links

enum class Transport : std::uint8_t { Serial, Bluetooth, Udp };
enum class ProtocolKind : std::uint8_t { Frames, Nxt, RosArduino };

struct NxtConfig {
  std::array<std::uint8_t, 2> motors{1, 2};  // left and right; 0 is port A
  std::optional<std::uint8_t> sonar;         // 0 is port 1
  double full_speed = 0.45;                  // m/s at the rim under full power; below 0 if reversed
};

struct LinkConfig {
  Transport transport = Transport::Serial;
  std::string address;     // a device, a Bluetooth address or an IP address
  std::uint16_t port = 1;  // the UDP port or the RFCOMM channel
  std::uint32_t baud = 115'200;
  ProtocolKind protocol = ProtocolKind::Frames;
  NxtConfig nxt;
  double ticks_per_metre = 4000.0;  // of a ros_arduino_bridge robot's encoders
};

struct RobotConfig {
  Target target;
  std::optional<LinkConfig> link;   // without one it is only watched
  RobotSpec model;                  // its drive, where the scenario makes it an obstacle
  std::optional<double> max_speed;  // m/s; it can only lower the one in `SafetyConfig`
};

struct MarkConfig {
  Target target;
  std::string goal_of;  // a robot's name
};

struct SafetyConfig {
  double max_speed = 0.5;         // m/s
  double max_acceleration = 4.0;  // m/s^2, braking too; a stop is never held back
  double max_turn_rate = 6.0;     // rad/s
  double max_kick_speed = 2.0;    // m/s
  double edge_margin = 0.05;      // m between a robot's top and the edge of the view
};

// The rehearsal

enum class MishapKind : std::uint8_t { Cover, Stall, Unplug, Foot };

/// Something that goes wrong on the emulated floor.
struct Mishap {
  MishapKind kind = MishapKind::Stall;
  double from = 0.0;         // s
  double until = unlimited;  // s
  std::string robot;         // whose top is covered, or whose link is unplugged
  Vec2 position;             // m, of the foot

  [[nodiscard]] bool holds_at(double time) const { return time >= from && time < until; }
};

struct RehearsalConfig {
  double noise = 4.0;         // standard deviation of each colour channel, of 255
  Rgb light{1.0, 1.0, 1.0};   // a factor on each channel
  double depth_holes = 0.03;  // share of the depth pixels
  double wheel_error = 0.02;  // standard deviation of the share by which each wheel is too fast
  double motor_delay = 0.03;  // s from reading an order to following it
  std::vector<Mishap> mishaps;
};

struct BridgeConfig {
  std::string name;  // of the file, for messages
  CameraConfig camera;
  std::vector<NamedColour> colours = standard_colours();
  std::optional<Rgb> floor_colour;  // under the light in which the colours were learned
  std::vector<RobotConfig> robots;
  std::optional<Target> ball;
  std::vector<MarkConfig> marks;
  UnmarkedConfig unmarked;
  SafetyConfig safety;
  RehearsalConfig rehearsal;

  /// The robots, then the ball, then the marks.
  [[nodiscard]] std::vector<Target> targets() const;
};

}  // namespace omnipitch::bridge
