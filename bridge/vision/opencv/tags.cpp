#include "omnipitch/bridge/vision/opencv/tags.h"

#include <algorithm>
#include <span>

#include <opencv2/aruco.hpp>
#include <opencv2/imgproc.hpp>

#include "omnipitch/bridge/vision/opencv/grey.h"

namespace omnipitch::bridge {
namespace {

struct FamilyRow {
  const char* name;
  int dictionary;
  std::uint32_t count;
  int correctable;  // wrong cells; with more, random patterns would too often pass for tags
};

// The first tags of each size are the same in all of OpenCV's dictionaries of that size.
constexpr std::array<FamilyRow, 4> family_rows{{
    {"aruco-4x4", cv::aruco::DICT_4X4_250, 250, 0},
    {"aruco-5x5", cv::aruco::DICT_5X5_250, 250, 1},
    {"aruco-6x6", cv::aruco::DICT_6X6_250, 250, 2},
    {"apriltag-36h11", cv::aruco::DICT_APRILTAG_36h11, 587, 2},
}};

const FamilyRow& row_of(TagFamily family) {
  return family_rows.at(static_cast<std::size_t>(family));
}

using Quads = std::vector<std::vector<cv::Point2f>>;

// OpenCV 4.7 moved ArUco into its main modules, with another interface.
#if CV_VERSION_MAJOR == 4 && CV_VERSION_MINOR < 7
cv::aruco::Dictionary predefined(int name) { return *cv::aruco::getPredefinedDictionary(name); }

void detect_quads(const cv::Mat& grey, const cv::aruco::Dictionary& dictionary,
                  const cv::aruco::DetectorParameters& settings, Quads& quads,
                  std::vector<int>& numbers) {
  cv::aruco::detectMarkers(grey, cv::makePtr<cv::aruco::Dictionary>(dictionary), quads, numbers,
                           cv::makePtr<cv::aruco::DetectorParameters>(settings));
}
#else
cv::aruco::Dictionary predefined(int name) { return cv::aruco::getPredefinedDictionary(name); }

void detect_quads(const cv::Mat& grey, const cv::aruco::Dictionary& dictionary,
                  const cv::aruco::DetectorParameters& settings, Quads& quads,
                  std::vector<int>& numbers) {
  cv::aruco::ArucoDetector(dictionary, settings).detectMarkers(grey, quads, numbers);
}
#endif

cv::aruco::Dictionary dictionary_of(TagFamily family) {
  cv::aruco::Dictionary dictionary = predefined(row_of(family).dictionary);
  dictionary.maxCorrectionBits = row_of(family).correctable;
  return dictionary;
}

/// One way to look at a picture.
struct TagPass {
  double side;    // pixels that a tag is scaled to; 0 leaves the picture as it is
  double window;  // of the threshold, as a share of a tag's side
  double offset;  // of the threshold below the window's mean, of 255
};

// The first is the quick one. A narrow window and enlarging keep a thin white margin; a wide one
// and shrinking cope with blur and texture.
constexpr std::array<TagPass, 7> tag_passes{{{0, 0.25, 10},
                                             {0, 0.1, 7},
                                             {0, 0.7, 7},
                                             {48, 0.12, 5},
                                             {90, 0.06, 7},
                                             {90, 0.13, 7},
                                             {90, 0.3, 5}}};

/// Adds the tags that are not yet in `tags`. `origin` is the pixel at which `grey` begins.
void add_tags(const cv::Mat& grey, Vec2 origin, const TagQuery& query, const TagPass& pass,
              std::vector<Tag>& tags) {
  constexpr double most_pixels = 1.2e7;
  const double scale = pass.side == 0.0
                           ? 1.0
                           : std::min({pass.side / query.side, 3.0,
                                       std::sqrt(most_pixels / static_cast<double>(grey.total()))});
  if (std::min(grey.cols, grey.rows) * scale < 8) return;
  cv::Mat scaled;
  if (scale == 1.0) {
    scaled = grey;
  } else {
    cv::resize(grey, scaled, {}, scale, scale, scale < 1.0 ? cv::INTER_AREA : cv::INTER_CUBIC);
  }

  const double side = query.side * scale;
  cv::aruco::DetectorParameters settings;
  settings.adaptiveThreshWinSizeMin = std::max(5, static_cast<int>(side * pass.window));
  settings.adaptiveThreshWinSizeMax = settings.adaptiveThreshWinSizeMin;
  settings.adaptiveThreshConstant = pass.offset;
  settings.minMarkerPerimeterRate =
      std::max(4 * 0.3 * side, 32.0) / std::max(scaled.cols, scaled.rows);
  settings.polygonalApproxAccuracyRate = 0.05;
  settings.minMarkerDistanceRate = 0.0;  // or the rim of the white margin may hide the tag
  settings.minDistanceToBorder = 1;
  settings.perspectiveRemovePixelPerCell = 6;
  settings.perspectiveRemoveIgnoredMarginPerCell = 0.2;
  settings.cornerRefinementMethod = cv::aruco::CORNER_REFINE_SUBPIX;
  settings.cornerRefinementWinSize = std::clamp(static_cast<int>(side / 10), 2, 5);
  settings.errorCorrectionRate = 1.0;
  settings.maxErroneousBitsInBorderRate = 0.25;

  Quads quads;
  std::vector<int> numbers;
  detect_quads(scaled, dictionary_of(query.family), settings, quads, numbers);
  for (std::size_t i = 0; i < quads.size(); ++i) {
    Tag tag{.number = static_cast<std::uint32_t>(numbers[i])};
    std::ranges::transform(quads[i], tag.corners.begin(), [&](cv::Point2f corner) {
      return origin + Vec2{corner.x + 0.5, corner.y + 0.5} / scale - Vec2{0.5, 0.5};
    });
    const auto is_same = [&](const Tag& other) {
      return distance(other.centre(), tag.centre()) < 0.3 * other.side();
    };
    if (std::ranges::none_of(tags, is_same)) tags.push_back(tag);
  }
}

}  // namespace

std::vector<std::string> tag_family_names() {
  std::vector<std::string> names;
  names.reserve(family_rows.size());
  for (const FamilyRow& row : family_rows) names.emplace_back(row.name);
  return names;
}

std::uint32_t tag_count(TagFamily family) { return row_of(family).count; }

std::vector<bool> tag_cells(TagFamily family, std::uint32_t number) {
  const cv::aruco::Dictionary dictionary = dictionary_of(family);
  const int bits = dictionary.markerSize;
  const auto row = static_cast<int>(number);
  const cv::Mat code =
      cv::aruco::Dictionary::getBitsFromByteList(dictionary.bytesList.rowRange(row, row + 1), bits);
  std::vector<bool> cells;
  for (int y = -1; y <= bits; ++y) {
    for (int x = -1; x <= bits; ++x)
      cells.push_back(std::min(x, y) >= 0 && std::max(x, y) < bits &&
                      code.at<std::uint8_t>(y, x) != 0);
  }
  return cells;
}

Vec2 Tag::centre() const {
  const Vec2 first = corners[2] - corners[0];
  const Vec2 second = corners[3] - corners[1];
  return corners[0] + first * (cross(corners[1] - corners[0], second) / cross(first, second));
}

double Tag::side() const {
  double sum = 0.0;
  for (std::size_t i = 0; i < corners.size(); ++i)
    sum += distance(corners[i], corners[(i + 1) % 4]);
  return sum / 4;
}

std::vector<Tag> find_tags(const Picture& picture, const TagQuery& query) {
  cv::Rect part(0, 0, picture.width, picture.height);
  if (query.near) {
    const auto bound = [](double value) { return static_cast<int>(std::clamp(value, -1e5, 1e5)); };
    const int reach = bound(2 * query.side);
    part &=
        cv::Rect(bound(query.near->x) - reach, bound(query.near->y) - reach, 2 * reach, 2 * reach);
  }
  std::vector<Tag> tags;
  if (part.empty()) return tags;
  const cv::Mat grey = grey_of(picture, part);
  const Vec2 origin{static_cast<double>(part.x), static_cast<double>(part.y)};
  for (const TagPass& pass : std::span(tag_passes).first(query.is_thorough ? tag_passes.size() : 1))
    add_tags(grey, origin, query, pass, tags);
  return tags;
}

}  // namespace omnipitch::bridge
