#include "omnipitch/bridge/vision/opencv/solvers.h"

#include <algorithm>

#include <opencv2/calib3d.hpp>

#include "omnipitch/bridge/vision/opencv/grey.h"
#include "omnipitch/core/error.h"

namespace omnipitch::bridge {
namespace {

constexpr int two_radial_terms = cv::CALIB_ZERO_TANGENT_DIST | cv::CALIB_FIX_K3;

/// A lens as OpenCV's solvers read and write it.
struct CvLens {
  explicit CvLens(const Lens& lens)
      : size(lens.width, lens.height),
        matrix(lens.focal.x, 0, lens.centre.x, 0, lens.focal.y, lens.centre.y, 0, 0, 1),
        distortion(lens.distortion.x, lens.distortion.y, 0, 0, 0) {}

  [[nodiscard]] Lens lens() const {
    return {.width = size.width,
            .height = size.height,
            .focal = {matrix(0, 0), matrix(1, 1)},
            .centre = {matrix(0, 2), matrix(1, 2)},
            .distortion = {distortion[0], distortion[1]}};
  }

  cv::Size size;
  cv::Matx33d matrix;
  cv::Vec<double, 5> distortion;
};

/// Points on a plane and their pixels, for each of some pictures.
struct CvViews {
  void add(std::span<const MarkedPoint> points) {
    places.emplace_back();
    pixels.emplace_back();
    for (const auto& [pixel, place] : points) {
      places.back().emplace_back(static_cast<float>(place.x), static_cast<float>(place.y), 0.0F);
      pixels.back().emplace_back(static_cast<float>(pixel.x), static_cast<float>(pixel.y));
    }
  }

  std::vector<std::vector<cv::Point3f>> places;
  std::vector<std::vector<cv::Point2f>> pixels;
};

}  // namespace

CameraPose solve_pose(const Lens& lens, std::span<const MarkedPoint> points) {
  const CvLens optics(lens);
  CvViews views;
  views.add(points);
  cv::Vec3d turn;
  cv::Vec3d shift;
  try {
    cv::solvePnP(views.places[0], views.pixels[0], optics.matrix, optics.distortion, turn, shift);
  } catch (const cv::Exception&) {
    throw InputError("no camera sees the marked points so; spread them over the floor");
  }
  cv::Matx33d to_camera;  // its rows are the camera's right, down and ahead
  cv::Rodrigues(turn, to_camera);
  const cv::Vec3d position = -(to_camera.t() * shift);
  return {.position = {position[0], position[1], position[2]},
          .angles = {std::atan2(-to_camera(1, 2), -to_camera(2, 2)), -std::asin(to_camera(0, 2)),
                     std::atan2(to_camera(0, 1), to_camera(0, 0))}};
}

std::optional<Lens> solve_lens(const Lens& start, std::span<const MarkedPoint> points,
                               LensFreedom freedom) {
  CvLens optics(start);
  CvViews views;
  views.add(points);
  int flags = two_radial_terms | cv::CALIB_USE_INTRINSIC_GUESS | cv::CALIB_FIX_PRINCIPAL_POINT |
              cv::CALIB_FIX_K2;
  if (!freedom.focal) flags |= cv::CALIB_FIX_FOCAL_LENGTH;
  if (freedom.focal && !freedom.aspect) flags |= cv::CALIB_FIX_ASPECT_RATIO;
  if (!freedom.distortion) flags |= cv::CALIB_FIX_K1;
  try {
    cv::calibrateCamera(views.places, views.pixels, optics.size, optics.matrix, optics.distortion,
                        cv::noArray(), cv::noArray(), flags);
  } catch (const cv::Exception&) {
    return std::nullopt;
  }
  return optics.lens();
}

std::vector<Vec2> find_board(const Picture& picture) {
  const cv::Mat grey = grey_of(picture, {0, 0, picture.width, picture.height});
  std::vector<cv::Point2f> found;
  if (!cv::findChessboardCorners(grey, {board_columns, board_rows}, found,
                                 cv::CALIB_CB_ADAPTIVE_THRESH | cv::CALIB_CB_FAST_CHECK))
    return {};
  const double spacing =
      std::min(cv::norm(found[1] - found[0]), cv::norm(found[board_columns] - found[0]));
  const int reach = std::clamp(static_cast<int>(spacing / 3), 2, 11);
  cv::cornerSubPix(grey, found, {reach, reach}, {-1, -1},
                   {cv::TermCriteria::COUNT | cv::TermCriteria::EPS, 30, 0.01});
  std::vector<Vec2> corners;
  corners.reserve(found.size());
  for (const cv::Point2f corner : found) corners.push_back({corner.x, corner.y});
  return corners;
}

BoardFit solve_lens(int width, int height, std::span<const std::vector<Vec2>> views) {
  CvViews all;
  for (const std::vector<Vec2>& corners : views) {
    std::vector<MarkedPoint> points;
    for (int row = 0; row < board_rows; ++row) {
      for (int column = 0; column < board_columns; ++column)
        points.push_back({corners.at(points.size()), {column * board_square, row * board_square}});
    }
    all.add(points);
  }
  CvLens optics({.width = width, .height = height});
  cv::Mat doubts;
  try {
    const double error = cv::calibrateCamera(
        all.places, all.pixels, optics.size, optics.matrix, optics.distortion, cv::noArray(),
        cv::noArray(), doubts, cv::noArray(), cv::noArray(), two_radial_terms);
    return {.lens = optics.lens(),
            .error = error,
            .focal_doubt = doubts.at<double>(0) / optics.matrix(0, 0)};
  } catch (const cv::Exception&) {
    throw InputError("no lens fits these views of the board; tilt it more, and keep it flat");
  }
}

}  // namespace omnipitch::bridge
