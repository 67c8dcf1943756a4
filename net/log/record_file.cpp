#include "omnipitch/net/log/record_file.h"

#include <filesystem>

#include <zstd.h>

#include "omnipitch/core/error.h"
#include "omnipitch/core/files/file_kinds.h"
#include "omnipitch/core/text.h"
#include "omnipitch/net/protocol/messages.h"

namespace omnipitch::logfile {

RecordFile::RecordFile(const std::string& path) {
  std::error_code error;
  size_ = std::filesystem::file_size(path, error);
  if (!error) file_.open(path, std::ios::binary);
  if (!error && !file_) error.assign(errno, std::generic_category());
  if (error) throw InputError("cannot read " + path + ": " + error.message());

  std::string start(magic.size(), '\0');
  std::uint32_t found_version = 0;
  if (!read_at(0, start.data(), start.size()) || start != magic ||
      !read_at(magic.size(), &found_version, sizeof found_version)) {
    constexpr std::uint64_t telling_size = 32;  // bytes
    start.resize(std::min(size_, telling_size));
    const auto kind = read_at(0, start.data(), start.size()) ? recognise_file(start) : std::nullopt;
    throw InputError(concat(path, " is not an omnipitch log", kind ? concat(", but ", *kind) : "",
                            "; --record writes one"));
  }
  if (found_version < first_version || found_version > latest_version) {
    throw InputError(path + " is a log of format " + std::to_string(found_version) +
                     "; this omnipitch reads formats up to " + std::to_string(latest_version));
  }
  position_ = magic.size() + sizeof found_version;
}

std::optional<Record> RecordFile::next() {
  Record record{.offset = position_ + sizeof(RecordHeader)};
  if (!read_at(position_, &record.header, sizeof record.header)) return std::nullopt;
  // A crash can leave zeros at the end of a file.
  if (record.header.size == 0 || record.offset + record.header.size > size_) return std::nullopt;
  position_ = record.offset + record.header.size;
  return record;
}

void RecordFile::unpack(const Record& record, std::vector<std::uint8_t>& into) {
  const auto fail = [](const std::string& cause) {
    throw ProtocolError(message::ErrorCode::Malformed, cause);
  };
  if (record.header.size > largest_record) fail("a record is too large");
  compressed_.resize(record.header.size);
  if (!read_at(record.offset, compressed_.data(), compressed_.size())) fail("the file has shrunk");

  const auto size = ZSTD_getFrameContentSize(compressed_.data(), compressed_.size());
  constexpr std::uint64_t best_compression =
      ZSTD_BLOCKSIZE_MAX / 4;  // a block of one byte repeated
  // zstd's error values are huge too.
  if (size > largest_record || size > best_compression * compressed_.size())
    fail("a record has no valid size");
  into.resize(size);
  const std::size_t status =
      ZSTD_decompress(into.data(), into.size(), compressed_.data(), compressed_.size());
  if (ZSTD_isError(status) != 0) fail(ZSTD_getErrorName(status));
}

bool RecordFile::read_at(std::uint64_t offset, void* into, std::size_t size) {
  file_.clear();
  file_.seekg(static_cast<std::streamoff>(offset));
  return file_.read(static_cast<char*>(into), static_cast<std::streamsize>(size)).good();
}

}  // namespace omnipitch::logfile
