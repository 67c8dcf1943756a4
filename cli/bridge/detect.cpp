#include <sstream>

#include "omnipitch/bridge/camera/picture_file.h"
#include "omnipitch/bridge/tools/photo_report.h"
#include "omnipitch/bridge/vision/annotation.h"
#include "omnipitch/cli/bridge/commands.h"
#include "omnipitch/cli/bridge/pixel_flags.h"
#include "omnipitch/cli/console.h"
#include "omnipitch/core/error.h"
#include "omnipitch/core/files/output_file.h"
#include "omnipitch/core/text.h"

namespace omnipitch::bridge {
namespace {

struct DetectFlags {
  std::string file;
  std::string markers;
  std::optional<double> top_pixels;
  std::vector<std::string> colours;
  std::string region;
  std::string picture;
  bool json = false;
};

std::vector<Vec2> parse_region(const std::string& text) {
  std::vector<double> numbers;
  std::istringstream words(text);
  for (std::string word; std::getline(words, word, ',');)
    numbers.push_back(parse_number("--region", word, {.low = -1e5, .high = 1e5}));
  if (!text.empty() && (numbers.size() < 6 || numbers.size() % 2 != 0))
    throw InputError(concat("--region: expected U,V for each of 3 or more corners, found ",
                            numbers.size(), " numbers"));
  std::vector<Vec2> corners;
  for (std::size_t i = 0; i < numbers.size(); i += 2)
    corners.push_back({numbers[i], numbers[i + 1]});
  return corners;
}

void detect_command(const DetectFlags& flags) {
  if (flags.markers.empty())
    throw InputError("--markers is missing; expected " + list_of(photo_marker_names()));
  refuse_overwriting(flags.picture, flags.file);
  const PhotoQuery query{.markers = lower_case(flags.markers),
                         .top_pixels = flags.top_pixels,
                         .samples = parse_samples(flags.colours),
                         .region = parse_region(flags.region)};
  const Picture picture = read_picture(flags.file);
  const PhotoFindings findings = detect_in_photograph(picture, query);
  if (!flags.picture.empty()) {
    OutputFile png(flags.picture);
    png.write(annotated_png(picture, findings, query.region));
    png.flush();
  }
  print(flags.json ? photo_json(findings) : photo_text(findings));
}

}  // namespace

void add_detect(CommandLine& program) {
  const auto flags = std::make_shared<DetectFlags>();
  Subcommand command = program.add("detect", "Find robots' tops and the ball in a photograph",
                                   "omnipitch detect field.jpg --markers vss --top-pixels 26 "
                                   "--colour blue=125,47 --colour ball=280,159 --picture seen.png");
  command.argument("PICTURE", flags->file, "A PNG, JPEG, BMP or PPM file");
  command.option("--markers KIND", flags->markers, list_of(photo_marker_names()));
  command.option("--top-pixels N", flags->top_pixels, {.low = 6, .high = 4000},
                 "The rough width of a top, or of a tag's black square; by default many are tried");
  command.option("--colour NAME=U,V", flags->colours,
                 "A pixel that shows blue, yellow, ball or any other colour of the tops");
  command.option("--region U,V,U,V,...", flags->region,
                 "The field's corners; what is outside is ignored");
  command.option("--picture PNG", flags->picture,
                 "Save the picture, with what was found and turned down");
  command.flag("--json", flags->json, "Print JSON");
  command.on_run([flags] { detect_command(*flags); });
}

}  // namespace omnipitch::bridge
