#include "omnipitch/net/log/log_writer.h"

#include <algorithm>

#include <log_generated.h>
#include <zstd.h>

#include "omnipitch/core/files/output_file.h"
#include "omnipitch/net/log/numbers.h"
#include "omnipitch/net/log/records.h"
#include "omnipitch/net/wire/wire.h"

namespace omnipitch {
namespace {

// A seek unpacks one block, so these bound its time.
constexpr std::size_t most_block_ticks = 300;
constexpr std::size_t most_block_bytes = 1U << 20U;

template <class Plain>
std::string_view raw_bytes(const Plain& value) {
  return {reinterpret_cast<const char*>(&value), sizeof value};
}

/// Null where there are none of that kind.
template <class Kind>
auto pack_interventions(wire::Builder& out, const std::vector<Intervention>& interventions) {
  std::vector<Kind> chosen;
  for (const Intervention& change : interventions) {
    if (const auto* wanted = std::get_if<Kind>(&change)) chosen.push_back(*wanted);
  }
  return chosen.empty() ? 0 : wire::pack_each(out, chosen);
}

bool needs_maps_version(const World& world) {
  const auto is_new_model = [](const RobotSpec& spec) {
    return !spec.footprint.empty() || !spec.lidars.empty();
  };
  const auto is_new_body = [](const Body& body) {
    return body.sees != Sight::Everything || body.comes_and_goes;
  };
  return world.map || std::ranges::any_of(world.models, is_new_model) ||
         std::ranges::any_of(world.bodies, is_new_body);
}

bool needs_maps_version(const std::vector<Task>& tasks) {
  return std::ranges::any_of(tasks, [](const Task& task) {
    return task != Task{.goal = task.goal, .target = task.target, .arrive_in = task.arrive_in};
  });
}

}  // namespace

class LogWriter::State {
 public:
  State(const std::string& path, const LogOpening& opening)
      : file_(path), row_width_(logfile::row_width(opening.world.bodies.size())) {
    ZSTD_CCtx_setParameter(compressor_.get(), ZSTD_c_checksumFlag, 1);
    if (needs_maps_version(opening.world)) version_ = logfile::maps_version;
    if (opening.restored) version_ = logfile::restored_version;

    const auto program = out_.CreateString(opening.program);
    const auto scenario = out_.CreateString(opening.scenario);
    const auto sources = wire::pack_each(out_, opening.sources, [](auto& to, const Source& source) {
      return wire::CreateSourceFileDirect(to, source.name.c_str(), source.text.c_str());
    });
    const auto world = wire::pack(out_, opening.world);
    const auto seats = wire::pack_each(out_, opening.seats);
    const auto build = out_.CreateString(opening.build);
    out_.Finish(wire::CreateLogOpening(out_, program, scenario, sources, opening.seed, world, seats,
                                       opening.refereed, opening.bridged, opening.restored,
                                       opening.first_tick, build));
  }

  void add(const LoggedTick& tick) {
    const Frame& frame = tick.frame;
    if (!has_begun_) begin(frame.tasks);
    const bool has_news = ticks_.empty() || frame.tasks != tasks_ || frame.progress != progress_;
    if (has_news) {
      tasks_ = frame.tasks;
      progress_ = frame.progress;
    }
    const auto standings = has_news ? wire::pack_standings(out_, frame) : 0;
    const auto contacts = wire::pack(out_, frame.snapshot.contacts);
    const auto ball_path = wire::pack(out_, frame.snapshot.ball_path);
    const auto match = wire::pack(out_, frame.match);
    const auto drawings = frame.drawings.empty() ? 0 : wire::pack_each(out_, frame.drawings);
    const auto places = pack_interventions<Placement>(out_, tick.interventions);
    const auto goals = pack_interventions<NewGoal>(out_, tick.interventions);
    const auto requests = pack_interventions<RefereeRequest>(out_, tick.interventions);
    ticks_.push_back(wire::CreateLogTick(out_, tick.hash, contacts, ball_path, match, standings,
                                         drawings, places, goals, requests));
    logfile::append_row(tick, numbers_);
    events_.insert(events_.end(), frame.events.begin(), frame.events.end());

    const std::size_t bytes = out_.GetSize() + numbers_.size() * sizeof numbers_[0];
    // The first tick goes out at once, so that any log on the disk can be opened.
    if (ticks_on_disk_ == 0 || ticks_.size() == most_block_ticks || bytes > most_block_bytes) {
      write_block();
    }
  }

  void flush() { write_block(); }
  [[nodiscard]] std::uint64_t ticks_on_disk() const { return ticks_on_disk_; }

  void close(const std::string& result) {
    if (!has_begun_) begin({});
    write_block();
    out_.Finish(wire::CreateLogClosing(out_, out_.CreateString(result)));
    write_record(out_, {.kind = logfile::RecordKind::Closing});
  }

 private:
  /// Writes the header and the opening, which wait for the first tick's tasks to fix the version.
  void begin(const std::vector<Task>& tasks) {
    has_begun_ = true;
    if (needs_maps_version(tasks)) version_ = std::max(version_, logfile::maps_version);
    file_.write(logfile::magic);
    file_.write(raw_bytes(version_));
    write_record(out_, {.kind = logfile::RecordKind::Opening});
  }

  void write_block() {
    if (ticks_.empty()) return;
    if (!events_.empty()) {
      wire::Builder apart;
      apart.Finish(wire::CreateLogEvents(apart, wire::pack_each(apart, events_)));
      write_record(apart, {.kind = logfile::RecordKind::Events});
    }

    const std::size_t size = numbers_.size() * sizeof numbers_[0];
    std::uint8_t* packed = nullptr;
    const auto numbers = out_.CreateUninitializedVector(size, &packed);
    logfile::pack_table(numbers_, row_width_, {packed, size});
    out_.Finish(wire::CreateLogBlock(out_, out_.CreateVector(ticks_), numbers));
    write_record(out_, {.kind = logfile::RecordKind::Block,
                        .ticks = static_cast<std::uint16_t>(ticks_.size())});
    ticks_on_disk_ += ticks_.size();
    ticks_.clear();
    numbers_.clear();
    events_.clear();
  }

  /// Empties `record`.
  void write_record(wire::Builder& record, logfile::RecordHeader header) {
    compressed_.resize(ZSTD_compressBound(record.GetSize()));
    const std::size_t size =
        ZSTD_compress2(compressor_.get(), compressed_.data(), compressed_.size(),
                       record.GetBufferPointer(), record.GetSize());
    if (ZSTD_isError(size) != 0) {
      throw std::runtime_error(std::string("cannot compress the log: ") + ZSTD_getErrorName(size));
    }
    record.Clear();
    header.size = static_cast<std::uint32_t>(size);
    file_.write(raw_bytes(header));
    file_.write({compressed_.data(), size});
    file_.flush();
  }

  OutputFile file_;
  std::size_t row_width_;
  std::uint32_t version_ = logfile::first_version;
  bool has_begun_ = false;
  std::unique_ptr<ZSTD_CCtx, decltype(&ZSTD_freeCCtx)> compressor_{ZSTD_createCCtx(),
                                                                   ZSTD_freeCCtx};
  std::vector<char> compressed_;
  std::uint64_t ticks_on_disk_ = 0;

  // The block so far.
  wire::Builder out_;
  std::vector<flatbuffers::Offset<wire::LogTick>> ticks_;
  logfile::Words numbers_;
  std::vector<Event> events_;
  std::vector<Task> tasks_;
  std::vector<Progress> progress_;
};

LogWriter::LogWriter(const std::string& path, const LogOpening& opening)
    : state_(std::make_unique<State>(path, opening)) {}
LogWriter::~LogWriter() = default;

void LogWriter::write(const LoggedTick& tick) { state_->add(tick); }
void LogWriter::flush() { state_->flush(); }
std::uint64_t LogWriter::ticks_on_disk() const { return state_->ticks_on_disk(); }
void LogWriter::finish(const std::string& result) { state_->close(result); }

}  // namespace omnipitch
