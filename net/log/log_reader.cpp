#include "omnipitch/net/log/log_reader.h"

#include <algorithm>

#include <log_generated.h>

#include "omnipitch/core/error.h"
#include "omnipitch/core/text.h"
#include "omnipitch/net/log/numbers.h"
#include "omnipitch/net/log/record_file.h"
#include "omnipitch/net/wire/wire.h"

namespace omnipitch {

class LogReader::State {
 public:
  explicit State(const std::string& file_path) : path(file_path), file_(file_path) {
    try {
      while (const auto record = file_.next()) take_in(*record);
    } catch (const ProtocolError& damage) {
      if (tick_count == 0) throw InputError(path + " is damaged: " + damage.what());
    }
    if (tick_count == 0) throw InputError(path + " was cut short before its first tick");
    std::erase_if(events, [&](const Event& event) { return event.time > last_time(); });
  }

  [[nodiscard]] double last_time() const { return time_at(tick_count - 1); }

  const LoggedTick& read(std::uint64_t tick) {
    if (tick >= tick_count) throw std::out_of_range(path + " has no tick " + std::to_string(tick));
    const BlockPlace& block =
        *(std::ranges::upper_bound(blocks_, tick, {}, &BlockPlace::first_tick) - 1);
    try {
      if (loaded_ != &block) load(block);
      fill(tick, static_cast<flatbuffers::uoffset_t>(tick - block.first_tick));
    } catch (const ProtocolError& damage) {
      throw InputError(path + " is damaged at " + to_text(time_at(tick)) + " s: " + damage.what());
    }
    return tick_;
  }

  std::string path;
  LogOpening opening;
  std::uint64_t tick_count = 0;
  std::vector<Event> events;
  std::optional<std::string> result;

 private:
  struct BlockPlace {
    logfile::Record record;
    std::uint64_t first_tick = 0;
  };

  [[nodiscard]] double time_at(std::uint64_t tick) const {
    return opening.world.time_at(opening.first_tick + tick);
  }

  template <class Table>
  const Table& open(const logfile::Record& record) {
    file_.unpack(record, bytes_);
    if (!wire::verify<Table>(bytes_)) wire::malformed("a record is not a valid FlatBuffer");
    return *flatbuffers::GetRoot<Table>(bytes_.data());
  }

  /// Records of other kinds are from a later release, and are skipped.
  void take_in(const logfile::Record& record) {
    using enum logfile::RecordKind;
    const logfile::RecordKind kind = record.header.kind;
    if ((kind == Opening) == std::exchange(has_opening_, true))
      wire::malformed("the opening is misplaced");
    if (kind == Opening) read_opening(open<wire::LogOpening>(record));
    if (kind == Closing) result = wire::unpack(open<wire::LogClosing>(record).result());
    if (kind == Events)
      read_events(open<wire::LogEvents>(record), record.offset + record.header.size);
    if (kind == Block && record.header.ticks > 0) {
      blocks_.push_back({.record = record, .first_tick = tick_count});
      tick_count += record.header.ticks;
    }
  }

  void read_opening(const wire::LogOpening& table) {
    opening = {.program = wire::unpack(table.program()),
               .scenario = wire::unpack(table.scenario()),
               .seed = table.seed(),
               .world = wire::unpack(*table.world()),
               .bridged = table.bridged(),
               .restored = table.restored(),
               .first_tick = table.first_tick(),
               .build = wire::unpack(table.build())};
    constexpr std::uint64_t latest_first_tick = 1ULL << 40U;
    if (opening.first_tick > latest_first_tick) wire::malformed("the first tick is out of range");
    opening.seats = wire::unpack(*table.seats(), opening.world);
    opening.refereed = table.refereed();
    for (const wire::SourceFile* source : *table.sources()) {
      opening.sources.push_back({wire::unpack(source->name()), wire::unpack(source->text())});
    }
  }

  /// All events stay in memory. Real ones take room in the file, however well they are packed.
  void read_events(const wire::LogEvents& table, std::uint64_t bytes_so_far) {
    constexpr std::uint64_t any_events = 1'000'000;
    constexpr std::uint64_t events_in_a_byte = 4;
    if (events.size() + table.events()->size() > any_events + events_in_a_byte * bytes_so_far)
      wire::malformed("it has too many events for its size");
    for (const wire::Event* packed : *table.events()) {
      const Event event = wire::unpack(*packed);
      for (const std::optional<BodyId> id : {event.robot, event.other}) {
        if (id >= opening.world.body_count()) wire::malformed("an event names no body");
      }
      events.push_back(event);
    }
  }

  void load(const BlockPlace& block) {
    loaded_ = nullptr;
    contents_ = &open<wire::LogBlock>(block.record);
    const std::size_t width = logfile::row_width(opening.world.bodies.size());
    const std::size_t ticks = block.record.header.ticks;
    const auto& packed = *contents_->numbers();
    if (contents_->ticks()->size() != ticks ||
        packed.size() != ticks * width * sizeof numbers_[0] ||
        contents_->ticks()->Get(0)->standings() == nullptr) {
      wire::malformed("a block does not hold what its header says");
    }
    logfile::unpack_table({packed.data(), packed.size()}, width, numbers_);
    loaded_ = &block;
  }

  void fill(std::uint64_t tick, flatbuffers::uoffset_t row) {
    const std::size_t bodies = opening.world.bodies.size();
    const std::size_t width = logfile::row_width(bodies);
    logfile::read_row(std::span(numbers_).subspan(row * width, width), bodies, tick_);

    const auto& entries = *contents_->ticks();
    const wire::LogTick& entry = *entries[row];
    Frame& frame = tick_.frame;
    const double time = time_at(tick);
    tick_.hash = entry.hash();
    frame.snapshot.tick = opening.first_tick + tick;
    frame.snapshot.scene.time = time;
    wire::unpack_each(entry.contacts(), frame.snapshot.contacts);
    wire::unpack_each(entry.ball_path(), frame.snapshot.ball_path);
    frame.match = wire::unpack(entry.referee());
    wire::unpack_each(entry.drawings(), frame.drawings);
    const auto happened = std::ranges::equal_range(events, time, {}, &Event::time);
    frame.events.assign(happened.begin(), happened.end());

    while (entries[row]->standings() == nullptr) --row;
    wire::unpack_standings(*entries[row]->standings(), frame);

    wire::unpack_each(entry.places(), tick_.interventions);
    if (entry.requests() != nullptr) {
      for (const wire::AskReferee* request : *entry.requests())
        tick_.interventions.emplace_back(wire::unpack(*request));
    }
    if (entry.goals() == nullptr) return;
    for (const wire::SetGoal* goal : *entry.goals())
      tick_.interventions.emplace_back(wire::unpack(*goal));
  }

  logfile::RecordFile file_;
  bool has_opening_ = false;
  std::vector<BlockPlace> blocks_;
  std::vector<std::uint8_t> bytes_;
  const BlockPlace* loaded_ = nullptr;
  const wire::LogBlock* contents_ = nullptr;  // of that block, within `bytes_`
  logfile::Words numbers_;
  LoggedTick tick_;
};

LogReader::LogReader(const std::string& path) : state_(std::make_unique<State>(path)) {}
LogReader::~LogReader() = default;

const LogOpening& LogReader::opening() const { return state_->opening; }
std::uint64_t LogReader::tick_count() const { return state_->tick_count; }
const std::vector<Event>& LogReader::events() const { return state_->events; }
const std::optional<std::string>& LogReader::result() const { return state_->result; }
const LoggedTick& LogReader::read(std::uint64_t tick) { return state_->read(tick); }

std::optional<std::string> LogReader::warning() const {
  if (state_->result) return std::nullopt;
  return state_->path + " is truncated: it was cut short after " + to_text(state_->last_time()) +
         " s, and what came later is lost";
}

}  // namespace omnipitch
