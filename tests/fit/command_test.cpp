#include <nlohmann/json.hpp>

#include "fit/practice.h"
#include "omnipitch/core/dynamics/ball.h"
#include "omnipitch/net/log/log_reader.h"
#include "omnipitch/net/log/log_writer.h"
#include "omnipitch/net/ssl/league_file.h"
#include "omnipitch/net/ssl/vision.h"
#include "omnipitch/server/scenario/scenario_reader.h"
#include "support/catch.h"
#include "support/process.h"
#include "support/scenarios.h"

namespace omnipitch {
namespace {

using Json = nlohmann::json;

Json fit_as_json(const std::string& log) {
  const Finished fit = run_omnipitch({"fit", log, "--json"});
  INFO(fit.err);
  REQUIRE(fit.status == 0);
  return Json::parse(fit.out);
}

/// What the server's league cameras send during the run, with a false ball model in the geometry.
void film_through_league_cameras(const std::string& from, const std::string& to) {
  const Realism realism{.ball_noise = 0.001,
                        .robot_noise = 0.001,
                        .heading_noise = 0.006,
                        .camera_position_error = 0.08,
                        .position_offset = 0.01,
                        .occlusion = true,
                        .false_balls = 0.05,
                        .ball_loss = 0.05,
                        .robot_loss = 0.02};
  LogReader log(from);
  World world = log.opening().world;
  world.ball_spec = {.sliding_decel = 14.0, .rolling_decel = 0.7};
  ssl::Vision vision({.cameras = 2});
  ssl::LeagueFileWriter file(to);
  for (std::uint64_t tick = 0; tick < log.tick_count(); ++tick) {
    const Scene& scene = log.read(tick).frame.snapshot.scene;
    for (const std::string& packet : vision.capture(world, scene, realism, scene.time))
      file.write({.type = ssl::PacketType::Vision, .bytes = bytes_of(packet)});
  }
  file.finish();
}

/// A log of ours in which the simulator's ball is chipped from rest, again and again.
void record_chips(const World& world, const std::string& path) {
  constexpr std::uint64_t ticks_per_chip = 180;
  LogWriter log(path, {.world = world});
  LoggedTick tick;
  tick.commands.resize(world.bodies.size());
  tick.frame.tasks.resize(world.bodies.size());
  tick.frame.progress.resize(world.bodies.size());
  Snapshot& now = tick.frame.snapshot;
  now.scene.bodies.assign(world.bodies.size(), {.present = false});
  Random random(1);
  Ball ball;
  for (; now.tick < 16 * ticks_per_chip; ++now.tick) {
    if (now.tick % ticks_per_chip == 0) ball = {.position = random.in_box({3.0, 2.0})};
    if (now.tick % ticks_per_chip == 20) {
      ball.motion.climb = random.uniform(2.8, 3.8);
      ball.velocity = random.any_direction() * ball.motion.climb;
    }
    ball = advance(ball, world.ball_spec, world.dt());
    now.scene.time = world.time_at(now.tick);
    now.scene.bodies[world.ball.value()] = {.position = ball.position, .velocity = ball.velocity};
    now.scene.ball_motion = ball.motion;
    log.write(tick);
  }
  log.finish("");
}

}  // namespace

TEST_CASE("A match of ours is fitted from its log, and through the league's cameras") {
  TempFolder folder;
  const std::string scenario = folder.write("match.toml", R"(
    format = 1
    match = { rules = "ssl-b", blue = "standard", yellow = "standard" }
    ball = { sliding_decel = 3.7, rolling_ratio = 0.7, rolling_decel = 0.36 })");
  const std::string ours = folder.path("ours.log");
  REQUIRE(run_omnipitch({"run", scenario, "--duration", "150", "--record", ours}).status == 0);
  film_through_league_cameras(ours, folder.path("league.log.gz"));

  for (const std::string& log : {ours, folder.path("league.log.gz")}) {
    const Json fit = fit_as_json(log);
    INFO(fit);
    CHECK_THAT(fit["ball"].at("sliding_decel").get<double>(), WithinRel(3.7, 0.03));
    CHECK_THAT(fit["ball"].at("rolling_ratio").get<double>(), WithinRel(0.7, 0.03));
    CHECK_THAT(fit["ball"].at("rolling_decel").get<double>(), WithinRel(0.36, 0.03));
    CHECK_THAT(fit["limits"].at("max_acceleration").get<double>(), WithinRel(3.0, 0.07));
  }
}

TEST_CASE("The simulator's chips are fitted from its log, and through the league's cameras") {
  TempFolder folder;
  const World world = bundled_scenario("ssl-b").world;
  record_chips(world, folder.path("ours.log"));
  film_through_league_cameras(folder.path("ours.log"), folder.path("league.log"));

  const BallSpec& truth = world.ball_spec;
  for (const char* log : {"ours.log", "league.log"}) {
    const Json ball = fit_as_json(folder.path(log))["ball"];
    INFO(log << ball);
    CHECK_THAT(ball.at("bounce").get<double>(), WithinRel(truth.bounce, 0.03));
    CHECK_THAT(ball.at("first_bounce_carry").get<double>(),
               WithinRel(truth.first_bounce_carry, 0.03));
    CHECK_THAT(ball.at("later_bounce").get<double>(), WithinRel(truth.later_bounce.value(), 0.07));
    CHECK_THAT(ball.at("later_bounce_carry").get<double>(),
               WithinRel(truth.later_bounce_carry, 0.03));
  }
}

TEST_CASE("A scenario takes what the fit writes") {
  TempFolder folder;
  const std::string log = folder.write("a <\"\n\xff> name.log", league_log_of({}));
  const Finished fit = run_omnipitch({"fit", log, "--json", "--out", folder.path("carpet.toml"),
                                      "--plot", folder.path("residuals.svg")});
  REQUIRE(fit.status == 0);
  const Json json = Json::parse(fit.out);
  const std::string match = "match = { rules = 'ssl-b', blue = 'standard', yellow = 'standard' }\n";

  const World world =
      bundled_scenario(
          folder.write("by-file.toml", "format = 1\nphysics = 'carpet.toml'\n" + match))
          .world;
  CHECK(world.ball_spec.sliding_decel == json["ball"].at("sliding_decel"));
  CHECK(world.ball_spec.later_bounce.value() == json["ball"].at("later_bounce"));
  CHECK(world.models.front().limits.max_braking == json["limits"].at("max_braking"));

  std::string table = "[ball]\n";
  for (const auto& [key, value] : json["ball"].items()) table += key + " = " + value.dump() + "\n";
  CHECK(scenario_from(match + table).world.ball_spec.rolling_drag ==
        json["ball"].at("rolling_drag"));

  CHECK(json["statistics"]["ball"].at("bounce").at("count") >= 8);
  CHECK_THAT(read_file(folder.path("residuals.svg")), mentions("The fit to a &lt;"));
}

TEST_CASE("The fit says what is wrong with a log") {
  TempFolder folder;
  const std::string whole = league_log_of({.flat_kicks = 8, .chips = 0});
  const auto refusal_of = [&](const std::string& bytes) {
    const Finished fit =
        run_omnipitch({"fit", folder.write("log", bytes), "--out", folder.path("out.toml")});
    CHECK(fit.status == 2);
    CHECK_FALSE(std::filesystem::exists(folder.path("out.toml")));
    return fit.err;
  };
  CHECK_THAT(refusal_of("some text that is long enough"), mentions("log"));
  CHECK_THAT(refusal_of(whole.substr(0, 16)), mentions("no camera frames"));
  CHECK_THAT(refusal_of(league_log_of({.flat_kicks = 0, .chips = 0})), mentions("too few kicks"));

  const std::string cut = folder.write("cut.log", whole.substr(0, whole.size() - 5));
  const Finished fit = run_omnipitch({"fit", cut});
  CHECK_THAT(fit.err, mentions("truncated"));
  CHECK_THAT(fit.out, mentions("sliding_decel"));
  CHECK_THAT(run_omnipitch({"fit", cut, "--out", cut}).err, mentions("would destroy"));
}

}  // namespace omnipitch
