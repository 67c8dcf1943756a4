#include "omnipitch/server/simulation/saved_state.h"

#include <bit>

#include <fmt/core.h>
#include <sodium.h>

#include "omnipitch/core/error.h"
#include "omnipitch/core/math/random.h"
#include "omnipitch/core/text.h"
#include "omnipitch/core/version.h"
#include "omnipitch/server/simulation/build_id.h"

namespace omnipitch {
namespace {

using StateMagic = std::array<char, 8>;
constexpr StateMagic state_magic{'O', 'M', 'N', 'I', 'S', 'T', 'A', 'T'};
constexpr std::uint32_t state_format = 1;
constexpr std::size_t checksum_size = sizeof(std::uint64_t);
constexpr std::size_t longest_holder = 1000;  // bytes that a message shows

/// One to one in each word, so damage within one always shows. It is not cryptographic.
std::uint64_t checksum_of(std::string_view bytes) {
  std::uint64_t sum = bytes.size();
  const auto add = [&](const char* from, std::size_t size) {
    std::uint64_t word = 0;
    std::memcpy(&word, from, size);
    sum = (std::rotl(sum, 23) ^ word) * 0x9e3779b97f4a7c15U;
  };
  for (; bytes.size() > sizeof sum; bytes.remove_prefix(sizeof sum)) add(bytes.data(), sizeof sum);
  if (!bytes.empty()) add(bytes.data(), bytes.size());
  return scramble(sum);
}

[[noreturn]] void refuse_damaged_state() {
  throw InputError(
      "the state is damaged or cut short: its checksum is wrong. A state is binary, so do not "
      "copy, read or write it as text");
}

void require_state_size(std::size_t size) {
  if (size > max_state_size) throw InputError("a state may take at most 1 GiB");
}

Archive archive_with(StateHeader header) {
  StateMagic magic = state_magic;
  std::uint32_t format = state_format;
  Archive archive;
  archive(magic, format, header);
  return archive;
}

/// The signature ends the header.
std::size_t signature_offset(const StateHeader& header) {
  return archive_with(header).take().size() - sizeof(StateSignature);
}

/// Keyed BLAKE2b of all but the signature itself, which is at `offset`, and the checksum.
StateSignature signature_of(std::string_view state, std::size_t offset, const StateKey& key) {
  if (sodium_init() < 0) throw std::runtime_error("cannot start libsodium");
  state.remove_suffix(checksum_size);
  StateSignature signature{};
  crypto_generichash_state hash;
  crypto_generichash_init(&hash, key.data(), key.size(), signature.size());
  for (const auto part : {state.substr(0, offset), state.substr(offset + signature.size())}) {
    crypto_generichash_update(&hash, reinterpret_cast<const unsigned char*>(part.data()),
                              part.size());
  }
  crypto_generichash_final(&hash, signature.data(), signature.size());
  return signature;
}

}  // namespace

std::uint64_t fingerprint_of(const Scenario& scenario) {
  auto& read = const_cast<Scenario&>(scenario);  // saving changes nothing
  Archive archive;
  archive(read.duration, read.world, read.start, read.tasks, read.patrols, read.obstacles,
          read.match);
  for (SeatSetup& setup : read.seats) archive(setup.seat, setup.params);
  for (SeededTasks& tasks : read.seeded_tasks) {
    archive(tasks.first, tasks.count, tasks.draws_start, tasks.draws_heading, tasks.draws_goal,
            tasks.listed);
  }
  return checksum_of(archive.take());
}

Archive begin_state(StateHeader header) {
  header.program = version();
  header.build = build_id();
  return archive_with(std::move(header));
}

std::string seal_state(std::string unsealed) {
  require_state_size(unsealed.size() + checksum_size);
  const auto checksum = std::bit_cast<std::array<char, checksum_size>>(checksum_of(unsealed));
  unsealed.append(checksum.data(), checksum.size());
  return unsealed;
}

OpenedState open_state(std::string_view state) {
  if (!state.starts_with({state_magic.data(), state_magic.size()})) {
    throw InputError(fmt::format(
        "this is not a saved state of omnipitch: {}",
        state.empty() ? "it is empty"
                      : "it does not begin with OMNISTAT. Was it compressed, or encoded as text?"));
  }
  require_state_size(state.size());
  StateMagic magic{};
  std::uint32_t format = 0;
  std::uint64_t checksum = 0;
  if (state.size() < sizeof magic + sizeof format + sizeof checksum) refuse_damaged_state();

  const std::string_view unsealed = state.substr(0, state.size() - sizeof checksum);
  OpenedState opened{.contents = Archive(unsealed)};
  opened.contents(magic, format);
  if (format != state_format) {
    throw InputError(fmt::format("the state has format {}, but omnipitch {} reads format {}",
                                 format, version(), state_format));
  }
  Archive(state.substr(unsealed.size()))(checksum);
  if (checksum != checksum_of(unsealed)) refuse_damaged_state();
  opened.contents(opened.header);
  return opened;
}

void require_origin(const StateHeader& header, const StateHeader& own) {
  if (header.build != build_id()) {
    throw InputError(fmt::format(
        "the state is from another build: omnipitch {} saved it, and this is {}. Only the build "
        "that saved a state can restore it",
        quote(header.program + "+" + header.build),
        quote(fmt::format("{}+{}", version(), build_id()))));
  }
  if (header.fingerprint != own.fingerprint) {
    throw InputError("the state is from another scenario: " +
                     (header.scenario == own.scenario
                          ? "its settings, bodies or agents differ"
                          : quote(header.scenario) + ", and not " + quote(own.scenario)));
  }
  if (header.holder != own.holder) {
    throw InputError(fmt::format("the state is of {}, but this is {}",
                                 printable(header.holder.substr(0, longest_holder)), own.holder));
  }
}

std::string sign_state(std::string state, const StateKey& key) {
  const std::size_t offset = signature_offset(open_state(state).header);
  const StateSignature signature = signature_of(state, offset, key);
  std::memcpy(state.data() + offset, signature.data(), signature.size());
  state.resize(state.size() - checksum_size);
  return seal_state(std::move(state));
}

bool is_signed(std::string_view state, const StateKey& key) {
  const StateHeader header = open_state(state).header;
  const StateSignature right = signature_of(state, signature_offset(header), key);
  return crypto_verify_32(header.signature.data(), right.data()) == 0;  // in constant time
}

}  // namespace omnipitch
