#pragma once

#include <map>
#include <string>
#include <vector>

#include "omnipitch/core/files/source.h"
#include "omnipitch/core/model/occupancy_map.h"
#include "omnipitch/core/pictures/stored_picture.h"

namespace omnipitch {

/// The YAML file of a ROS map_server map.
struct RosMapHeader {
  enum class Mode : std::uint8_t { Trinary, Scale, Raw };

  std::string image;         // a path, as written
  double resolution = 0.05;  // m along a pixel's side
  Vec2 origin;               // m, the picture's lower left corner
  double yaw = 0.0;          // rad
  bool negate = false;       // white is occupied
  double occupied_thresh = 0.65;
  double free_thresh = 0.196;
  Mode mode = Mode::Trinary;

  std::map<std::string, std::string> places;  // of its keys, such as "office.yaml:3"

  /// "office.yaml:3: origin: " and the text, for a key that the file has.
  [[nodiscard]] std::string about(const std::string& key, std::string_view text) const;
};

/// Throws `InputError`. Both of these add to `warnings` what they read but doubt, with its place.
[[nodiscard]] RosMapHeader read_ros_header(const Source& source,
                                           std::vector<std::string>& warnings);

[[nodiscard]] OccupancyMap to_occupancy_map(const RosMapHeader& header,
                                            const StoredPicture& picture,
                                            std::vector<std::string>& warnings);

}  // namespace omnipitch
