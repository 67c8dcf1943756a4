#include <algorithm>
#include <array>
#include <bit>
#include <map>

#include "agents/soccer/drill.h"
#include "omnipitch/agents/soccer/standard/config.h"
#include "omnipitch/core/text.h"
#include "support/catch.h"

namespace omnipitch {
namespace {

using soccer::StandardConfig;

/// Each param, and the field of `config` that it should set.
std::map<std::string, double*> fields_by_param(StandardConfig& config) {
  return {
      {"shot_window", &config.value.even_shot_window},
      {"shot_range", &config.selector.blocked_shot_range},
      {"impatience", &config.selector.impatience},
      {"pass_margin", &config.value.safe_pass_margin},
      {"min_pass_length", &config.value.min_pass_length},
      {"chip_cost", &config.selector.chip_cost},
      {"back_pass_cost", &config.selector.back_pass_cost},
      {"dribble_time", &config.selector.max_dribble_time},
      {"press_distance", &config.pressing.block_distance},
      {"cover_gap", &config.formation.cover_gap},
      {"marking_distance", &config.formation.marking_distance},
      {"support_range", &config.support.search_range},
      {"support_spacing", &config.support.spacing},
      {"role_hysteresis", &config.roles.hysteresis},
      {"territory_value", &config.value.territory_value},
      {"assist_value", &config.value.next_shot_discount},
      {"closing_share", &config.value.closing_share},
      {"lost_pass_margin", &config.value.lost_pass_margin},
      {"pass_speed", &config.value.pass_speed},
      {"first_time_angle", &config.value.first_time_angle},
      {"lead_distance", &config.selector.lead_distance},
      {"lead_slack", &config.selector.lead_slack},
      {"pass_notice", &config.selector.pass_notice},
      {"dribble_value", &config.selector.dribble_discount},
      {"shield_value", &config.selector.shield_discount},
      {"tackle_margin", &config.selector.safe_tackle_margin},
      {"tackle_delay", &config.pressing.tackle_delay},
      {"marking_range", &config.formation.marking_range},
      {"marking_bias", &config.formation.marking_ball_weight},
      {"extra_markers", &config.formation.extra_markers},
      {"extra_attackers", &config.formation.extra_supporters},
      {"forward_push", &config.support.forward_push},
      {"midfield_push", &config.support.midfield_push},
      {"line_up_time", &config.formation.line_up_time},
      {"endgame", &config.endgame},
  };
}

auto numbers_in(const StandardConfig& config) {
  return std::bit_cast<std::array<double, sizeof(config) / sizeof(double)>>(config);
}

std::string blue_has(const std::string& params) { return "blue_params = { " + params + " }\n"; }

auto hash_after_a_minute(const std::string& match) { return Drill(match).run(60.0)->hash(); }

}  // namespace

SCENARIO("Each of standard's params sets its own field, and no other") {
  StandardConfig defaults;
  const std::vector<ParamSpec> specs = soccer::standard_params();
  REQUIRE(specs.size() == fields_by_param(defaults).size());
  CHECK(numbers_in(soccer::standard_config({})) == numbers_in(defaults));

  for (const ParamSpec& spec : specs) {
    CAPTURE(spec.name);
    StandardConfig expected;
    double& field = *fields_by_param(expected).at(spec.name);
    CHECK(spec.accepts(field));
    field += 0.125;
    CHECK(numbers_in(soccer::standard_config({{spec.name, field}})) == numbers_in(expected));
  }
}

SCENARIO("The defaults that standard's help gives play the same match as no params") {
  std::string match;
  for (const ParamSpec& spec : soccer::standard_params()) {
    const std::size_t start = spec.help.rfind('(') + 1;
    const std::string number = spec.help.substr(start, spec.help.size() - start - 1);
    match.append("blue_params.").append(spec.name).append(" = ").append(number).append("\n");
  }
  CHECK(hash_after_a_minute(match) == hash_after_a_minute(""));
}

SCENARIO("Each of standard's params changes the match, and it plays at both ends of its range") {
  for (const ParamSpec& spec : soccer::standard_params()) {
    CAPTURE(spec.name);
    // Some matter only now and then, so it plays for as long as it takes.
    const auto both_have = [&](double value) {
      const std::string param = "_params." + spec.name + " = " + to_text(value) + "\n";
      return concat("half_time = 60\nblue", param, "yellow", param);
    };
    bool differs = false;
    for (std::uint64_t seed = 0; seed < 20 && !differs; ++seed) {
      Drill low(both_have(spec.range.low), {}, seed);
      Drill high(both_have(spec.range.high), {}, seed);
      while (!differs && !low->finished())
        differs = low.run(10.0)->hash() != high.run(10.0)->hash();
    }
    CHECK(differs);
  }
}

SCENARIO("A marker stands marking_distance robot radii from its opponent, in either colour") {
  const double radii = GENERATE(3.5, 7.0);
  const bool is_blue = GENERATE(true, false);
  CAPTURE(radii, is_blue);
  const std::string us = is_blue ? "blue" : "yellow";
  const std::string them = is_blue ? "yellow" : "blue";
  const double side = is_blue ? 1.0 : -1.0;
  Drill drill(concat("referee = false\n", them, " = 'idle'\n", them, "_robots = 2\n", us,
                     "_robots = 4\n", us, "_params.marking_distance = ", to_text(radii), "\n"));

  GIVEN("the ball out of reach in the opponents' area, and an opponent in our half") {
    const Vec2 opponent{-1.5 * side, 2.0};
    drill.put("ball", {.position = {4.0 * side, 0.0}});
    drill.put(them + "1", {.position = opponent});
    drill.run(6.0);

    double nearest = unlimited;
    for (const char* number : {"1", "2", "3"}) {
      nearest = std::min(nearest, distance(drill.body(us + number).position, opponent));
    }
    CHECK(nearest == Approx(radii * 0.09).margin(0.02));
  }
}

SCENARIO("A covering defender stands cover_gap outside the defence area") {
  const double gap = GENERATE(0.04, 0.5);
  Drill drill("referee = false\nyellow = 'idle'\nyellow_robots = 1\nblue_robots = 3\n" +
              blue_has("cover_gap = " + to_text(gap)));
  drill.put("ball", {.position = {4.0, 0.0}});
  drill.run(6.0);

  const Pitch& pitch = drill->world().pitch;
  const double area_front = -pitch.length / 2 + pitch.defence_depth;
  const double rearmost = std::min(drill.body("blue1").position.x, drill.body("blue2").position.x);
  CHECK(rearmost - 0.09 - area_front == Approx(gap).margin(0.02));
}

SCENARIO("An unknown or out-of-range param of a team is refused by name") {
  using Catch::Matchers::Contains;
  CHECK_THROWS_WITH(Drill(blue_has("dribble_tim = 1")), Contains("did you mean 'dribble_time'"));
  CHECK_THROWS_WITH(Drill("yellow_params.cover_gap = -1\n"),
                    Contains("yellow_params.cover_gap") && Contains("from 0 to 5"));
}

}  // namespace omnipitch
