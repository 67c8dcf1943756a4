#include "omnipitch/net/ssl/league_file.h"

#include <algorithm>
#include <array>
#include <cstring>

#include <zlib.h>

#include "omnipitch/core/error.h"
#include "omnipitch/core/text.h"

namespace omnipitch::ssl {
namespace {

constexpr std::string_view league_magic{"SSL_LOG_FILE\0\0\0\1", 16};  // and version 1
constexpr std::size_t league_name_size = 12;
constexpr std::string_view index_mark = "INDEXED";
constexpr std::size_t packet_header_size = 16;       // time, type and size
constexpr std::uint64_t largest_packet = 1U << 20U;  // bytes, far beyond any datagram
// Against a small file that unpacks without end. A recording's times alone keep it below that.
constexpr std::uint64_t densest_packing = 200;
constexpr std::uint64_t any_packing_size = 16U << 20U;  // bytes

void append_big_endian(std::string& bytes, std::uint64_t value, int size) {
  while (size-- > 0) bytes.push_back(static_cast<char>(value >> (8 * size)));
}

std::uint64_t from_big_endian(Bytes bytes) {
  std::uint64_t value = 0;
  for (const std::uint8_t byte : bytes) value = value << 8U | byte;
  return value;
}

std::string read_start(gzFile file) {
  std::string start(league_magic.size(), '\0');
  if (file != nullptr) gzfread(start.data(), 1, start.size(), file);
  return start;
}

}  // namespace

void GzipCloser::operator()(gzFile_s* file) const { gzclose(file); }

bool is_league_log(const std::string& path) {
  const std::unique_ptr<gzFile_s, GzipCloser> file(gzopen(path.c_str(), "rbe"));
  return read_start(file.get()).starts_with(league_magic.substr(0, league_name_size));
}

LeagueFileReader::LeagueFileReader(const std::string& path)
    : path_(path), file_(gzopen(path.c_str(), "rbe")) {
  if (!file_) throw InputError("cannot read " + path + ": " + std::strerror(errno));
  if (read_start(file_.get()) != league_magic)
    throw InputError(path + " is not a league log of version 1");
}

std::optional<LoggedPacket> LeagueFileReader::next() {
  while (true) {
    std::array<std::uint8_t, packet_header_size> header{};
    const std::size_t read = gzfread(header.data(), 1, header.size(), file_.get());
    int status = Z_OK;
    gzerror(file_.get(), &status);
    if (read == 0 && status == Z_OK) return std::nullopt;

    LoggedPacket packet{
        .nanoseconds = static_cast<std::int64_t>(from_big_endian(Bytes(header).first(8))),
        .type = static_cast<PacketType>(from_big_endian(Bytes(header).subspan(8, 4)))};
    const bool starts_next_log = std::ranges::equal(header, bytes_of(league_magic));
    const std::uint64_t size = starts_next_log ? 0 : from_big_endian(Bytes(header).last(4));
    if (read == header.size() && (packet.type == PacketType::Index || starts_next_log)) {
      if (read_payload(size)) continue;
      return std::nullopt;
    }
    was_cut_short_ = read < header.size() || size > largest_packet || !read_payload(size);
    if (was_cut_short_) return std::nullopt;
    packet.bytes = payload_;
    return packet;
  }
}

/// Of an index, which can be larger than any packet, only the last piece is kept.
bool LeagueFileReader::read_payload(std::uint64_t size) {
  do {
    payload_.resize(std::min(size, largest_packet));
    if (gzfread(payload_.data(), 1, payload_.size(), file_.get()) < payload_.size()) return false;
    size -= payload_.size();

    const auto unpacked = static_cast<std::uint64_t>(gztell(file_.get()));
    if (unpacked < next_size_check_) continue;
    next_size_check_ = unpacked + largest_packet;
    if (unpacked > any_packing_size + densest_packing * gzoffset(file_.get())) {
      throw InputError(concat(path_, " unpacks to over ", densest_packing,
                              " times its size, which no recording does; if it is one, gunzip it"));
    }
  } while (size > 0);
  return true;
}

LeagueFileWriter::LeagueFileWriter(std::string path)
    : path_(std::move(path)),
      file_(gzopen(path_.c_str(), path_.ends_with(".gz") ? "wb1e" : "wbTe")) {
  if (!file_) throw InputError("cannot write " + path_ + ": " + std::strerror(errno));
  write_bytes(bytes_of(league_magic));
}

void LeagueFileWriter::write(const LoggedPacket& packet) {
  if (packet.type != PacketType::Index) append_big_endian(index_, size_, 8);
  std::string header;
  append_big_endian(header, packet.nanoseconds, 8);
  append_big_endian(header, static_cast<std::uint32_t>(packet.type), 4);
  append_big_endian(header, packet.bytes.size(), 4);
  write_bytes(bytes_of(header));
  write_bytes(packet.bytes);
}

void LeagueFileWriter::finish() {
  const std::size_t record_size = packet_header_size + index_.size() + 8 + index_mark.size();
  append_big_endian(index_, record_size, 8);
  index_ += index_mark;
  write({.type = PacketType::Index, .bytes = bytes_of(index_)});
  if (gzclose(file_.release()) != Z_OK) fail();
}

void LeagueFileWriter::write_bytes(Bytes bytes) {
  if (gzfwrite(bytes.data(), 1, bytes.size(), file_.get()) != bytes.size()) fail();
  size_ += bytes.size();
}

void LeagueFileWriter::fail() const {
  const int cause = errno;
  throw std::runtime_error("cannot write " + path_ + ": " + std::strerror(cause));
}

}  // namespace omnipitch::ssl
