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
constexpr int longest_log = 12;                   // hours

/// Whether it is of a kind that we read. Recorders also write blank packets, with no time.
bool is_known(const LoggedPacket& packet) {
  return packet.is_vision() || packet.type == PacketType::Tracker ||
         packet.type == PacketType::Referee;
}

/// The time in a league log, without its pauses.
class ArrivalClock {
 public:
  /// In s from the first packet.
  [[nodiscard]] double time() const { return time_; }

  /// A recorder with a thread for each port writes packets slightly out of order. That takes no
  /// time, whereas a longer step back means that its clock was set.
  void advance(const LoggedPacket& packet) {
    const double arrival = static_cast<double>(packet.nanoseconds) * 1e-9;
    const double step = arrival - latest_.value_or(arrival);
    if (step < 0.0 && step > -longest_silence) return;
    time_ += std::clamp(step, 0.0, longest_silence);
    latest_ = arrival;
  }

 private:
  std::optional<double> latest_;  // Unix s
  double time_ = 0.0;
};

/// Reads a whole log before anything is written. Takes the field from its first geometry, and
/// returns what is doubtful about it.
std::optional<std::string> survey_log(const std::string& path, World& world) {
  LeagueFileReader file(path);
  ArrivalClock clock;
  std::uint64_t packets = 0;
  bool has_geometry = false;
  bool has_positions = false;
  while (const auto packet = file.next()) {
    if (!is_known(*packet)) continue;
    ++packets;
    has_positions = has_positions || packet->type != PacketType::Referee;
    if (!has_geometry && packet->type == PacketType::Vision)
      has_geometry = read_geometry(packet->bytes, world);
    clock.advance(*packet);
    if (clock.time() > longest_log * 3600.0)
      throw InputError(concat(path, " is longer than the limit of ", longest_log, " hours"));
  }
  if (packets == 0)
    throw InputError(path + " has no whole packet of vision, a tracker or a referee");
  if (!has_positions) return path + " has only the referee's packets, so the field stays empty";
  constexpr double shortest_burst = 0.05;  // s
  constexpr double most_packets_a_second = 20'000;
  if (static_cast<double>(packets) < most_packets_a_second * std::max(clock.time(), shortest_burst))
    return std::nullopt;
  return concat(path, " has ", packets, " packets within ", to_text(clock.time()),
                " s; expected their times in nanoseconds");
}

/// On a Division B field.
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
    clock_.advance(packet);
    const double time = clock_.time();
    while (next_tick_time() + world_.dt() / 2 < time) write_tick();

    if (packet.is_vision()) scenes_.add_vision(packet.bytes, time);
    if (packet.type == PacketType::Tracker) scenes_.add_tracked(packet.bytes, time);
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
    return clock_.time();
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
  ArrivalClock clock_;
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
  LogOpening opening = opening_for(from);
  auto doubt = survey_log(from, opening.world);

  LeagueFileReader file(from);
  Importer importer(to, opening);
  while (const auto packet = file.next()) {
    if (is_known(*packet)) importer.receive(*packet);
  }
  const double length = importer.finish();
  if (!file.was_cut_short()) return doubt;
  return from + " is truncated: it was cut short after " + to_text(length) + " s";
}

}  // namespace omnipitch::ssl
