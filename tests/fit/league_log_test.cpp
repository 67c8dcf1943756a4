#include <filesystem>

#include "league/proto.h"
#include "omnipitch/net/log/log_reader.h"
#include "omnipitch/net/ssl/conversion.h"
#include "omnipitch/net/ssl/league_file.h"
#include "omnipitch/server/fit/footage.h"
#include "support/memory_cap.h"
#include "support/picture_headers.h"

namespace omnipitch {
namespace {

const std::string league_log_start = "SSL_LOG_FILE" + high_first(1, 4);

std::string logged(int millisecond, int type, const std::string& packet) {
  constexpr std::uint64_t some_day = 1'700'000'000'000;  // Unix ms
  return high_first((some_day + millisecond) * 1'000'000, 8) + high_first(type, 4) +
         high_first(packet.size(), 4) + packet;
}

/// A camera frame with a ball at x = 1 m.
std::string ball_frame(double capture_time) {
  const Proto ball{{1, 1.0}, {3, 1000.0}, {4, 0.0}, {6, 0.0}, {7, 0.0}};
  const Proto frame{
      {1, 0}, Proto::Field::wide(2, capture_time), Proto::Field::wide(3, 0), {4, 0}, {5, ball}};
  return Proto{{1, frame}}.bytes();
}

/// A second of frames, 20 ms apart, each followed by what `more` gives for its time.
std::string second_of_frames(int first, int type,
                             const std::function<std::string(int)>& more = {}) {
  std::string log = league_log_start;
  for (int time = first; time < first + 1000; time += 20)
    log += logged(time, type, ball_frame(time / 1000.0)) + (more ? more(time) : "");
  return log;
}

}  // namespace

TEST_CASE("A league log is read as its recorders write it") {
  const std::string index = logged(0, 6, "offsets INDEXED");
  const auto [bytes, seconds] = GENERATE_COPY(table<std::string, int>({
      {second_of_frames(0, 4), 1},
      {second_of_frames(0, 2), 1},  // vision's type before 2014
      {second_of_frames(0, 4, [](int time) { return logged(time - 15, 3, ""); }), 1},
      {second_of_frames(0, 4, [](int) { return std::string(16, '\0'); }), 1},  // blank packets
      {second_of_frames(0, 4) + index + second_of_frames(1000, 4) + index, 2},
  }));
  TempFolder folder;
  const std::string path = folder.write("league.log", bytes);
  CHECK(std::ssize(fit::read_footage(path).cameras.at(0).frames) == 50L * seconds);

  CHECK_FALSE(ssl::import_log(path, folder.path("ours.log")));
  LogReader log(folder.path("ours.log"));
  CHECK(log.tick_count() == 60UL * seconds);
  CHECK(log.read(30).frame.snapshot.scene.bodies.back().position == Vec2{1, 0});
}

TEST_CASE("A league log without positions or without times says so") {
  TempFolder folder;
  CHECK_THAT(ssl::import_log(folder.write("a.log", league_log_start + logged(0, 3, "")),
                             folder.path("ours.log"))
                 .value_or(""),
             mentions("only the referee's packets"));

  std::string timeless = league_log_start;
  for (int i = 0; i < 2000; ++i) timeless += logged(0, 4, ball_frame(0));
  const std::string path = folder.write("b.log", timeless);
  CHECK_THAT(ssl::import_log(path, folder.path("ours.log")).value_or(""), mentions("nanoseconds"));
  CHECK_THROWS_WITH(fit::read_footage(path), mentions("only 1 of its 2000 camera frames"));
}

TEST_CASE("A log that claims too much is refused under a cap on memory") {
  TempFolder folder;
  const std::string out = folder.path("out.log");
  const auto refuses = [&](const std::string& path, const std::string& by_fit,
                           const std::string& by_convert) {
    CHECK_THAT(refusal_within(200, {"fit", path}), mentions(by_fit));
    CHECK_THAT(refusal_within(200, {"convert", path, out}), mentions(by_convert));
    CHECK_FALSE(std::filesystem::exists(out));
  };

  // Gzip files may be joined, so this one unpacks to 2 GB.
  ssl::LeagueFileWriter packer(folder.path("part.gz"));
  packer.write({.bytes = bytes_of(std::string(1'000'000, '\0'))});
  packer.finish();
  std::string bomb;
  const std::string part = read_file(folder.path("part.gz"));
  for (int i = 0; i < 2000; ++i) bomb += part;
  refuses(folder.write("bomb.gz", bomb), "times its size", "times its size");

  const std::string huge = high_first(0, 8) + high_first(4, 4) + high_first(UINT32_MAX, 4);
  refuses(folder.write("huge.log", league_log_start + huge), "no camera frames", "no whole packet");

  std::string endless = league_log_start;
  for (int second = 0; second < 13 * 3600; second += 2) endless += logged(1000 * second, 3, "");
  refuses(folder.write("endless.log", endless), "no camera frames", "the limit of 12 hours");

  // Our own log, whose first record is a zstd frame that claims 255 MiB.
  const std::string frame = "\x28\xB5\x2F\xFD\xA0" + low_first(255U << 20U, 4) + low_first(1, 3);
  const std::string ours =
      "OMNIPLOG" + low_first(1, 4) + low_first(1, 4) + low_first(frame.size(), 4) + frame;
  refuses(folder.write("ours.log", ours), "no valid size", "no valid size");
  refuses(folder.write("logs.zip", "PK\3\4"), "but a zip archive", "but a zip archive");
}

}  // namespace omnipitch
