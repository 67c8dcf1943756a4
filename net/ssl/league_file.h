#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "omnipitch/net/protocol/framing.h"

struct gzFile_s;

// The league's log file, plain or gzipped: a series of packets with their times of arrival.
namespace omnipitch::ssl {

enum class PacketType : std::int32_t {
  OldVision = 2,
  Referee = 3,
  Vision = 4,
  Tracker = 5,
  Index = 6
};

struct LoggedPacket {
  std::int64_t nanoseconds = 0;
  PacketType type = PacketType::Vision;
  Bytes bytes;

  /// Before 2014, vision had the same detections but another message for the geometry.
  [[nodiscard]] bool is_vision() const {
    return type == PacketType::Vision || type == PacketType::OldVision;
  }
};

struct GzipCloser {
  void operator()(gzFile_s* file) const;
};

[[nodiscard]] bool is_league_log(const std::string& path);

class LeagueFileReader {
 public:
  /// Throws `InputError` for what is no league log.
  explicit LeagueFileReader(const std::string& path);

  /// Valid until the next call. Nothing at the end, or where the rest cannot be read. Logs that
  /// were joined are read as one. Throws `InputError` for a file that unpacks to no plausible size.
  [[nodiscard]] std::optional<LoggedPacket> next();
  [[nodiscard]] bool was_cut_short() const { return was_cut_short_; }

 private:
  /// False if the file ends first.
  [[nodiscard]] bool read_payload(std::uint64_t size);

  std::string path_;
  std::unique_ptr<gzFile_s, GzipCloser> file_;
  std::uint64_t next_size_check_ = 0;  // bytes, unpacked
  std::vector<std::uint8_t> payload_;
  bool was_cut_short_ = false;
};

/// A path that ends in ".gz" is compressed. Every failure throws.
class LeagueFileWriter {
 public:
  explicit LeagueFileWriter(std::string path);

  void write(const LoggedPacket& packet);
  /// Adds the index by which players seek.
  void finish();

 private:
  void write_bytes(Bytes bytes);
  [[noreturn]] void fail() const;

  std::string path_;
  std::unique_ptr<gzFile_s, GzipCloser> file_;
  std::uint64_t size_ = 0;
  std::string index_;
};

}  // namespace omnipitch::ssl
