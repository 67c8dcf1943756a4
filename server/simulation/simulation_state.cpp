// The part of `Simulation` that saves and restores it.

#include <fmt/core.h>

#include "omnipitch/core/error.h"
#include "omnipitch/core/text.h"
#include "omnipitch/server/simulation/saved_state.h"
#include "omnipitch/server/simulation/simulation.h"

namespace omnipitch {

std::string Simulation::save_state() const {
  Archive archive = begin_state(origin());
  const_cast<Simulation*>(this)->persist(archive);  // saving changes nothing
  return seal_state(archive.take());
}

void Simulation::restore_state(std::string_view state) {
  OpenedState opened = open_state(state);
  require_origin(opened.header, origin());

  // Loading can still fail half way, as where a user's agent lists its members wrongly.
  const std::uint64_t old_seed = seed_;
  Archive backup;
  persist(backup);
  try {
    persist(opened.contents);
    Archive::expect(opened.contents.is_at_end());
  } catch (...) {
    const std::string saved = backup.take();
    Archive old(saved);
    start(old_seed);
    persist(old);
    throw;
  }
}

void Simulation::persist(Archive& archive) {
  std::uint64_t seed = seed_;
  archive(seed);
  if (seed != seed_) start(seed);  // any part may have drawn constants from the seed

  archive(*field_, *obstacles_, *task_tracker_, referee_, statistics_, last_tick_, commands_,
          applied_, pending_interventions_, last_interventions_, held_until_, external_match_,
          external_events_, no_placements_until_, referee_output_, events_, hash_);
  for (std::size_t seat = 0; seat < seats_.size(); ++seat) persist_agent(archive, seat);

  if (!archive.is_loading()) return;
  neighbours_->invalidate();
  for (SeatState& seat : seats_) seat.canvas.layers.clear();
}

void Simulation::persist_agent(Archive& archive, std::size_t seat) {
  const SeatSetup& setup = scenario_.seats[seat];
  std::unique_ptr<Agent>& agent = seats_[seat].agent;
  if (!archive.flag(agent != nullptr)) return agent.reset();
  replace_agent(seat);
  Archive::expect(agent != nullptr);
  try {
    agent->persist(archive);
  } catch (const InputError& refusal) {
    throw InputError(fmt::format("the agent {} of {} cannot be saved or restored: {}",
                                 quote(setup.seat.agent), quote(setup.seat.name), refusal.what()));
  }
}

StateHeader Simulation::origin() const {
  if (!fingerprint_) fingerprint_ = fingerprint_of(scenario_);
  return {.scenario = scenario_.name, .holder = "one run", .fingerprint = *fingerprint_};
}

}  // namespace omnipitch
