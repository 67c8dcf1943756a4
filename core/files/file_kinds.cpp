#include "omnipitch/core/files/file_kinds.h"

#include <array>

namespace omnipitch {
namespace {

struct FileSignature {
  std::string_view bytes;
  std::string_view kind;
  std::size_t offset = 0;
};

constexpr auto file_signatures = std::to_array<FileSignature>({
    {"\x89PNG", "a PNG picture"},
    {"\xFF\xD8\xFF", "a JPEG picture"},
    {"GIF8", "a GIF picture"},
    {"II*", "a TIFF picture"},
    {{"MM\0*", 4}, "a TIFF picture"},
    {"WEBP", "a WebP picture", 8},
    {"ftypheic", "a HEIC picture", 4},
    {"ftypavif", "an AVIF picture", 4},
    {"P1", "a PBM picture"},
    {"P4", "a PBM picture"},
    {"P5\n", "a PGM picture"},
    {"gimp xcf", "a GIMP document"},
    {"%PDF", "a PDF document"},
    {"PK\x03\x04", "a zip archive or a workbook"},
    {"\xD0\xCF\x11\xE0", "an Excel or Word file"},
    {"\x93NUMPY", "a NumPy array"},
    {"PAR1", "a Parquet table"},
    {"#ROSBAG", "a ROS bag"},
    {"\x89MCAP", "a ROS bag"},
    {"\x1F\x8B", "packed with gzip"},
    {"BZh", "packed with bzip2"},
    {"\xFD\x37zXZ", "packed with xz"},
    {"\x28\xB5\x2F\xFD", "packed with zstd"},
    {"version https://git-lfs", "a Git LFS pointer, which 'git lfs pull' replaces"},
});

}  // namespace

std::optional<std::string_view> recognise_file(std::string_view start) {
  if (start.empty()) return "empty";
  for (const auto& [bytes, kind, offset] : file_signatures) {
    if (start.size() > offset && start.substr(offset).starts_with(bytes)) return kind;
  }
  return std::nullopt;
}

}  // namespace omnipitch
