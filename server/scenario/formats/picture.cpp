#include "omnipitch/server/scenario/formats/picture.h"

#include <array>
#include <charconv>
#include <csetjmp>
#include <cstdio>

#include <fmt/core.h>
#include <png.h>

#include "omnipitch/core/error.h"
#include "omnipitch/core/model/quantities.h"
#include "omnipitch/core/text.h"

namespace omnipitch {
namespace {

void check_pixel_count(const MapPicture& picture) {
  const std::uint64_t count = std::uint64_t{picture.width} * picture.height;
  if (count > 0 && count <= max_map_cells) return;
  throw InputError(fmt::format("it has {} x {} pixels; expected from 1 to {} in all", picture.width,
                               picture.height, max_map_cells));
}

/// Netpbm's grey and colour formats, in text (P2, P3) and binary (P5, P6).
class NetpbmDecoder {
 public:
  explicit NetpbmDecoder(std::string_view file) : kind_(file[1]), rest_(file.substr(2)) {}

  MapPicture decode() {
    MapPicture picture{.colours = kind_ == '3' || kind_ == '6' ? 3U : 1U};
    picture.width = take_number("the width");
    picture.height = take_number("the height");
    check_pixel_count(picture);
    picture.white = take_number("the largest grey value");
    if (picture.white == 0 || picture.white > UINT16_MAX) {
      throw InputError(
          concat("its largest grey value is ", picture.white, "; expected 1 to 65535"));
    }

    const std::size_t samples = std::size_t{picture.width} * picture.height * picture.colours;
    if (kind_ == '2' || kind_ == '3') {
      take_text_samples(samples, picture);
    } else {
      take_binary_samples(samples, picture);
    }
    return picture;
  }

 private:
  void skip_line() { rest_.remove_prefix(std::min(rest_.find_first_of("\r\n"), rest_.size())); }

  std::uint32_t take_number(std::string_view what) {
    while (!rest_.empty() && (rest_[0] == '#' || std::isspace(rest_[0] & 0xff) != 0)) {
      if (rest_[0] == '#') {
        skip_line();
      } else {
        rest_.remove_prefix(1);
      }
    }
    if (rest_.empty()) throw InputError(concat("it is cut short; expected ", what));

    std::uint32_t number = 0;
    const auto [end, error] = std::from_chars(rest_.data(), rest_.data() + rest_.size(), number);
    if (error != std::errc()) throw InputError(concat("expected a whole number for ", what));
    rest_.remove_prefix(end - rest_.data());
    return number;
  }

  static void check_sample(std::uint32_t sample, std::uint32_t white) {
    if (sample <= white) return;
    throw InputError(concat("a pixel is ", sample, "; expected at most ", white, ", as it states"));
  }

  void take_text_samples(std::size_t samples, MapPicture& picture) {
    for (std::size_t i = 0; i < samples; ++i) {
      const std::uint32_t sample = take_number("each pixel");
      check_sample(sample, picture.white);
      if (picture.white > 255) picture.bytes.push_back(static_cast<std::uint8_t>(sample / 256));
      picture.bytes.push_back(static_cast<std::uint8_t>(sample));
    }
  }

  /// One white-space byte ends the header. A pixel may look like another, so the line ends of
  /// Windows and a last comment count as header only where the file has bytes to spare for them.
  void take_binary_samples(std::size_t samples, MapPicture& picture) {
    const std::size_t size = samples * picture.bytes_per_sample();
    if (rest_.starts_with('#')) skip_line();
    if (rest_.starts_with("\r\n") && rest_.size() >= size + 2) rest_.remove_prefix(1);
    if (!rest_.empty()) rest_.remove_prefix(1);
    if (rest_.starts_with('#') && rest_.size() > size && rest_[rest_.size() - size - 1] == '\n') {
      rest_.remove_prefix(rest_.size() - size);
    }
    if (rest_.size() < size) {
      throw InputError(fmt::format("it is cut short: {} x {} pixels take {} bytes, but it has {}",
                                   picture.width, picture.height, size, rest_.size()));
    }
    picture.bytes.assign(rest_.begin(), rest_.begin() + static_cast<std::ptrdiff_t>(size));
    if (picture.white == UINT8_MAX || picture.white == UINT16_MAX) return;
    for (std::size_t i = 0; i < samples; ++i) check_sample(picture.sample(i), picture.white);
  }

  char kind_;
  std::string_view rest_;
};

/// libpng's simplified interface would apply gamma, and so move greys across a map's thresholds.
class PngDecoder {
 public:
  explicit PngDecoder(std::string_view file)
      : rest_(file),
        png_(png_create_read_struct(PNG_LIBPNG_VER_STRING, this, on_error, on_warning)),
        info_(png_create_info_struct(png_)) {
    if (info_ == nullptr) throw std::bad_alloc();
    png_set_read_fn(png_, this, on_read);
  }
  PngDecoder(const PngDecoder&) = delete;
  PngDecoder& operator=(const PngDecoder&) = delete;
  ~PngDecoder() { png_destroy_read_struct(&png_, &info_, nullptr); }

  MapPicture decode() {
    attempt([&] { png_read_info(png_, info_); });
    MapPicture picture{.width = png_get_image_width(png_, info_),
                       .height = png_get_image_height(png_, info_)};
    check_pixel_count(picture);
    constexpr std::size_t best_compression = 1032;  // of deflate
    if (png_get_rowbytes(png_, info_) * picture.height / best_compression > rest_.size()) {
      throw InputError("it is cut short");
    }

    attempt([&] {
      png_set_expand(png_);  // a palette to RGB, few bits to 8, a transparent colour to alpha
      png_set_interlace_handling(png_);
      png_read_update_info(png_, info_);
    });
    const int channels = png_get_channels(png_, info_);
    picture.colours = channels >= 3 ? 3 : 1;
    picture.has_alpha = channels % 2 == 0;
    picture.white = png_get_bit_depth(png_, info_) == 16 ? UINT16_MAX : UINT8_MAX;

    const std::size_t row_size = png_get_rowbytes(png_, info_);
    picture.bytes.resize(row_size * picture.height);
    std::vector<png_bytep> rows(picture.height);
    for (std::size_t row = 0; row < rows.size(); ++row) rows[row] = &picture.bytes[row * row_size];
    attempt([&] { png_read_image(png_, rows.data()); });
    return picture;
  }

 private:
  /// libpng jumps out of `calls` on an error, so they may hold nothing that has a destructor.
  template <class Calls>
  void attempt(Calls calls) {
    if (setjmp(png_jmpbuf(png_)) != 0) {  // NOLINT(cert-err52-cpp): libpng has no other way
      throw InputError(concat("it is a damaged PNG file: ", printable(error_.data())));
    }
    calls();
  }

  static void on_read(png_structp png, png_bytep into, std::size_t size) {
    std::string_view& rest = static_cast<PngDecoder*>(png_get_io_ptr(png))->rest_;
    if (rest.size() < size) png_error(png, "cut short");
    rest.remove_prefix(rest.copy(reinterpret_cast<char*>(into), size));
  }

  static void on_error(png_structp png, png_const_charp message) {
    auto& error = static_cast<PngDecoder*>(png_get_error_ptr(png))->error_;
    std::snprintf(error.data(), error.size(), "%s", message);
    png_longjmp(png, 1);
  }

  static void on_warning(png_structp, png_const_charp) {}

  std::string_view rest_;
  std::array<char, 200> error_{};
  png_structp png_;
  png_infop info_;
};

struct OtherFormat {
  std::string_view first_bytes;
  std::string_view name;
};

constexpr auto other_formats = std::to_array<OtherFormat>({
    {"BM", "a BMP picture"},
    {"\xFF\xD8", "a JPEG picture"},
    {"GIF8", "a GIF picture"},
    {"II*", "a TIFF picture"},
    {"MM", "a TIFF picture"},
    {"P1", "a PBM picture"},
    {"P4", "a PBM picture"},
    {"gimp xcf", "a GIMP document"},
    {"version https://git-lfs", "a Git LFS pointer, which 'git lfs pull' replaces"},
});

}  // namespace

MapPicture decode_picture(std::string_view file) {
  if (file.starts_with("\x89PNG")) return PngDecoder(file).decode();
  for (const std::string_view mark : {"P2", "P3", "P5", "P6"}) {
    if (file.starts_with(mark)) return NetpbmDecoder(file).decode();
  }

  std::string_view found = file.empty() ? "empty" : "of an unknown format";
  for (const OtherFormat& format : other_formats) {
    if (file.starts_with(format.first_bytes)) found = format.name;
  }
  throw InputError(concat("it is ", found, "; expected a PGM or PNG picture"));
}

}  // namespace omnipitch
