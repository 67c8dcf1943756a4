#include "omnipitch/core/pictures/stored_picture.h"

#include <algorithm>

#include "omnipitch/core/error.h"
#include "omnipitch/core/files/file_kinds.h"
#include "omnipitch/core/pictures/decoders.h"
#include "omnipitch/core/text.h"

namespace omnipitch {

void pictures::check_size(const StoredPicture& header, const PictureLimits& limits) {
  constexpr std::size_t largest_mib = 512;  // once unpacked
  const auto refuse = [&](const std::string& expectation) {
    throw InputError(
        concat("it has ", header.width, " x ", header.height, " pixels; expected ", expectation));
  };
  if (std::uint64_t{header.width} * header.height > limits.most_pixels)
    refuse(concat("at most ", limits.most_pixels, " in all"));
  if (std::min(header.width, header.height) < limits.shortest_side ||
      std::max(header.width, header.height) > limits.longest_side)
    refuse(concat("sides of ", limits.shortest_side, " to ", limits.longest_side));
  if (header.row_size() * header.height > largest_mib << 20U)
    refuse(concat("them to take at most ", largest_mib, " MiB; save it with 8 bits a colour"));
}

StoredPicture decode_picture(std::string_view file, const PictureLimits& limits) {
  if (file.starts_with("\x89PNG")) return pictures::decode_png(file, limits);
  if (file.starts_with("\xFF\xD8")) return pictures::decode_jpeg(file, limits);
  if (file.starts_with("BM")) return pictures::decode_bmp(file, limits);
  for (const std::string_view mark : {"P2", "P3", "P5", "P6"}) {
    if (file.starts_with(mark)) return pictures::decode_netpbm(file, limits);
  }
  throw InputError(concat("it is ", recognise_file(file).value_or("of an unknown format"),
                          "; expected a PNG, JPEG, BMP, PGM or PPM picture"));
}

}  // namespace omnipitch
