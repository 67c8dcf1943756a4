#include <cstring>

#include <zstd.h>

#include "harness.h"
#include "omnipitch/core/files/output_file.h"
#include "omnipitch/net/log/record_file.h"
#include "omnipitch/physics/simulated_field.h"
#include "omnipitch/server/simulation/replay.h"
#include "omnipitch/server/simulation/result_format.h"

namespace omnipitch::fuzz {
namespace {

/// The input is a log's records without compression, whose checksums would stop every mutation.
void feed_log(Bytes input) {
  static const std::string path = file_in_memory();
  std::string file = std::string(logfile::magic) + std::string("\1\0\0\0", 4);
  logfile::RecordHeader header;
  while (input.size() >= sizeof header) {
    std::memcpy(&header, input.data(), sizeof header);
    const Bytes plain =
        input.subspan(sizeof header)
            .first(std::min<std::size_t>(header.size, input.size() - sizeof header));
    input = input.subspan(sizeof header + plain.size());
    std::string packed(ZSTD_compressBound(plain.size()), '\0');
    header.size = static_cast<std::uint32_t>(
        ZSTD_compress(packed.data(), packed.size(), plain.data(), plain.size(), -5));
    file.append(reinterpret_cast<const char*>(&header), sizeof header)
        .append(packed, 0, header.size);
  }
  OutputFile(path).write(file);

  allowing<InputError>([&] {
    LogReader log(path);
    for (std::uint64_t tick = 0; tick < log.tick_count(); ++tick) (void)log.read(tick);
    const RunResult reconstructed = reconstruct_result(log);
    (void)to_json(reconstructed);
    (void)to_summary(log.result() && !log.result()->empty() ? parse_result(*log.result())
                                                            : reconstructed);
    (void)find_first_difference(log, make_simulated_field);
  });
}

Seeds log_seeds() {
  logfile::RecordFile file(small_log());
  std::string seed;
  std::vector<std::uint8_t> plain;
  while (auto record = file.next()) {
    file.unpack(*record, plain);
    record->header.size = static_cast<std::uint32_t>(plain.size());
    seed.append(reinterpret_cast<const char*>(&record->header), sizeof record->header)
        .append(text_of(plain));
  }
  return {seed};
}

}  // namespace

std::vector<Target> log_targets() { return {{"log", feed_log, log_seeds}}; }

}  // namespace omnipitch::fuzz
