#include "omnipitch/bridge/camera/picture_file.h"

#include "photo.h"
#include "support/exif.h"
#include "support/memory_cap.h"
#include "support/picture_headers.h"

namespace omnipitch::bridge {
namespace {

Picture picture_in(const std::string& bytes) {
  TempFolder folder;
  return read_picture(folder.write("picture", bytes));
}

/// Of each corner, from left to right and top to bottom: the first letter of its colour.
std::string corner_colours(const Picture& picture) {
  std::string letters;
  for (const int y : {2, picture.height - 3}) {
    for (const int x : {2, picture.width - 3}) {
      const Vec3 colour = picture.colour_at(x, y);
      letters += colour.x > 128 ? 'r' : colour.y > 128 ? 'g' : colour.z > 128 ? 'b' : 'k';
    }
  }
  return letters;
}

}  // namespace

TEST_CASE("A photograph is turned as its Exif data says") {
  const std::string jpeg = jpeg_of(painted(64, 32, [](Vec2 pixel) {
    if (pixel.y < 16) return pixel.x < 32 ? Vec3{255, 0, 0} : Vec3{0, 255, 0};
    return pixel.x < 32 ? Vec3{0, 0, 255} : Vec3{};
  }));
  // By the Exif standard's table. 6 is a quarter turn clockwise, and 8 one the other way.
  const std::array expected{"rgbk", "grkb", "kbgr", "bkrg", "rbgk", "brkg", "kgbr", "gkrb"};
  for (int orientation = 1; orientation <= 8; ++orientation) {
    for (const bool is_high_first : {false, true}) {
      const Picture picture = picture_in(with_orientation(jpeg, orientation, is_high_first));
      CHECK(corner_colours(picture) == expected.at(orientation - 1));
      CHECK(picture.width == (orientation <= 4 ? 64 : 32));
    }
  }
  CHECK(corner_colours(picture_in(with_orientation(jpeg, 9))) == "rgbk");
}

TEST_CASE("A picture's colours are scaled from its own largest value") {
  const auto first_pixel = [](const std::string& header, const std::string& pixel) {
    std::string file = header;
    for (int i = 0; i < 16 * 16; ++i) file += pixel;
    const Picture picture = picture_in(file);
    return std::vector<int>(picture.rgb.begin(), picture.rgb.begin() + 3);
  };
  CHECK(first_pixel("P6 16 16 65535\n", "\xC8\x01\x64\x01\x01\x01") == std::vector{199, 100, 1});
  CHECK(first_pixel("P6 16 16 15\n", "\x0F\x05\x01") == std::vector{255, 85, 17});
  CHECK(first_pixel("P3 16 16 255\n", "200 100 1\n") == std::vector{200, 100, 1});
  CHECK(first_pixel("P5 16 16 255\n", "A") == std::vector{65, 65, 65});
  CHECK(first_pixel(bmp_header(16, 16), "ABC") == std::vector{67, 66, 65});
}

TEST_CASE("'detect' refuses a picture that claims too much, under a cap on memory") {
  TempFolder folder;
  const auto refusal = [&](const std::string& bytes) {
    return refusal_within(512, {"detect", folder.write("picture", bytes), "--markers", "vss"});
  };
  for (const int side : {8192, 40'000}) {
    for (const std::string& header : {png_header(side), jpeg_header(side), bmp_header(side, side),
                                      concat("P6 ", side, " ", side, " 255\n")}) {
      CHECK_THAT(refusal(header), mentions(side == 8192 ? "cut short" : "sides of 16 to 8192"));
    }
  }
  CHECK_THAT(refusal("II*"), mentions("it is a TIFF picture"));
  CHECK_THAT(refusal(high_first(24, 4) + "ftypheic"), mentions("it is a HEIC picture"));
}

}  // namespace omnipitch::bridge
