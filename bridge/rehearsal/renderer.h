#pragma once

#include <span>

#include "omnipitch/bridge/camera/picture.h"
#include "omnipitch/bridge/config/bridge_config.h"
#include "omnipitch/core/math/random.h"
#include "omnipitch/core/model/occupancy_map.h"

namespace omnipitch::bridge {

/// A level disc, perhaps cut straight or to a polygon. Solid things are stacks of them.
struct FlatDisc {
  Vec2 centre;          // m
  double height = 0.0;  // m
  double radius = 0.0;  // m
  Rgb colour;
  Vec2 cut_normal;                // a unit vector, or zero for a whole disc
  double cut_at = 0.0;            // m along it from the centre, beyond which the disc is cut off
  std::span<const Vec2> corners;  // m in its own frame, where it is a polygon within that disc
  Vec2 axis{1.0, 0.0};            // that frame's x
  bool is_paint = false;  // it lies on another disc or on the floor, so depth does not show it
  const Patch* rectangle = nullptr;  // that it is cut to, in the frame of `axis`
};

/// Something to draw.
struct RenderBody {
  std::optional<Marker> marker;     // none for a plain dark cylinder
  Vec2 position;                    // m
  double heading = 0.0;             // rad
  double height = 0.15;             // m, of its top; of its middle for a ball
  double radius = 0.09;             // m, of its hull; a spot has none
  double face = unlimited;          // m from the centre to a flat front
  std::span<const Vec2> footprint;  // of a hull that is not round
};

/// Adds a body for each foot and decoy among the mishaps at `time`.
void add_mishap_bodies(const BridgeConfig& config, double time, std::vector<RenderBody>& bodies);

/// Draws a floor as a Kinect would see it: in perspective, with soft edges, darker corners and
/// noise, and with stepped, noisy and holed depth from the infrared camera's own place.
class Renderer {
 public:
  /// `lines` are painted on the floor in white.
  Renderer(const BridgeConfig& config, std::span<const Segment> lines, std::uint64_t seed);

  /// Paints the map's occupied and unknown cells on the floor, in two greys.
  void paint_map(const OccupancyMap& map);

  void draw(std::span<const RenderBody> bodies, Picture& picture);

 private:
  /// One of the two cameras, with the ray of each pixel worked out.
  struct RayTable {
    struct Slope {
      float x;  // m sideways for each m down
      float y;
      float depth;  // m along the axis for each m down
    };

    explicit RayTable(const CameraModel& camera);

    /// Calls `visit(index, place)` for each pixel near the part of a level plane between two
    /// corners.
    template <class Visit>
    void scan(Vec2 low, Vec2 high, double height, Visit visit) const;

    CameraModel camera_model;
    std::vector<Slope> slopes;
  };

  void paint_lines(std::span<const Segment> lines);
  void prepare_noise();
  void add_discs(const RenderBody& body);
  void add_marker(const RenderBody& body);
  void paint(const FlatDisc& disc, Picture& picture) const;
  void blend(Picture& picture, std::size_t pixel, Rgb colour, double share) const;
  void draw_depth(const FlatDisc& disc, Picture& picture) const;
  [[nodiscard]] std::uint16_t fine_depth(std::size_t pixel, double height) const;
  void add_noise(Picture& picture);

  ColourConfig colours_;
  RehearsalConfig config_;
  Random random_;
  RayTable colour_rays_;
  std::optional<RayTable> depth_rays_;
  DepthFormula formula_ = DepthFormula::Inverse;
  Picture floor_;  // empty and clean; its depth is in sixteenths of a raw step
  std::vector<std::int8_t> colour_noise_;
  std::vector<std::int16_t> depth_noise_;
  std::vector<FlatDisc> discs_;
};

}  // namespace omnipitch::bridge
