#include "omnipitch/viewer/feed/recording.h"

#include "omnipitch/net/log/log_reader.h"

namespace omnipitch::viewer {
namespace {

class OwnLog final : public Recording {
 public:
  explicit OwnLog(const std::string& path) : reader_(path) {}

  const LogOpening& opening() const override { return reader_.opening(); }
  std::uint64_t tick_count() const override { return reader_.tick_count(); }
  const std::vector<Event>& events() const override { return reader_.events(); }
  std::optional<std::string> warning() const override { return reader_.warning(); }
  const Frame& read(std::uint64_t tick) override { return reader_.read(tick).frame; }

 private:
  LogReader reader_;
};

}  // namespace

std::unique_ptr<Recording> open_recording(const std::string& path) {
  return std::make_unique<OwnLog>(path);
}

}  // namespace omnipitch::viewer
