#include <optional>

#include <nlohmann/json.hpp>

#include "support/catch.h"
#include "support/test_client.h"

namespace omnipitch {
namespace {

/// Three a side for a second under --strict, with both seats remote.
class Contest {
 public:
  explicit Contest(Words flags) : server(with_terms(std::move(flags))) {}

  /// Waits for the end of the run.
  nlohmann::json conduct_of(Team team) {
    REQUIRE(server.wait() == 0);
    return nlohmann::json::parse(
        read_file(folder_.path("seats.json")))["seats"][team == Team::Blue ? 0 : 1];
  }
  [[nodiscard]] int ticks() const { return nlohmann::json::parse(server.out())["ticks"]; }

 private:
  Words with_terms(Words flags) {
    flags.insert(flags.end(),
                 {"lab", "--blue=remote", "--yellow=remote", "--duration=1", "--json", "--lockstep",
                  "--strict", "--seat-report=" + folder_.path("seats.json")});
    return flags;
  }

  TempFolder folder_;

 public:
  Server server;
};

void answer_turn(TestClient& client) { client.drive(client.await<message::Turn>(), {}); }

}  // namespace

TEST_CASE("Under strict terms a client that leaves loses its seat, and the run ends at that tick") {
  Contest contest({"--deadline=inf"});
  TestClient blue(contest.server, {.team = Team::Blue});
  std::optional<TestClient> yellow(std::in_place, contest.server,
                                   message::Hello{.team = Team::Yellow});
  for (int turn = 0; turn < 5; ++turn) {
    answer_turn(blue);
    answer_turn(*yellow);
  }
  yellow.reset();
  contest.server.await_line("'yellow' left");
  CHECK_THROWS_WITH(TestClient(contest.server, {.team = Team::Yellow}), mentions("is taken"));
  answer_turn(blue);

  CHECK(contest.conduct_of(Team::Yellow).at("fault").get<std::string>() == "left");
  CHECK(contest.conduct_of(Team::Blue).at("fault").is_null());
  CHECK(contest.conduct_of(Team::Blue).at("turns").get<int>() == 6);
  CHECK(contest.ticks() == 5);
}

TEST_CASE("Under strict terms the run does not wait for ever for a seat to be taken") {
  Contest contest({"--wait=0.01"});
  CHECK(contest.conduct_of(Team::Blue).at("fault").get<std::string>() == "never_joined");
  CHECK(contest.ticks() == 0);
}

TEST_CASE("Silence is a missed turn or a spent budget, whichever limit comes first") {
  const bool by_budget = GENERATE(false, true);
  Contest contest(by_budget ? Words{"--deadline=inf", "--budget=0.05", "--increment=0.05"}
                            : Words{"--deadline=0.1", "--budget=1000"});
  const TestClient blue(contest.server, {.team = Team::Blue});
  const TestClient yellow(contest.server, {.team = Team::Yellow});

  const nlohmann::json conduct = contest.conduct_of(Team::Blue);
  CHECK(conduct.at("fault").get<std::string>() == (by_budget ? "over_budget" : "missed_turn"));
  CHECK(conduct.at("missed_turns").get<int>() == 1);
  CHECK(conduct.at("time_used").get<double>() >= 0.1);
}

TEST_CASE("The flags of a contest are refused where they would do nothing") {
  CHECK_THAT(run_omnipitch({"serve", "lab", "--strict"}).err, mentions("need --lockstep"));
  CHECK_THAT(run_omnipitch({"serve", "lab", "--lockstep", "--budget=1"}).err,
             mentions("need --strict"));
}

}  // namespace omnipitch
