#pragma once

#include <optional>
#include <span>
#include <vector>

#include "omnipitch/bridge/camera/camera_model.h"
#include "omnipitch/bridge/camera/picture.h"

// Camera calibration, through OpenCV.
namespace omnipitch::bridge {

// The chessboard, counted in inner corners.
inline constexpr int board_columns = 9;
inline constexpr int board_rows = 6;
inline constexpr double board_square = 0.025;  // m

/// A point on the floor that was measured with a tape and found in the picture.
struct MarkedPoint {
  Vec2 pixel;
  Vec2 place;  // m
};

/// From four or more points. Throws `InputError` where the solver finds none.
[[nodiscard]] CameraPose solve_pose(const Lens& lens, std::span<const MarkedPoint> points);

/// What may change in a lens that is fitted to one picture.
struct LensFreedom {
  bool focal = false;
  bool aspect = false;      // the second focal length too
  bool distortion = false;  // k1 alone
};

/// Nothing where the solver fails.
[[nodiscard]] std::optional<Lens> solve_lens(const Lens& start, std::span<const MarkedPoint> points,
                                             LensFreedom freedom);

/// The chessboard's inner corners in pixels, row by row. None unless all of it shows.
[[nodiscard]] std::vector<Vec2> find_board(const Picture& picture);

struct BoardFit {
  Lens lens;
  double error = 0.0;        // pixels: the root mean square over all corners
  double focal_doubt = 0.0;  // the focal length's standard deviation, as a share of it
};

/// Zhang's method, on what `find_board` gave for pictures of that size. Throws `InputError`.
[[nodiscard]] BoardFit solve_lens(int width, int height, std::span<const std::vector<Vec2>> views);

}  // namespace omnipitch::bridge
