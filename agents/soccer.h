#pragma once

// Public: the skills that the built-in teams are made of, for a team of your own.

#include "omnipitch/agents/soccer/skills/kick_evaluation.h"
#include "omnipitch/agents/soccer/team/team.h"
#include "omnipitch/core/dynamics/ball.h"
#include "omnipitch/core/model/mirror.h"
