#include "agents/soccer/drill.h"

#include <algorithm>

namespace omnipitch {
namespace {

Scenario coached_scenario(const std::string& match, const soccer::Coach& coach,
                          const std::string& physics) {
  Scenario scenario = scenario_from("physics = '" + physics + "'\n[match]\n" + match);
  if (coach) scenario.seats.front().make = soccer::team_coached_by(coach);
  return scenario;
}

}  // namespace

Drill::Drill(const std::string& match, const soccer::Coach& coach, std::uint64_t seed,
             const std::string& physics)
    : Trial(coached_scenario(match, coach, physics), seed) {}

void Drill::put(const std::string& name, const BodyState& state) {
  (*this)->intervene(Placement{.id = id(name), .state = state});
}

bool Drill::runs_until(const std::function<bool()>& condition, double seconds) {
  for (const double end = time() + seconds; time() < end;) {
    (*this)->step();
    if (condition()) return true;
  }
  return false;
}

bool Drill::reaches(Play play, double seconds) {
  return runs_until([&] { return match().play == play; }, seconds);
}

bool Drill::sees_kick_by(const std::string& name, double seconds) {
  return runs_until([&] { return has_contact(ContactKind::Kick, name); }, seconds);
}

bool Drill::holds_ball(const std::string& name) { return has_contact(ContactKind::Hold, name); }

bool Drill::has_contact(ContactKind kind, const std::string& name) {
  return std::ranges::any_of((*this)->snapshot().contacts, [&](const Contact& contact) {
    return contact.kind == kind && contact.body == id(name);
  });
}

int Drill::count(EventType type) {
  return static_cast<int>(std::ranges::count((*this)->events(), type, &Event::type));
}

std::string Drill::offences(Team team) {
  std::string names;
  for (const Event& event : (*this)->events()) {
    const bool is_fault = event.type == EventType::AttackerDoubleTouchedBall ||
                          event.type == EventType::DefenderInDefenseArea ||
                          event.type == EventType::PlacementFailed;
    if (event.team == team && (is_fault || is_foul(event.type))) {
      names += std::string(name_of(event.type)) + "\n";
    }
  }
  return names;
}

soccer::Coach blue1_does(std::function<void(soccer::Player&)> skill) {
  return [skill = std::move(skill)](const soccer::Game&, const soccer::Squad& squad) {
    skill(*squad.outfield.front());
  };
}

}  // namespace omnipitch
