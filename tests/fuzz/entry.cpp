// libFuzzer's way in: omnipitch-fuzz --target=NAME CORPUS [libFuzzer's options]

#include <cstdio>
#include <cstdlib>
#include <filesystem>

#include "harness.h"
#include "omnipitch/core/files/output_file.h"

namespace {

void (*chosen)(omnipitch::Bytes) = nullptr;

}  // namespace

// NOLINTBEGIN(readability-identifier-naming): libFuzzer names these
extern "C" int LLVMFuzzerInitialize(int* count, char*** words) {
  if (*count == 2 && (*words)[1] == std::string("--list")) {
    for (const omnipitch::fuzz::Target& target : omnipitch::fuzz::targets()) std::puts(target.name);
    std::exit(0);
  }
  for (const omnipitch::fuzz::Target& target : omnipitch::fuzz::targets()) {
    if (*count < 3 || (*words)[1] != std::string("--target=") + target.name) continue;
    chosen = target.feed;
    if (!std::filesystem::is_directory((*words)[2])) return 0;  // one input, to see it fail
    int number = 0;
    for (const std::string& seed : target.seeds()) {
      omnipitch::OutputFile((*words)[2] + ("/seed" + std::to_string(++number))).write(seed);
      chosen(omnipitch::bytes_of(seed));
    }
    if (omnipitch::fuzz::outcomes.accepted == 0 && omnipitch::fuzz::outcomes.refused > 0) {
      std::fputs("Every seed is refused, so this target would test next to nothing.\n", stderr);
      std::exit(1);
    }
    return 0;
  }
  std::fputs("Usage: omnipitch-fuzz --target=NAME CORPUS [libFuzzer's options], or --list\n",
             stderr);
  std::exit(2);
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
  chosen({bytes, size});
  return 0;
}
// NOLINTEND(readability-identifier-naming)
