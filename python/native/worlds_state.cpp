// The part of `Worlds` that saves and restores them.

#include "omnipitch/core/error.h"
#include "omnipitch/core/text.h"
#include "omnipitch/server/simulation/saved_state.h"
#include "worlds.h"

namespace omnipitch {

std::string Worlds::save_state(const Part& part, std::string notes) {
  Archive opening = begin_state(origin_of(part));
  opening(notes);
  std::string state = opening.take();
  // An archive for each world stays in the cache, where one for all would be copied as it grows.
  for (std::size_t i = 0; i < part.count; ++i) {
    Archive archive;
    persist(archive, part.first + i);
    const std::string world = archive.take();
    if (i == 0) state.reserve(state.size() + world.size() * part.count * 9 / 8);
    state += world;
    if (state.size() > max_state_size) throw InputError("a state may take at most 1 GiB");
  }
  return seal_state(std::move(state));
}

// Unlike a `Simulation`, it needs no way back: all of its agents are built in, so a state that has
// passed the checks loads, unless it was forged.
std::string Worlds::restore_state(const Part& part, std::string_view state) {
  OpenedState opened = open_state(state);
  require_origin(opened.header, origin_of(part));
  std::string notes;
  opened.contents(notes);
  for (std::size_t i = 0; i < part.count; ++i) persist(opened.contents, part.first + i);
  return notes;
}

StateHeader Worlds::origin_of(const Part& part) {
  if (part.first > count() || part.count > count() - part.first) {
    throw InputError("there is no such world");
  }
  if (!fingerprint_) fingerprint_ = fingerprint_of(scenario());
  return {.scenario = scenario().name,
          .holder = concat(part.count, part.count == 1 ? " world" : " worlds", part.use),
          .fingerprint = *fingerprint_};
}

void Worlds::persist(Archive& archive, std::size_t index) {
  std::unique_ptr<Episode>& episode = episodes_[index];
  if (!archive.flag(episode != nullptr)) return episode.reset();

  std::uint64_t seed = episode ? episode->simulation().seed() : 0;
  archive(seed);
  if (!episode || seed != episode->simulation().seed()) {
    episode = std::make_unique<Episode>(plan_, EpisodeStart{.seed = seed});  // draws its physics
  }
  episode->persist(archive, features_of(index));
  if (archive.is_loading()) publish_truth(index);
}

}  // namespace omnipitch
