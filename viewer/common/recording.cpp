#include "omnipitch/viewer/common/recording.h"

#include <sys/mman.h>
#include <unistd.h>

#include "omnipitch/net/log/log_reader.h"
#include "omnipitch/net/ssl/conversion.h"
#include "omnipitch/net/ssl/league_file.h"

namespace omnipitch::viewer {
namespace {

class OwnLog final : public Recording {
 public:
  explicit OwnLog(const std::string& path, std::optional<std::string> warning = std::nullopt)
      : reader_(path), warning_(warning ? std::move(warning) : reader_.warning()) {}

  const LogOpening& opening() const override { return reader_.opening(); }
  std::uint64_t tick_count() const override { return reader_.tick_count(); }
  const std::vector<Event>& events() const override { return reader_.events(); }
  std::optional<std::string> warning() const override { return warning_; }
  const Frame& read(std::uint64_t tick) override { return reader_.read(tick).frame; }

 private:
  LogReader reader_;
  std::optional<std::string> warning_;
};

}  // namespace

std::unique_ptr<Recording> open_recording(const std::string& path) {
#if OMNIPITCH_SSL
  if (ssl::is_league_log(path)) {
    // A gzipped log cannot be sought in, so it becomes one of ours, in a file in memory.
    const int memory = memfd_create("league log", MFD_CLOEXEC);
    const std::string converted = "/proc/self/fd/" + std::to_string(memory);
    auto warning = ssl::import_log(path, converted);
    auto log = std::make_unique<OwnLog>(converted, std::move(warning));
    close(memory);
    return log;
  }
#endif
  return std::make_unique<OwnLog>(path);
}

}  // namespace omnipitch::viewer
