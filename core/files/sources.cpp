#include "omnipitch/core/files/sources.h"

#include <algorithm>
#include <array>
#include <cstring>
#include <filesystem>
#include <fstream>

#include "omnipitch/core/error.h"
#include "omnipitch/core/files/bundled.h"
#include "omnipitch/core/files/decoding.h"
#include "omnipitch/core/model/catalog.h"
#include "omnipitch/core/text.h"

namespace omnipitch {
namespace {

constexpr std::string_view bundled_prefix = "bundled:";

std::string read_bytes(const std::string& path, std::size_t largest_mib) {
  std::ifstream file(path, std::ios::binary);
  if (!file) throw InputError(std::strerror(errno));

  const auto check_size = [&](std::uintmax_t size) {
    if (size <= largest_mib << 20U) return;
    throw InputError(concat("it is larger than the limit of ", largest_mib, " MiB"));
  };
  std::string bytes;
  std::error_code has_no_size;  // as a pipe has none
  if (const std::uintmax_t size = std::filesystem::file_size(path, has_no_size); !has_no_size) {
    check_size(size);
    bytes.reserve(size);
  }
  std::array<char, 1U << 16U> block{};
  while (file.read(block.data(), block.size()) || file.gcount() > 0) {
    bytes.append(block.data(), file.gcount());
    check_size(bytes.size());
  }
  if (file.bad()) throw InputError(std::strerror(errno));
  return bytes;
}

/// A pipe counts as a file.
bool is_file(const std::string& path) {
  std::error_code error;
  const auto type = std::filesystem::status(path, error).type();
  return type != std::filesystem::file_type::not_found &&
         type != std::filesystem::file_type::directory;
}

/// Nothing where no file has that path.
std::optional<Source> read_from_disk(const ConfigKind& kind, const std::string& path) {
  if (!is_file(path)) return std::nullopt;
  try {
    return Source{.name = path, .text = decode_text(read_bytes(path, kind.largest_mib))};
  } catch (const InputError& cause) {
    throw InputError(concat("cannot read ", path, ": ", cause.what()));
  }
}

std::string bundled_name(const ConfigKind& kind, std::string_view name) {
  return concat(bundled_prefix, kind.folder, "/", lower_case(name));
}

std::optional<Source> read_bundled(const ConfigKind& kind, std::string_view name) {
  for (const BundledFile& file : bundled_files(kind.folder)) {
    if (file.name == lower_case(name)) {
      return Source{.name = bundled_name(kind, name), .text = std::string(file.text)};
    }
  }
  return std::nullopt;
}

std::string describe_missing(const ConfigKind& kind, std::string_view reference,
                             const std::string& path) {
  std::error_code error;
  if (std::filesystem::is_directory(path, error)) {
    return concat(path, " is a folder; expected a ", kind.noun, " file");
  }
  if (std::filesystem::exists(path + ".toml", error)) {
    return concat("there is no ", kind.noun, " ", quote(reference), "; did you mean '", reference,
                  ".toml'?");
  }
  if (kind.folder.empty() || reference.find_first_of("/.") != std::string_view::npos) {
    return concat("there is no ", kind.noun, " file ", path);
  }
  return unknown_name(kind.noun, reference, names_of(bundled_files(kind.folder))) + ", or a file";
}

}  // namespace

Source Sources::open(const ConfigKind& kind, std::string_view reference, std::string_view from) {
  // A bundled file lies in no folder, so it can name only other bundled files.
  const std::string path = from.starts_with(bundled_prefix)
                               ? std::string()
                               : (std::filesystem::path(from).parent_path() / reference).string();

  if (auto source = find_opened(path)) return *source;
  std::optional<Source> source = sealed_ ? std::nullopt : read_from_disk(kind, path);
  if (!source) {
    if (auto known = find_opened(bundled_name(kind, reference))) return *known;
    if (!sealed_) source = read_bundled(kind, reference);
  }
  if (!source) throw InputError(describe_missing(kind, reference, path));
  return opened_.emplace_back(*source);
}

Source Sources::open_bundled(const ConfigKind& kind, std::string_view name) {
  return open(kind, name, bundled_prefix);
}

std::optional<std::string> Sources::open_binary(const std::string& path, std::size_t largest_mib) {
  if (sealed_ || !is_file(path)) return std::nullopt;
  if (!find_opened(path)) opened_.push_back({.name = path});
  try {
    return read_bytes(path, largest_mib);
  } catch (const InputError& cause) {
    throw InputError(concat("cannot read ", path, ": ", cause.what()));
  }
}

std::optional<Source> Sources::find_opened(std::string_view name) const {
  const auto found = std::ranges::find(opened_, name, &Source::name);
  if (found == opened_.end()) return std::nullopt;
  return *found;
}

}  // namespace omnipitch
