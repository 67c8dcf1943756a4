#include "omnipitch/core/state/archive.h"

#include <deque>
#include <map>
#include <set>

#include "omnipitch/core/model/intervention.h"
#include "omnipitch/core/state/persistent_function.h"
#include "support/catch.h"

namespace omnipitch {
namespace {

template <class... Values>
std::string saved(Values&... values) {
  Archive archive;
  archive(values...);
  return archive.take();
}

struct Assortment {
  bool flag = false;
  Team team = Team::None;
  std::optional<Vec2> place;
  std::string name;
  std::vector<bool> bits;
  std::deque<std::array<float, 2>> pairs;
  std::map<std::string, std::variant<double, std::string>> params;
  std::set<std::pair<int, int>> cells;

  friend bool operator==(const Assortment&, const Assortment&) = default;
};

const Assortment full_assortment{.flag = true,
                                 .team = Team::Yellow,
                                 .place = Vec2{1.5, -unlimited},
                                 .name = "a name",
                                 .bits = {true, false, true},
                                 .pairs = {{1.0F, 2.0F}, {3.0F, 4.0F}},
                                 .params = {{"c", 0.5}, {"control", "speed"}},
                                 .cells = {{1, 2}, {-3, 4}}};

struct CallCounter {
  int operator()() { return ++calls; }
  void persist(Archive& archive) { archive(calls); }
  int calls = 0;
};

}  // namespace

TEST_CASE("An archive gives back what it was given, whatever was there before") {
  const bool is_filled = GENERATE(true, false);
  Assortment original = is_filled ? full_assortment : Assortment{};
  Assortment copy = is_filled ? Assortment{} : full_assortment;

  const std::string bytes = saved(original);
  Archive archive(bytes);
  archive(copy);
  CHECK(copy == original);
  CHECK(archive.is_at_end());
}

TEST_CASE("A struct's padding and an empty optional's leftovers stay out of an archive") {
  RefereeRequest request{.robot = 7};
  request.robot.reset();
  CHECK(saved(request) == std::string(3, '\0'));
}

TEST_CASE("An archive refuses bytes that end early") {
  Assortment value = full_assortment;
  const std::string bytes = saved(value);
  for (std::size_t size = 0; size < bytes.size(); ++size) {
    Archive archive(std::string_view(bytes).substr(0, size));
    CHECK_THROWS_AS(archive(value), InputError);
  }
}

TEST_CASE("An archive refuses a length, a pointer or a kind that is out of range") {
  std::size_t huge = std::size_t{1} << 60U;
  const std::string bytes = saved(huge);
  std::vector<double> list(3);
  double* item = nullptr;
  Intervention change;
  CHECK_THROWS_AS(Archive(bytes)(list), InputError);
  CHECK_THROWS_AS(Archive(bytes).pointer(item, list), InputError);
  CHECK_THROWS_AS(Archive(bytes)(change), InputError);
}

TEST_CASE("A function is saved through its persist, and refused if it has data but none") {
  PersistentFunction<int()> counter = CallCounter{};
  PersistentFunction<int()> copy = counter;
  CHECK(counter() == 1);
  const std::string bytes = saved(counter);
  (Archive(bytes))(copy);
  CHECK(copy() == 2);

  PersistentFunction<int()> constant = [] { return 1; };
  CHECK(saved(constant).empty());
  PersistentFunction<int()> forgetful = [calls = 0]() mutable { return ++calls; };
  CHECK_THROWS_WITH(saved(forgetful), mentions("no `persist(Archive&)`"));
}

}  // namespace omnipitch
