#pragma once

// Public: the parts that the built-in planners are made of, and those planners by name.

#include "omnipitch/agents/builtin.h"
#include "omnipitch/agents/estimators/estimator.h"
#include "omnipitch/agents/navigator/navigator.h"
#include "omnipitch/core/drive_model.h"
