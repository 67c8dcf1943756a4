#pragma once

#include <fstream>
#include <optional>
#include <string>
#include <vector>

#include "omnipitch/net/log/records.h"

namespace omnipitch::logfile {

struct Record {
  RecordHeader header;
  std::uint64_t offset = 0;  // of its zstd frame in the file
};

/// A log as a series of compressed records.
class RecordFile {
 public:
  /// Throws `InputError` for what is no log, or is one of a later version.
  explicit RecordFile(const std::string& path);

  /// Nothing at the end of the file, or where the rest is not a whole record.
  [[nodiscard]] std::optional<Record> next();

  /// Throws `ProtocolError` where the record is damaged.
  void unpack(const Record& record, std::vector<std::uint8_t>& into);

 private:
  bool read_at(std::uint64_t offset, void* into, std::size_t size);

  std::ifstream file_;
  std::uint64_t size_ = 0;
  std::uint64_t position_ = 0;  // of the next record
  std::vector<char> compressed_;
};

}  // namespace omnipitch::logfile
