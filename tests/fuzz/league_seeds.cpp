#include "league_seeds.h"

#include "league/proto.h"

namespace omnipitch::fuzz {
namespace {

/// Fields 1, 2, 3 and so on.
Proto numbered(std::initializer_list<double> values) {
  Proto message;
  int number = 0;
  for (const double value : values) message.add({++number, value});
  return message;
}

Proto blue_robot() { return {{1, 0}, {2, 2}}; }

Proto teleports() {
  const Proto ball = numbered({1, 2, 0.1, 3, 4, 1}).add({7, 1}).add({8, 1});
  const Proto robot{{1, blue_robot()}, {2, 1.0}, {3, -1.0}, {4, 0.5}, {5, 1.0}, {6, 1.0}, {8, 1}};
  return {{1, ball}, {2, robot}, {3, 2.0}};
}

Proto settings() {
  const Proto field{{1, 9000}, {2, 6000}, {3, 1000}, {4, 180},  {5, 300},
                    {8, 1000}, {9, 2000}, {10, 500}, {13, 160}, {14, 21.5}};
  const Proto kicker{{1, "RobotSpecErForce"}, {2, Proto{{1, 0.09}, {3, 0.07}}}};
  const Proto specs{{1, blue_robot()},
                    {2, 0.088},
                    {3, 0.14},
                    {4, 2.0},
                    {7, 8.0},
                    {8, 4.0},
                    {10, numbered({4, 50, 6, 50, 3, 10})},
                    {13, numbered({1.0, 2.4, 3.9, 5.2})},
                    {14, kicker}};
  const Proto noise = numbered({0.01, 0.01, 0.02, 5}).add({5, 1}).add({13, 30'000}).add({15, 0});
  const Proto realism{{1, Proto{{1, "RealismConfigErForce"}, {2, noise}}}};
  return {{1, Proto{{1, field}}}, {2, specs}, {3, realism}, {4, 10020}};
}

Proto team_commands() {
  Proto team;
  for (const int kind : {1, 2, 3}) {  // wheels, local, global
    const Proto move{{kind, numbered({1, -1, 2, 0.5})}};
    team.add({1, Proto{{1, 0}, {2, move}, {3, 4.0}, {4, 45.0}, {5, 1000.0}}});
  }
  return team;
}

Proto legacy_packet() {
  const auto wide = Proto::Field::wide;
  const Proto robot{{1, 0},   {2, 3.0}, {3, 1.0}, {4, 1.0}, {5, 1.0},
                    {6, 2.0}, {7, 1},   {8, 1},   {9, 5.0}, {10, 5.0}};
  const Proto ball{wide(1, 1), wide(2, 1), wide(3, 2), wide(4, 2)};
  const Proto placed{wide(1, 1), wide(2, 1), wide(3, 90), {4, 0}, {5, 1}, {6, 1}};
  return {{1, Proto{wide(1, 0), {2, 0}, {3, robot}}}, {2, Proto{{1, ball}, {2, placed}}}};
}

}  // namespace

std::vector<std::string> league_requests() {
  const Proto control{{1, teleports()}, {2, settings()}};
  const Proto sync{{1, 0.05}, {2, control}, {3, team_commands()}};
  return {control.bytes(), team_commands().bytes(), sync.bytes(), legacy_packet().bytes()};
}

}  // namespace omnipitch::fuzz
