#pragma once

#include <vector>

#include "omnipitch/core/model/catalog.h"

// The tuning of the `standard` team. Values and costs share one scale: roughly, the probability
// of a goal. A length in "field lengths" is a share of the field's length.
namespace omnipitch::soccer {

/// How shots, passes and positions are valued.
struct ActionValueConfig {
  double even_shot_window = 0.089;  // rad of open goal that scores half the time, without scatter
  double alertness = 0.5;           // share of its acceleration with which a robot blocks a shot
  double keeper_alertness = 0.8;    // the same for the keeper
  double closing_share = 0.77;  // of the time until a shot, that opponents use to get in its way

  double possession_value = 0.05;    // of having the ball anywhere
  double territory_value = 0.27;     // added at the opponents' goal
  double next_shot_discount = 0.36;  // on the shot after a pass

  double lost_pass_margin = -0.61;  // s of `pass_margin` at which a pass always fails
  double safe_pass_margin = 0.19;   // s at which it always arrives
  double reading_share = 0.4;     // of the passer's time on the ball, that opponents gain on a pass
  double min_pass_length = 0.11;  // field lengths
  double pass_speed = 3.9;        // m/s at which a pass arrives
  double scatter_sigmas = 2.5;  // of a pass's scatter, that its receiver must have time to correct
  double first_time_angle = 0.87;  // rad, as in `Kick`
};

/// How the player at the ball chooses among shots, passes, dribbles and clearances.
struct ActionSelectorConfig {
  double period = 0.099;               // s between decisions; just under six ticks at 60 Hz
  double hysteresis = 0.03;            // added to the value of the action that is under way
  double set_piece_hysteresis = 0.08;  // higher, as a change means going round the ball
  double set_piece_commit_time = 2.0;  // s before the deadline, from which the choice is final

  double turn_cost = 0.01;             // for each rad
  double chip_cost = 0.03;             // a chip is slower to control
  double back_pass_cost = 0.58;        // for each field length backwards
  double receiver_speed_cost = 0.005;  // for each m/s at which the receiver runs

  double pass_notice = 0.82;      // s before the passer has the ball, when its receiver reacts
  double lead_distance = 0.079;   // field lengths from a supporter within which a pass may lead it
  double lead_cost = 0.01;        // for a pass into space
  double retarget_cost = 0.01;    // for one to a new place
  double lead_slack = -0.031;     // s by which its receiver must be there first
  double lead_line_margin = 0.3;  // m from its target to the lines and the defence areas
  double slowest_pass = 2.2;      // m/s at which it arrives, if it has to wait for the receiver

  double blocked_shot_discount = 0.1;  // on a shot that goes in only if nobody moves
  double blocked_shot_range = 0.45;    // field lengths from the goal within which it tries one
  double impatience = 0.18;            // share added to a shot's value for each s within that range

  double dribble_step = 0.09;      // field lengths to a dribble's target
  double dribble_angle = 0.7;      // rad to either side of the way to the goal
  double safe_dribble_time = 0.7;  // s that opponents must need to reach a safe dribble
  double dribble_discount = 0.71;  // on the value of the position that it leads to
  double max_dribble_time = 3.0;   // s that it may dribble, from when it gets the ball

  double shield_discount = 0.6;  // on the value of the position in which it shields the ball
  double max_shield_time = 4.0;  // s that it may shield the ball, likewise
  double tackle_caution = 1.0;   // chance of losing the ball in a turn that an opponent reaches
  double lost_tackle_margin = -0.25;  // s of lead over the opponent at which that holds
  double safe_tackle_margin = 0.19;   // s at which the turn is safe

  double clearance_discount = 0.5;  // on the cost of a lost pass, as it is lost farther away
  double line_margin = 0.1;         // m from a target to the lines and the defence areas
};

/// How the player at the ball defends against an opponent that has it.
struct PressingConfig {
  double lost_race_time = 0.15;  // s behind the opponent, from which it blocks instead of chasing
  double block_distance = 2.1;   // robot radii from the ball
  double tackle_delay = 2.5;     // s for which the opponent may shield the ball
  double exposed_cosine = 0.5;   // of the opponent's angle to our goal, above which it tackles
};

/// Which roles there are, and where the defenders stand.
struct FormationConfig {
  double possession_lead = 0.25;  // s of lead to the ball that switches attack and defence
  double extra_supporters = 1.0;  // covering defenders that join an attack in the opponents' half
  double extra_markers = 1.0;     // covering defenders that mark instead, while an opponent is free
  double line_up_time = 3.0;  // s that a set piece waits for a routine's players; 0: no routines

  double cover_gap = 0.04;             // m from the hull to the area, and to the next defender
  double marking_distance = 4.2;       // robot radii from the opponent's centre
  double marking_lookahead = 0.2;      // s of the opponent's motion
  double marking_ball_weight = 0.43;   // of the ball's direction, where our goal's has 1
  double marking_range = 0.71;         // field lengths from our goal within which it marks
  double marking_hysteresis = 0.05;    // field lengths in favour of an opponent that is marked
  double penalty_wait_distance = 1.5;  // times the distance from the ball that the rules ask for
};

/// How the supporting attackers search for free space.
struct SupportConfig {
  double rearmost_x = -0.5;       // half lengths, of a base position
  double forward_push = 0.19;     // half lengths by which the two forwards' base positions advance
  double midfield_push = 0.6;     // the same for the other supporters
  double side_hysteresis = 0.25;  // half widths past the middle at which the ball changes sides
  double search_range = 0.17;     // field lengths around the base position
  double local_search_range = 0.04;  // field lengths around the present position
  double spacing = 0.19;             // field lengths within which two supporters crowd each other
  double line_margin = 0.035;        // field lengths from the lines and the defence areas
  double base_distance_cost = 0.05;  // at `search_range` from the base position
  double crowding_cost = 0.15;       // for two supporters in one place
  double shot_blocking_cost = 0.15;  // for standing in the way of our own shot
  double chip_cost = 0.03;           // for a position that only a chip reaches
  double moving_cost = 0.01;         // for any move, and again for each `spacing` of its length
};

/// How roles are shared among the players.
struct RoleAssignerConfig {
  double period = 0.2;        // s between assignments
  double hysteresis = 0.01;   // s added to the travel time to any slot but a player's own
  double cover_weight = 4.0;  // on the squared travel time; support has 1
  double mark_weight = 2.0;
};

struct StandardConfig {
  ActionValueConfig value;
  ActionSelectorConfig selector;
  PressingConfig pressing;
  FormationConfig formation;
  SupportConfig support;
  RoleAssignerConfig roles;
  double defender_boldness = 0.8;  // 0 to 1, as in `MoveRequest`
  double let_out_distance = 1.0;   // m before the line, within which it lets their ball run out
  double endgame = 60.0;           // s before the end, from which it plays for the score; 0: never
};

/// The part of `StandardConfig` that users can set as `params`.
[[nodiscard]] std::vector<ParamSpec> standard_params();

/// The defaults, changed by `params`.
[[nodiscard]] StandardConfig standard_config(const Params& params);

/// The tuning of the `classic` team, which leaves the finer points of the game switched off.
[[nodiscard]] StandardConfig classic_config();

}  // namespace omnipitch::soccer
