#include <map>

#include <fmt/core.h>

#include "fit/practice.h"
#include "omnipitch/core/math/random.h"
#include "omnipitch/server/fit/findings.h"
#include "support/catch.h"
#include "support/files.h"

namespace omnipitch {
namespace {

using Figures = std::map<std::string, double>;

constexpr double target = 0.07;  // share by which a ball's figure may be off

fit::Findings fit_practice(const Practice& practice) {
  TempFolder folder;
  return fit::fit_footage(fit::read_footage(folder.write("league.log", league_log_of(practice))));
}

Figures figures_of(const fit::Findings& findings) {
  Figures figures;
  for (const fit::Figure& figure : findings.figures)
    figures[std::string(figure.name.key)] = figure.estimate.value;
  return figures;
}

Figures figures_of(const Carpet& carpet) {
  return {{"sliding_decel", carpet.sliding_decel},
          {"rolling_ratio", carpet.rolling_ratio},
          {"rolling_decel", carpet.rolling_decel},
          {"rolling_drag", carpet.rolling_drag},
          {"bounce", carpet.bounce},
          {"first_bounce_carry", carpet.first_bounce_carry},
          {"later_bounce", carpet.later_bounce},
          {"later_bounce_carry", carpet.later_bounce_carry},
          {"restitution", carpet.restitution}};
}

void check_figures(const Figures& found, const Figures& truth) {
  for (const auto& [key, value] : truth) {
    INFO(key);
    REQUIRE(found.contains(key));
    CHECK_THAT(found.at(key), WithinRel(value, target));
  }
}

void check_carpet(const Practice& practice) {
  check_figures(figures_of(fit_practice(practice)), figures_of(practice.carpet));
}

std::string warnings_of(const fit::Findings& findings) {
  std::string text;
  for (const std::string& warning : findings.warnings) text += warning + "\n";
  return text;
}

Carpet random_carpet(std::uint64_t seed) {
  Random random(seed);
  return {.sliding_decel = random.uniform(2.3, 4.5),
          .rolling_ratio = random.uniform(0.58, 0.74),
          .rolling_decel = random.uniform(0.2, 0.5),
          .rolling_drag = seed % 2 == 0 ? 0.0 : random.uniform(0.012, 0.035),
          .bounce = random.uniform(0.44, 0.6),
          .first_bounce_carry = random.uniform(0.6, 0.82),
          .later_bounce = random.uniform(0.38, 0.55),
          .later_bounce_carry = random.uniform(0.82, 0.98),
          .restitution = random.uniform(0.4, 0.7)};
}

}  // namespace

TEST_CASE("The ball and the robots' limits are found in a noisy log from two cameras") {
  const Practice practice;
  const fit::Findings findings = fit_practice(practice);
  const Drivers& drivers = practice.drivers;
  check_figures(figures_of(findings), figures_of(practice.carpet));
  check_figures(figures_of(findings), {{"max_speed", drivers.max_speed},
                                       {"max_acceleration", drivers.max_acceleration},
                                       {"max_braking", drivers.max_braking},
                                       {"max_turn_rate", drivers.max_turn_rate},
                                       {"max_turn_acceleration", drivers.max_turn_acceleration}});
  CHECK_THAT(findings.noise, WithinRel(practice.filming.noise, 0.1));
}

TEST_CASE("A kick is timed however the ball sets off") {
  const Start start = GENERATE(Start::Robot, Start::Rest, Start::Teleport);
  const Practice practice{.drivers = {.count = 0}, .flat_kicks = 10, .chips = 0, .start = start};
  const fit::Findings findings = fit_practice(practice);
  const fit::Figure* ratio = findings.ball_figure("rolling_ratio");
  REQUIRE(ratio != nullptr);
  CHECK(ratio->estimate.count >= 7);
  CHECK_THAT(ratio->estimate.value, WithinRel(practice.carpet.rolling_ratio, 0.015));
  CHECK(findings.chips == 0);
}

TEST_CASE("The fit copes with poor cameras") {
  Practice practice{.drivers = {.count = 1}, .chips = 20, .seed = 2};
  SECTION("much noise, many lost frames and many false balls") {
    practice.filming = {.noise = 0.002, .loss = 0.1, .false_balls = 2.0};
  }
  SECTION("four low ones, whose clocks jitter and differ") {
    practice.filming = {.cameras = 4, .clock_noise = 0.0003, .clock_step = 1000.0};
  }
  SECTION("a simulator's, without perspective") {
    practice.filming = {.cameras = 1, .has_perspective = false};
  }
  check_carpet(practice);
}

TEST_CASE("A steady resistance to rolling gives no drag") {
  const Practice practice{.carpet = {.rolling_drag = 0.0}, .drivers = {.count = 0}, .chips = 0};
  const Figures found = figures_of(fit_practice(practice));
  CHECK(found.at("rolling_drag") == 0.0);
  CHECK_THAT(found.at("rolling_decel"), WithinRel(practice.carpet.rolling_decel, 0.01));
}

TEST_CASE("A figure's spread is that of single kicks") {
  const Practice practice{.drivers = {.count = 0}, .flat_kicks = 50, .chips = 0, .scatter = 0.1};
  const fit::Findings findings = fit_practice(practice);
  const fit::Figure* slide = findings.ball_figure("sliding_decel");
  REQUIRE(slide != nullptr);
  const double truth = practice.carpet.sliding_decel;
  CHECK_THAT(slide->estimate.spread, WithinRel(0.1 * truth, 0.3));
  CHECK_THAT(slide->estimate.value, WithinAbs(truth, 3 * slide->estimate.error));
  CHECK(slide->estimate.error < slide->estimate.spread / 4);
}

TEST_CASE("Chips that hop only twice give no later bounce") {
  const Practice practice{
      .carpet = {.bounce = 0.36, .later_bounce = 0.25}, .drivers = {.count = 0}, .flat_kicks = 0};
  const Figures found = figures_of(fit_practice(practice));
  check_figures(found, {{"bounce", 0.36}, {"later_bounce_carry", 0.9}});
  CHECK_FALSE(found.contains("later_bounce"));
  CHECK_FALSE(found.contains("sliding_decel"));
}

TEST_CASE("What a log has too few kicks for is left out, with a warning") {
  const fit::Findings findings = fit_practice({.flat_kicks = 2, .chips = 0});
  CHECK(findings.ball_figure("sliding_decel") == nullptr);
  CHECK(findings.ball_figure("bounce") == nullptr);
  CHECK_THAT(warnings_of(findings), mentions("too few kicks (2): left out sliding_decel"));
  CHECK_THAT(warnings_of(findings), mentions("too few chips (0): left out bounce"));
}

// The table in docs/guides/fit.md.
TEST_CASE("Accuracy over many carpets", "[.accuracy]") {
  constexpr std::uint64_t carpets = 40;
  const double noise = GENERATE(0.0007, 0.002);
  std::map<std::string, std::vector<double>> errors;
  for (std::uint64_t seed = 1001; seed <= 1000 + carpets; ++seed) {
    const Practice practice{.carpet = random_carpet(seed),
                            .filming = {.noise = noise},
                            .flat_kicks = 30,
                            .chips = 20,
                            .seed = seed};
    const Figures found = figures_of(fit_practice(practice));
    for (const auto& [key, truth] : figures_of(practice.carpet)) {
      if (!found.contains(key)) continue;
      CHECK_THAT(found.at(key), WithinRel(truth, target));
      if (truth > 0) errors[key].push_back(100 * std::abs(found.at(key) / truth - 1));
    }
  }
  for (const auto& [key, sizes] : errors) {
    fmt::print("{} mm: {:<20} in {} logs, median error {:.1f}%, worst {:.1f}%\n", noise * 1000, key,
               sizes.size(), fit::median(sizes), fit::quantile(sizes, 1.0));
  }
}

}  // namespace omnipitch
