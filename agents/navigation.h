#pragma once

// Public: the parts that the built-in planners are made of, and those planners by name.

#include "omnipitch/agents/builtin.h"
#include "omnipitch/agents/estimation/estimator.h"
#include "omnipitch/agents/navigation/navigator.h"
#include "omnipitch/core/dynamics/ball.h"
#include "omnipitch/core/dynamics/drive_model.h"
