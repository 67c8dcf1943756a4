#pragma once

#include "omnipitch/cli/command_line.h"

// Each is in the file of its name.
namespace omnipitch {

void add_run(CommandLine& program);
void add_serve(CommandLine& program);
void add_agent(CommandLine& program);
void add_view(CommandLine& program);
void add_control(CommandLine& program);
void add_replay(CommandLine& program);
void add_compare(CommandLine& program);
void add_list(CommandLine& program);
void add_show(CommandLine& program);

}  // namespace omnipitch
