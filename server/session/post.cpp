#include "omnipitch/server/session/post.h"

namespace omnipitch {

void Post::note(const std::string& text) {
  constexpr double notes_per_second = 0.1;
  const auto now = WallClock::now();
  const std::chrono::duration<double> quiet = now - std::exchange(last_note_, now);
  notes_left_ = std::min(most_notes_at_once, notes_left_ + quiet.count() * notes_per_second);
  if (!notes_ || notes_left_ < 1.0) return;

  notes_left_ -= 1.0;
  notes_(notes_left_ < 1.0 ? text + " (too many notes: the next ones are left out)" : text);
}

}  // namespace omnipitch
