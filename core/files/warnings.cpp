#include "omnipitch/core/files/warnings.h"

#include <map>
#include <set>

#include "omnipitch/core/text.h"

namespace omnipitch {
namespace {

constexpr std::size_t most_of_a_topic = 5;

}  // namespace

struct Warnings::Shared {
  struct Topic {
    std::size_t count = 0;
    std::size_t last_listed = 0;  // index in `listed`
  };

  std::vector<std::string> listed;
  std::set<std::string> seen;
  std::map<std::string, Topic> topics;
};

Warnings::Warnings() : shared_(std::make_shared<Shared>()) {}

void Warnings::add(const std::string& topic, const std::string& text) const {
  if (!shared_->seen.insert(text).second) return;
  Shared::Topic& tally = shared_->topics[topic];
  if (++tally.count > most_of_a_topic) return;
  tally.last_listed = shared_->listed.size();
  shared_->listed.push_back(text);
}

std::vector<std::string> Warnings::list() const {
  std::vector<std::string> texts = shared_->listed;
  for (const auto& [name, topic] : shared_->topics) {
    if (topic.count <= most_of_a_topic) continue;
    texts[topic.last_listed] +=
        concat(" (and ", topic.count - most_of_a_topic, " more warnings for this key)");
  }
  return texts;
}

}  // namespace omnipitch
