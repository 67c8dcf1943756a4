#include <fstream>
#include <iterator>

#include "harness.h"
#include "league_seeds.h"
#include "omnipitch/core/files/output_file.h"
#include "omnipitch/net/ssl/controller_messages.h"
#include "omnipitch/net/ssl/conversion.h"
#include "omnipitch/net/ssl/detections.h"
#include "omnipitch/net/ssl/referee.h"
#include "omnipitch/net/ssl/requests.h"
#include "omnipitch/net/ssl/vision.h"
#include "omnipitch/physics/simulated_field.h"
#include "omnipitch/server/simulation/simulation.h"

namespace omnipitch::fuzz {
namespace {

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

Seeds league_log_seeds() {
  const std::string path = file_in_memory();
  LogReader log(small_log());
  ssl::export_log(log, path);
  std::ifstream file(path, std::ios::binary);
  return {std::string(std::istreambuf_iterator<char>(file), {})};
}

}  // namespace

std::vector<Target> league_targets() {
  return {{"league-packets", feed_league_packet, league_packet_seeds},
          {"league-log", feed_league_log, league_log_seeds}};
}

}  // namespace omnipitch::fuzz
