#pragma once

#include "omnipitch/core/files/table.h"
#include "omnipitch/core/model/observation.h"
#include "omnipitch/server/referee/model/rule_set.h"

// Warnings for what a file may not mean: a number in another unit, keys that contradict each other,
// and keys without effect. Each function takes a table that has been read, and what came of it.
// What a number shows by itself is left to its `Range`.
namespace omnipitch {

/// `places` are the starts, the goals and the ends of walls.
void doubt_field(const Table& field, const Pitch& pitch, std::span<const Vec2> places);
void doubt_wall(const Table& entry, const Wall& wall, const World& world);
/// `duration` is the file's own, in s.
void doubt_obstacle(const Table& entry, const World& world, std::optional<double> duration);

/// A robot model file.
void doubt_model(const Table& file, const RobotSpec& spec);
void doubt_limits(const Table& limits, double robot_radius);
void doubt_lidar(const Table& lidar, const RobotSpec& spec);
/// A [[robot]], apart from its task.
void doubt_robot(const Table& entry, const RobotSpec& spec, const World& world);
void doubt_task(const Table& entry, const Task& task, const World& world,
                std::optional<double> duration);

void doubt_ball(const Table& table, const BallSpec& ball);

/// A [sensing] whose mode is "exact".
void doubt_exact_sensing(const Table& sensing);
void doubt_camera(const Table& sensing, const CameraSpec& camera, const World& world);

/// A rules file or a [match], which changed `base` into `rules`.
void doubt_rules(const Table& table, const RuleSet& base, const RuleSet& rules);
/// What holds only for a [match], as nothing changes its rules afterwards.
void doubt_match_rules(const Table& match, const RuleSet& base, const RuleSet& rules);
/// A [match] with referee = false.
void doubt_free_practice(const Table& match);

}  // namespace omnipitch
