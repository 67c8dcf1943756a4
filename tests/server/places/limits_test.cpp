#include <filesystem>

#include "site.h"
#include "support/memory_cap.h"
#include "support/picture_headers.h"

namespace omnipitch {
namespace {

const std::string plain_yaml =
    "image: picture\nresolution: 0.05\norigin: [0, 0, 0]\noccupied_thresh: 0.65\nfree_thresh: "
    "0.2\n";

std::string capped_refusal(Site& site, const std::string& section) {
  return refusal_within(256, {"run", site.write("site.toml", "format = 1\n" + section)});
}

}  // namespace

TEST_CASE("A picture that claims too much is refused under a cap on memory") {
  Site site;
  site.write("a.yaml", plain_yaml);
  const auto refusal = [&](const std::string& picture) {
    site.write("picture", picture);
    return capped_refusal(site, "map.file = 'a.yaml'");
  };
  for (const std::string& picture :
       {png_header(40'000), jpeg_header(40'000), bmp_header(40'000, 40'000),
        std::string("P5 40000 40000 255 ")}) {
    CHECK_THAT(refusal(picture), mentions("40000 x 40000 pixels; expected at most 100000000"));
  }
  for (const std::string& picture :
       {png_header(10'000), jpeg_header(10'000), bmp_header(10'000, 10'000),
        std::string("P5 10000 10000 255 ")}) {
    CHECK_THAT(refusal(picture), mentions("cut short"));
  }
  CHECK_THAT(refusal(png_header(10'000, 16) + std::string(800'000, 'x')),
             mentions("at most 512 MiB"));

  std::filesystem::resize_file(site.path("picture"), 3ULL << 30U);  // with no blocks on the disk
  CHECK_THAT(capped_refusal(site, "map.file = 'a.yaml'"), mentions("the limit of 512 MiB"));
}

TEST_CASE("A map's YAML file cannot blow up") {
  Site site;
  site.write("picture", "P2 1 1 255 254");
  const auto refusal = [&](const std::string& yaml) {
    site.write("a.yaml", yaml);
    return capped_refusal(site, "map.file = 'a.yaml'");
  };
  std::string aliases = "a0: &a0 [1, 1]\n";
  for (int i = 1; i <= 60; ++i)
    aliases += concat("a", i, ": &a", i, " [*a", i - 1, ", *a", i - 1, "]\n");
  CHECK_THAT(refusal(aliases + plain_yaml + "negate: *a60"), mentions("found a list of 2"));
  CHECK_THAT(refusal(plain_yaml + "deep: " + std::string(90'000, '[')),
             mentions("nested too deeply"));
  CHECK_THAT(refusal(plain_yaml + "long: [" + std::string(300'000, ',') + "]"),
             mentions("the limit of 256 KiB"));
}

TEST_CASE("Grids and recordings past their limits are refused under a cap on memory") {
  Site site;
  const std::string grid = "map = { file = 'a.map', resolution = 1 }";
  site.write("a.map", "height 40000\nwidth 40000\nmap\n");
  CHECK_THAT(capped_refusal(site, grid), mentions("expected at most 100000000"));
  site.write("a.map", "height 10000\nwidth 10000\nmap\n");
  CHECK_THAT(capped_refusal(site, grid), mentions("it ends after 0 rows"));

  const std::string tracks = "tracks = [{ file = 'a.txt', frame_rate = 1 }]";
  site.write("a.txt", std::string(200'000, ','));
  CHECK_THAT(capped_refusal(site, tracks), mentions("a.txt:1: expected a line of at most 100000"));
  std::filesystem::resize_file(site.path("a.txt"), 3ULL << 30U);
  CHECK_THAT(capped_refusal(site, tracks), mentions("the limit of 64 MiB"));
}

}  // namespace omnipitch
