#include "omnipitch/server/session/state_trust.h"

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <fstream>

#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include "omnipitch/core/error.h"
#include "omnipitch/core/files/sources.h"
#include "omnipitch/core/text.h"

namespace omnipitch {
namespace {

void require_success(bool has_succeeded) {
  if (!has_succeeded) throw std::system_error(errno, std::generic_category());
}

/// As the XDG specification has it.
std::filesystem::path state_key_path() {
  const auto folder_in = [](const char* variable) {
    const char* folder = std::getenv(variable);
    return std::filesystem::path(folder != nullptr ? folder : "");
  };
  std::filesystem::path folder = folder_in("XDG_STATE_HOME");
  if (!folder.is_absolute()) folder = folder_in("HOME") / ".local/state";
  return folder / "omnipitch/state.key";
}

/// Of servers that do this at once, the first wins, and none sees a file that is half written.
void create_key_file(const std::filesystem::path& path, const StateKey& key) {
  std::filesystem::create_directories(path.parent_path());
  std::string draft = path.string() + ".XXXXXX";
  const int file = mkstemp(draft.data());  // which only its owner can read
  require_success(file >= 0);
  const bool is_written = write(file, key.data(), key.size()) == std::ssize(key);
  const bool is_there =
      close(file) == 0 && is_written && (link(draft.c_str(), path.c_str()) == 0 || errno == EEXIST);
  const int cause = errno;
  unlink(draft.c_str());
  if (!is_there) throw std::system_error(cause, std::generic_category());
}

StateKey read_key_file(const std::filesystem::path& path) {
  struct stat file{};
  require_success(stat(path.c_str(), &file) == 0);
  if (file.st_uid != geteuid() || (file.st_mode & (S_IRWXG | S_IRWXO)) != 0) {
    throw std::runtime_error("it must be yours alone, as after 'chmod 600'");
  }
  StateKey key{};
  if (file.st_size != std::ssize(key) ||
      !std::ifstream(path, std::ios::binary)
           .read(reinterpret_cast<char*>(key.data()), key.size())) {
    throw std::runtime_error("it is damaged; remove it to get a new one");
  }
  return key;
}

}  // namespace

bool StateTrust::trusts(std::string_view state) {
  return std::ranges::find(trusted_, state) != trusted_.end() || is_signed(state, key());
}

const StateKey& StateTrust::key() {
  if (key_) return *key_;
  StateKey fresh{};
  require_success(getentropy(fresh.data(), fresh.size()) == 0);
  const std::filesystem::path path = state_key_path();
  try {
    if (!path.is_absolute()) throw std::runtime_error("HOME is not set");
    if (!std::filesystem::exists(path)) create_key_file(path, fresh);
    return key_.emplace(read_key_file(path));
  } catch (const std::runtime_error& failure) {
    notes_.note(fmt::format(
        "cannot use the key {}: {}. So states pass between this server and others only with "
        "--trust-state",
        printable(path.string()), failure.what()));
    return key_.emplace(fresh);
  }
}

std::string read_state_file(const std::string& path) {
  std::optional<std::string> state = Sources().open_binary(path, largest_sent_state >> 20U);
  if (!state) throw InputError("cannot read " + printable(path) + ": there is no such file");
  return std::move(*state);
}

}  // namespace omnipitch
