#include "support/png_writer.h"

#include <array>

#include <png.h>

namespace omnipitch {

std::string png_of(const PngLayout& layout, std::vector<std::uint8_t> samples) {
  constexpr std::array types{PNG_COLOR_TYPE_GRAY, PNG_COLOR_TYPE_GRAY_ALPHA, PNG_COLOR_TYPE_RGB,
                             PNG_COLOR_TYPE_RGB_ALPHA};
  std::string file;
  png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, nullptr, nullptr, nullptr);
  png_infop info = png_create_info_struct(png);
  const auto append = [](png_structp from, png_bytep bytes, std::size_t size) {
    static_cast<std::string*>(png_get_io_ptr(from))->append(bytes, bytes + size);
  };
  png_set_write_fn(png, &file, append, [](png_structp) {});
  png_set_IHDR(png, info, layout.width, layout.height, layout.depth,
               layout.palette.empty() ? types.at(layout.colours - 1) : PNG_COLOR_TYPE_PALETTE,
               layout.is_interlaced ? PNG_INTERLACE_ADAM7 : PNG_INTERLACE_NONE,
               PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);

  std::vector<png_color> palette;
  palette.reserve(layout.palette.size());
  for (const std::uint8_t grey : layout.palette) palette.push_back({grey, grey, grey});
  if (!palette.empty()) png_set_PLTE(png, info, palette.data(), static_cast<int>(palette.size()));
  if (!layout.opacity.empty()) {
    png_set_tRNS(png, info, layout.opacity.data(), static_cast<int>(layout.opacity.size()),
                 nullptr);
  }
  if (layout.gamma > 0.0) png_set_gAMA(png, info, layout.gamma);

  std::vector<png_bytep> rows(layout.height);
  for (std::size_t row = 0; row < rows.size(); ++row) {
    rows[row] = &samples[row * samples.size() / layout.height];
  }
  png_set_rows(png, info, rows.data());
  png_write_png(png, info, PNG_TRANSFORM_PACKING, nullptr);
  png_destroy_write_struct(&png, &info);
  return file;
}

}  // namespace omnipitch
