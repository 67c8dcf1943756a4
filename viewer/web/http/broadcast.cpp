#include "omnipitch/viewer/web/http/broadcast.h"

#include <utility>

namespace omnipitch::web {

void Broadcast::restart(std::string opening) {
  const std::lock_guard lock(mutex_);
  opening_ = std::make_shared<const std::string>(std::move(opening));
  ++openings_;
  appended_.clear();
  update_.reset();
}

void Broadcast::append(std::string text) {
  const std::lock_guard lock(mutex_);
  appended_.push_back(std::make_shared<const std::string>(std::move(text)));
}

void Broadcast::update(std::string text) {
  const std::lock_guard lock(mutex_);
  update_ = std::make_shared<const std::string>(std::move(text));
  ++updates_;
}

void Broadcast::close(std::string text) {
  const std::lock_guard lock(mutex_);
  closing_ = std::make_shared<const std::string>(std::move(text));
}

bool Broadcast::is_closed() const {
  const std::lock_guard lock(mutex_);
  return closing_ != nullptr;
}

Broadcast::Message Broadcast::next(Cursor& cursor) const {
  const std::lock_guard lock(mutex_);
  if (cursor.opening != openings_) {
    cursor = {.opening = openings_};
    return {.bytes = opening_, .is_binary = true};
  }
  if (cursor.appended < appended_.size()) return {.bytes = appended_[cursor.appended++]};
  if (update_ && std::exchange(cursor.update, updates_) != updates_) return {.bytes = update_};
  return {.bytes = closing_, .is_last = true};
}

}  // namespace omnipitch::web
