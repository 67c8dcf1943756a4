#include "targets.h"

#include <cstring>
#include <fstream>
#include <iterator>
#include <sstream>

#include <sys/mman.h>
#include <zstd.h>

#include "fit/practice.h"
#include "league_seeds.h"
#include "omnipitch/agents/builtin.h"
#include "omnipitch/bridge/config/link_section.h"
#include "omnipitch/core/error.h"
#include "omnipitch/core/files/bundled.h"
#include "omnipitch/core/files/decoding.h"
#include "omnipitch/core/files/world_check.h"
#include "omnipitch/core/model/quantities.h"
#include "omnipitch/net/codec.h"
#include "omnipitch/net/log/record_file.h"
#include "omnipitch/net/ssl/controller_messages.h"
#include "omnipitch/net/ssl/conversion.h"
#include "omnipitch/net/ssl/detections.h"
#include "omnipitch/net/ssl/referee.h"
#include "omnipitch/net/ssl/requests.h"
#include "omnipitch/net/ssl/vision.h"
#include "omnipitch/physics/simulated_field.h"
#include "omnipitch/server/fit/report.h"
#include "omnipitch/server/fit/residual_plot.h"
#include "omnipitch/server/scenario/formats/ros_map.h"
#include "omnipitch/server/scenario/robot_reader.h"
#include "omnipitch/server/scenario/scenario_reader.h"
#include "omnipitch/server/simulation/replay.h"
#include "omnipitch/server/simulation/result_format.h"
#include "omnipitch/server/simulation/run.h"
#include "omnipitch/server/simulation/saved_state.h"
#include "support/png_writer.h"

namespace omnipitch::fuzz {
namespace {

using Seeds = std::vector<std::string>;

std::string text_of(Bytes bytes) { return {bytes.begin(), bytes.end()}; }

std::string file_in_memory() { return "/proc/self/fd/" + std::to_string(memfd_create("fuzz", 0)); }

template <class Refusal, class Work>
void allowing(Work work) try {
  work();
} catch (const Refusal&) {  // NOLINT(bugprone-empty-catch): that is the right answer to bad input
}

const Scenario& small_match() {
  static const Scenario scenario = read_scenario(
      {.name = "seed.toml", .text = "format = 1\nmatch = { blue_robots = 1, yellow_robots = 1 }"},
      builtin_agents());
  return scenario;
}

/// What the readers accept must also be fit to run, to record and to verify.
void exercise(const Scenario& scenario) {
  constexpr int ticks = 12;
  if (const auto fault = find_fault(scenario.world)) throw std::logic_error(*fault);
  Simulation simulation(scenario, 0, make_simulated_field);
  for (int tick = 0; tick < ticks; ++tick) simulation.step();
  for (const BodyState& body : simulation.snapshot().scene.bodies) {
    const double sum = length(body.position) + length(body.velocity) + body.heading + body.omega;
    if (!std::isfinite(sum)) throw std::logic_error("a body's state is not finite");
  }
  (void)to_summary(parse_result(to_json(result_of(simulation))));
}

/// Free practice, so that the robots make for the ball at once.
void exercise_in(const World& world) {
  Scenario scenario = small_match();
  scenario.match->referee = false;
  scenario.adopt(world);
  exercise(scenario);
}

/// A log of three ticks, with drawings and interventions.
const std::string& small_log() {
  static const std::string path = file_in_memory();
  Run run({.scenario = small_match(),
           .make_field = make_simulated_field,
           .log_path = path,
           .logs_drawings = true});
  run.simulation().intervene(Placement{.id = 2, .state = {.position = {1, 1}}});
  run.simulation().intervene(NewGoal{.robot = 0, .goal = {1, 2}});
  run.step();
  run.step();
  run.finish();
  return path;
}

void feed_frames(Bytes input) {
  FrameReader reader(largest_client_frame);
  allowing<ProtocolError>([&] {
    while (!input.empty()) {
      const std::size_t count = std::min(input.size(), reader.space().size());
      std::copy_n(input.begin(), count, reader.space().begin());
      reader.filled(count);
      input = input.subspan(count);
      while (const auto bytes = reader.next()) {
        message::FromClient from_client;
        message::FromServer from_server;
        allowing<ProtocolError>([&] { decode(*bytes, from_client); });
        allowing<ProtocolError>([&] { decode(*bytes, from_server); });
      }
    }
  });
}

Seeds frame_seeds() {
  Simulation simulation(small_match(), 0, make_simulated_field);
  simulation.set_drawing(true);
  simulation.step();
  message::Update update;
  simulation.describe(update.frame, /*with_drawings=*/true);
  Layer layer;
  layer.text({1, 2}, "plan", {});

  Encoder encoder;
  const auto frame = [&](const auto&... message) { return text_of(encoder.encode(message...)); };
  return {
      frame(message::Hello{.body = "r0", .token = "secret"}),
      frame(message::Commands{.commands = {{.command = {.wheels = {1, 2, 3}}}}, .layers = {layer}}),
      frame(message::Control{.action = Placement{}}),
      frame(message::Control{.action = message::RestoreState{"state"}}),
      frame(message::Welcome{.world = small_match().world,
                             .seats = small_match().plain_seats(),
                             .params = {{"c", 1.0}}}),
      frame(1U, simulation.observe(0)),
      frame(update),
      frame(message::Events{.events = {Event{}}})};
}

void feed_scenario(Bytes input) {
  allowing<InputError>([&] {
    // As a bundled file, it can name no file on the disk.
    const Source source{.name = "bundled:fuzz", .text = decode_text(text_of(input))};
    const Scenario scenario = read_scenario(source, builtin_agents());
    if (scenario.world.bodies.size() <= 40) exercise(scenario);
  });
}

Seeds bundled_texts(std::string_view folder) {
  Seeds seeds;
  for (const BundledFile& file : bundled_files(folder)) seeds.emplace_back(file.text);
  return seeds;
}

Seeds scenario_seeds() {
  Seeds seeds = bundled_texts("scenarios");
  // A match takes every key of a rules file.
  for (const std::string& rules : bundled_texts("rules")) {
    std::string& match = seeds.emplace_back();
    std::istringstream lines(rules);
    for (std::string line; std::getline(lines, line);) {
      if (line.starts_with('[')) line.insert(1, "match.");
      match += line + (line.starts_with("format") ? "\n[match]\n" : "\n");
    }
  }
  return seeds;
}

void feed_robot(Bytes input) {
  allowing<InputError>([&] {
    World world = small_match().world;
    const RobotSpec& spec = world.models[0] = read_robot({.name = "fuzz", .text = text_of(input)});
    for (BodyId robot = 0; robot < world.ball; ++robot) world.bodies[robot].radius = spec.radius;
    exercise_in(world);
  });
}

Seeds robot_seeds() { return bundled_texts("robots"); }

const Source& small_grid() {
  static const Source grid{"grid.map", "type octile\nheight 2\nwidth 4\nmap\n..@.\n....\n"};
  return grid;
}

/// A scenario with these sections, which can name the files beside it and no others.
void exercise_files(const std::string& sections, std::vector<Source> files) {
  files.insert(files.begin(), {.name = "fuzz.toml", .text = "format = 1\n" + sections});
  allowing<InputError>([&] {
    const Scenario scenario = restore_scenario(files);
    if (scenario.world.bodies.size() <= 40) exercise(scenario);
  });
}

void feed_map_yaml(Bytes input) {
  allowing<InputError>([&] {
    std::vector<std::string> warnings;
    const RosMapHeader header = read_ros_header({"fuzz.yaml", text_of(input)}, warnings);
    (void)to_occupancy_map(header, decode_picture("P2 3 1 255 0 205 254"), warnings).outline();
  });
}

Seeds map_yaml_seeds() {
  return {
      "image: a.pgm\nmode: scale\nresolution: 0.05\norigin: [-1.5, 2, -nan]\nnegate: true\n"
      "occupied_thresh: 0.65\nfree_thresh: 0.196\n"};
}

void feed_map_picture(Bytes input) {
  allowing<InputError>([&] {
    std::vector<std::string> warnings;
    (void)to_occupancy_map({}, decode_picture(text_of(input)), warnings);
  });
}

Seeds map_picture_seeds() {
  const std::vector<std::uint8_t> samples(32, 0x7f);
  return {
      "P2\n# a comment\n2 2\n1000\n0 1 999 1000\n", "P5 2 1 255\nab", "P6 1 1 65535\nabcdef",
      png_of({.width = 4, .height = 8}, samples),
      png_of({.width = 2, .height = 2, .depth = 16, .colours = 4, .is_interlaced = true}, samples)};
}

void feed_map_grid(Bytes input) {
  exercise_files(
      "map = { file = 'fuzz.map', resolution = 0.5 }\n"
      "robot = [{ position = 'random', goal = 'random' }]\n"
      "obstacle = [{ random = { count = 2 } }]",
      {{"fuzz.map", text_of(input)}});
}

Seeds map_grid_seeds() { return {small_grid().text}; }

void feed_tasks(Bytes input) {
  exercise_files(
      "map = { file = 'grid.map', resolution = 0.5 }\n"
      "robot = [{ count = 2, tasks = 'fuzz.scen' }]",
      {small_grid(), {"fuzz.scen", text_of(input)}});
}

Seeds task_seeds() {
  return {"version 1\n0\tgrid.map\t4\t2\t0\t0\t3\t0\t5\n0 grid.map 4 2 1 1 3 1 2\n"};
}

void feed_tracks(Bytes input) {
  exercise_files(
      "tracks = [{ file = 'fuzz.txt', frame_rate = 25 }]\nrobot = [{ position = [0, 0] }]",
      {{"fuzz.txt", text_of(input)}});
}

Seeds track_seeds() {
  return {"0\t1.0\t0.5\t0\n10\t1.0\t0\t0\n1 2 ? ?\n", "# id frame x/cm y/cm\na 0 1 2\na 5 3 4\n",
          "\"y\";x;time;id\n0,5;1;0;7\n0,6;1;2;7\n", "1,1,2,0,3,0,0,0\n2,1,2,0,3.1,0,0,0\n"};
}

/// The input is a log's records without compression, whose checksums would stop every mutation.
void feed_log(Bytes input) {
  static const std::string path = file_in_memory();
  std::string file = std::string(logfile::magic) + std::string("\1\0\0\0", 4);
  logfile::RecordHeader header;
  while (input.size() >= sizeof header) {
    std::memcpy(&header, input.data(), sizeof header);
    const Bytes plain =
        input.subspan(sizeof header)
            .first(std::min<std::size_t>(header.size, input.size() - sizeof header));
    input = input.subspan(sizeof header + plain.size());
    std::string packed(ZSTD_compressBound(plain.size()), '\0');
    header.size = static_cast<std::uint32_t>(
        ZSTD_compress(packed.data(), packed.size(), plain.data(), plain.size(), -5));
    file.append(reinterpret_cast<const char*>(&header), sizeof header)
        .append(packed, 0, header.size);
  }
  OutputFile(path).write(file);

  allowing<InputError>([&] {
    LogReader log(path);
    for (std::uint64_t tick = 0; tick < log.tick_count(); ++tick) (void)log.read(tick);
    const RunResult reconstructed = reconstruct_result(log);
    (void)to_json(reconstructed);
    (void)to_summary(log.result() && !log.result()->empty() ? parse_result(*log.result())
                                                            : reconstructed);
    (void)find_first_difference(log, make_simulated_field);
  });
}

Seeds log_seeds() {
  logfile::RecordFile file(small_log());
  std::string seed;
  std::vector<std::uint8_t> plain;
  while (auto record = file.next()) {
    file.unpack(*record, plain);
    record->header.size = static_cast<std::uint32_t>(plain.size());
    seed.append(reinterpret_cast<const char*>(&record->header), sizeof record->header)
        .append(text_of(plain));
  }
  return {seed};
}

void feed_league_packet(Bytes input) {
  const World& world = small_match().world;
  if (const auto changed = ssl::read_control(input, world, {}).world) exercise_in(*changed);
  (void)ssl::read_team(input, world, Team::Blue);
  (void)ssl::read_sync(input, world, {}, Team::Yellow);
  (void)ssl::read_legacy(input, world);
  for (const auto channel : {ssl::TeamChannel::Software, ssl::TeamChannel::RemoteControl}) {
    (void)ssl::read_registration(channel, input);
    (void)ssl::read_team_message(channel, input, world, Team::Blue);
  }
  (void)ssl::read_rejection(input);
  ssl::SceneMerger scenes(world);
  scenes.add_vision(input, 0.0);
  scenes.add_tracked(input, 0.0);
  ssl::RefereeFollower referee({});
  referee.receive(input, world, scenes.scene_at(0.0));
  referee.update(world, scenes.scene_at(0.0));
  World changed = world;
  if (ssl::read_geometry(input, changed)) exercise_in(changed);
}

Seeds league_packet_seeds() {
  const Simulation simulation(small_match(), 0, make_simulated_field);
  const World& world = simulation.world();
  const std::array<Event, 1> goal{{{.team = Team::Blue, .robot = 0}}};
  Seeds seeds = league_requests();
  seeds.push_back(ssl::Vision({}).capture(world, simulation.snapshot().scene, {}, 1.0).front());
  seeds.push_back(ssl::TrackedVision("id").track(world, simulation.snapshot(), 1.0));
  seeds.push_back(
      ssl::RefereeAnnouncer("id").announce(world, simulation.match(), goal, 0.0, 1.0).value());
  return seeds;
}

/// A camera, a referee and a team in one, and a lidar and a search on a map in the other.
const std::vector<Scenario>& saved_scenarios() {
  const auto read = [](const std::string& body) {
    return read_scenario({.name = "seed.toml", .text = "format = 1\n" + body}, builtin_agents());
  };
  static const std::vector scenarios{
      read("sensing = { mode = 'camera' }\nmatch = { blue_robots = 1, yellow_robots = 1 }"),
      read("map = { file = 'clutter' }\n[[robot]]\nmodel = 'jackal'\nsees = 'lidar'\n"
           "lidar = { beams = 8, range = 1 }\nposition = [1, 2.4]\ngoal = [2, 2.4]")};
  return scenarios;
}

/// The checksum would stop nearly every input, so each is also tried with a right one. That is a
/// forgery, which loading must survive, but which nothing promises to run.
void feed_state(Bytes input) {
  for (const Scenario& scenario : saved_scenarios()) {
    Simulation simulation(scenario, 0, make_simulated_field);
    const std::string before = simulation.save_state();
    for (const std::string& state : {text_of(input), seal_state(text_of(input))}) {
      try {
        simulation.restore_state(state);
        break;
      } catch (const InputError&) {
        if (simulation.save_state() != before) throw std::logic_error("a refusal changed the run");
      }
    }
  }
}

Seeds state_seeds() {
  Seeds seeds;
  for (const Scenario& scenario : saved_scenarios()) {
    Simulation simulation(scenario, 0, make_simulated_field);
    for (int tick = 0; tick < 3; ++tick) simulation.step();
    const std::string state = simulation.save_state();
    seeds.insert(seeds.end(), {state, state.substr(0, state.size() - sizeof(std::uint64_t))});
  }
  return seeds;
}

void feed_league_log(Bytes input) {
  static const std::string from = file_in_memory();
  static const std::string to = file_in_memory();
  OutputFile(from).write(text_of(input));
  allowing<InputError>([&] {
    ssl::import_log(from, to);
    LogReader log(to);
    (void)log.read(log.tick_count() - 1);
  });
}

void feed_fit(Bytes input) {
  static const std::string path = file_in_memory();
  OutputFile(path).write(text_of(input));
  allowing<InputError>([&] {
    const fit::Findings findings = fit::fit_footage(fit::read_footage(path));
    (void)fit::as_json(findings);
    (void)fit::as_physics_file(findings, path);
    (void)fit::plot_residuals(findings, path);
  });
}

Seeds fit_seeds() {
  return {league_log_of({.drivers = {.count = 0}, .flat_kicks = 1, .chips = 1}),
          league_log_of({.drivers = {.count = 1}, .flat_kicks = 3, .chips = 0})};
}

Seeds league_log_seeds() {
  const std::string path = file_in_memory();
  LogReader log(small_log());
  ssl::export_log(log, path);
  std::ifstream file(path, std::ios::binary);
  return {std::string(std::istreambuf_iterator<char>(file), {})};
}

bridge::ProtocolFactory protocol_from(const std::string& keys) {
  const Table file =
      parse_config({.name = "link", .text = "format = 1\nlink = { " + keys + " }"}, 1, {"link"});
  return bridge::read_link(file.get("link", {}), /*is_emulated=*/true).protocol;
}

void feed_serial_replies(Bytes input) {
  constexpr std::size_t bytes_at_once = 7;
  static const std::vector factories{
      protocol_from("protocol = 'omnipitch'"), protocol_from("protocol = 'nxt', sonar = 4"),
      protocol_from("protocol = 'ros-arduino', ticks_per_metre = 4000")};
  for (const bridge::ProtocolFactory& factory : factories) {
    const auto protocol = factory.make_protocol();
    bridge::Bytes in;
    bridge::Bytes out;
    bridge::Telemetry telemetry;
    double now = 0.0;
    for (const std::uint8_t byte : input) {
      in.push_back(byte);
      if (in.size() % bytes_at_once != 0) continue;
      now += 0.01;
      if (protocol->due() <= now) protocol->encode({}, now, out);
      protocol->decode(in, now, telemetry);
    }
  }
}

Seeds serial_seeds() {
  bridge::Bytes frame;
  protocol_from("protocol = 'omnipitch'").make_protocol()->encode({}, 0.0, frame);
  return {std::string(frame.begin(), frame.end()), "OK\r\n120 -45\r\n",
          std::string("\x03\x00\x02\x04\x00", 5)};
}

}  // namespace

std::vector<Target> targets() {
  return {{"frames", feed_frames, frame_seeds},
          {"scenario", feed_scenario, scenario_seeds},
          {"robot", feed_robot, robot_seeds},
          {"map-yaml", feed_map_yaml, map_yaml_seeds},
          {"map-picture", feed_map_picture, map_picture_seeds},
          {"map-grid", feed_map_grid, map_grid_seeds},
          {"tasks", feed_tasks, task_seeds},
          {"tracks", feed_tracks, track_seeds},
          {"log", feed_log, log_seeds},
          {"state", feed_state, state_seeds},
          {"league-packets", feed_league_packet, league_packet_seeds},
          {"league-log", feed_league_log, league_log_seeds},
          {"fit", feed_fit, fit_seeds},
          {"serial", feed_serial_replies, serial_seeds}};
}

}  // namespace omnipitch::fuzz
