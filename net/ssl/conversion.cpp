#include "omnipitch/net/ssl/conversion.h"

#include <filesystem>

#include "omnipitch/core/error.h"
#include "omnipitch/core/model/mirror.h"
#include "omnipitch/core/text.h"
#include "omnipitch/core/version.h"
#include "omnipitch/net/log/log_writer.h"
#include "omnipitch/net/ssl/detections.h"
#include "omnipitch/net/ssl/league_file.h"
#include "omnipitch/net/ssl/referee.h"
#include "omnipitch/net/ssl/requests.h"
#include "omnipitch/net/ssl/vision.h"

namespace omnipitch::ssl {
namespace {

/// A run has no date, and the league's tools take a time of 0 for none. This is 1 January 2020.
constexpr double export_epoch = 1'577'836'800.0;  // Unix s
constexpr double longest_silence = 2.0;           // s; a longer gap in a league log is cut to this

LogOpening opening_for(const std::string& path) {
  LogOpening opening{.program = version(), .scenario = std::filesystem::path(path).filename()};
  World& world = opening.world;
  world.pitch = {
      .goal_width = 1.0, .defence_width = 2.0, .defence_depth = 1.0, .centre_circle_radius = 0.5};
  world.walls = walls_of(world.pitch);
  const RobotSpec model{.name = "league",
                        .wheels = {.angles = {-pi / 3, -3 * pi / 4, 3 * pi / 4, pi / 3}},
                        .kicker = Kicker{}};
  world.models = {model};
  for (const Team team : {Team::Blue, Team::Yellow}) {
    const std::string colour(name_of(team));
    opening.seats.push_back({.name = colour,
                             .agent = std::string(remote_agent),
                             .team = team,
                             .first = world.body_count(),
                             .count = squad_size});
    for (std::uint32_t number = 0; number < squad_size; ++number) {
      world.bodies.push_back({.name = colour + std::to_string(number),
                              .radius = model.radius,
                              .height = model.height,
                              .team = team,
                              .number = number});
    }
  }
  world.ball = world.body_count();
  const double radius = world.ball_spec.radius;
  world.bodies.push_back(
      {.name = "ball", .kind = BodyKind::Ball, .radius = radius, .height = 2 * radius});

  // Without any geometry it stays a Division B field.
  LeagueFileReader file(path);
  while (const auto packet = file.next()) {
    if (packet->type == PacketType::Vision && read_geometry(packet->bytes, world)) break;
  }
  return opening;
}

/// Samples a league log's packets at our tick rate.
class Importer {
 public:
  Importer(const std::string& path, const LogOpening& opening)
      : world_(opening.world), out_(path, opening), scenes_(world_), referee_(PlayLimits{}) {
    tick_.commands.resize(world_.bodies.size());
    tick_.frame.tasks.resize(world_.bodies.size());
    tick_.frame.progress.resize(world_.bodies.size());
  }

  void receive(const LoggedPacket& packet) {
    const double arrival = static_cast<double>(packet.nanoseconds) * 1e-9;
    time_ += std::clamp(arrival - last_arrival_.value_or(arrival), 0.0, longest_silence);
    last_arrival_ = arrival;
    while (next_tick_time() + world_.dt() / 2 < time_) write_tick();

    if (packet.type == PacketType::Vision) scenes_.add_vision(packet.bytes, time_);
    if (packet.type == PacketType::Tracker) scenes_.add_tracked(packet.bytes, time_);
    if (packet.type != PacketType::Referee) return;
    if (const auto events =
            referee_.receive(packet.bytes, world_, scenes_.scene_at(next_tick_time()))) {
      has_referee_ = true;
      tick_.frame.events.insert(tick_.frame.events.end(), events->begin(), events->end());
    }
  }

  /// Returns its length in s.
  double finish() {
    write_tick();
    out_.finish("");
    return time_;
  }

 private:
  [[nodiscard]] double next_tick_time() const { return world_.time_at(tick_.frame.snapshot.tick); }

  void write_tick() {
    Frame& frame = tick_.frame;
    frame.snapshot.scene = scenes_.scene_at(next_tick_time());
    referee_.update(world_, frame.snapshot.scene);
    if (has_referee_) frame.match = referee_.state();
    out_.write(tick_);
    frame.events.clear();
    ++frame.snapshot.tick;
  }

  const World& world_;
  LogWriter out_;
  SceneMerger scenes_;
  RefereeFollower referee_;
  bool has_referee_ = false;
  LoggedTick tick_;
  std::optional<double> last_arrival_;  // Unix s
  double time_ = 0.0;                   // s from the first packet
};

}  // namespace

void export_log(LogReader& log, const std::string& path) {
  const LogOpening& opening = log.opening();
  const World& world = opening.world;
  if (world.pitch.goal_width == 0.0) {
    throw InputError("the league's format holds only matches, and " + quote(opening.scenario) +
                     " is none");
  }

  LeagueFileWriter file(path);
  Vision vision({.seed = opening.seed});
  TrackedVision tracker(make_uuid(opening.seed));
  RefereeAnnouncer referee(make_uuid(opening.seed + 1));
  for (std::uint64_t tick = 0; tick < log.tick_count(); ++tick) {
    const Frame& frame = log.read(tick).frame;
    const double time = frame.snapshot.scene.time;
    const double clock = export_epoch + time;
    const auto write = [&](PacketType type, const std::string& bytes) {
      file.write({.nanoseconds = std::llround(clock * 1e6) * 1000,
                  .type = type,
                  .bytes = bytes_of(bytes)});
    };

    Snapshot seen = frame.snapshot;
    if (frame.match.ends_changed) {
      for (BodyState& state : seen.scene.bodies) state = mirrored(state);
    }
    for (const std::string& packet : vision.capture(world, seen.scene, {}, clock)) {
      write(PacketType::Vision, packet);
    }
    write(PacketType::Tracker, tracker.track(world, seen, clock));
    if (frame.match.stage == Stage::Practice) continue;
    if (const auto packet = referee.announce(world, frame.match, frame.events, time, clock)) {
      write(PacketType::Referee, *packet);
    }
  }
  file.finish();
}

std::optional<std::string> import_log(const std::string& from, const std::string& to) {
  const LogOpening opening = opening_for(from);
  LeagueFileReader file(from);
  auto packet = file.next();
  if (!packet) throw InputError(from + " has no whole packet");

  Importer importer(to, opening);
  for (; packet; packet = file.next()) importer.receive(*packet);
  const double length = importer.finish();
  if (!file.was_cut_short()) return std::nullopt;
  return from + " is truncated: it was cut short after " + to_text(length) + " s";
}

}  // namespace omnipitch::ssl
