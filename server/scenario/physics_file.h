#pragma once

#include "omnipitch/core/files/table.h"

namespace omnipitch {

/// A physics file, on top of the file that it names as its `base`. Each `change` overwrites just
/// the values that they give, so with no file it does nothing.
class PhysicsFile {
 public:
  PhysicsFile() = default;
  /// Throws `InputError`.
  PhysicsFile(const Source& source, Sources& sources);

  void change(BallSpec& ball) const;
  void change(Pitch& pitch) const;
  void change(CameraSpec& camera) const;
  void change(Kicker& kicker) const;
  void change_delay(RobotSpec& robot) const;
  void change_limits(RobotSpec& robot) const;

 private:
  /// That table of each file that has it.
  [[nodiscard]] std::vector<Table> sections(std::string_view name,
                                            const std::vector<std::string>& keys) const;

  std::vector<Table> files_;  // each after its base
};

/// The keys at the top of a physics file.
[[nodiscard]] std::vector<std::string> physics_file_keys();

/// The keys `others`, and those that `read_ball_spec` reads.
[[nodiscard]] std::vector<std::string> ball_spec_keys(std::vector<std::string> others = {});
/// Overwrites the values that a [ball] table gives.
void read_ball_spec(const Table& table, BallSpec& ball);

}  // namespace omnipitch
