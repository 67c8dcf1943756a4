#pragma once

#include <nanobind/nanobind.h>

// What lets Python agents use the C++ parts, and run in this process. Each function is in the file
// of its name. Observations and commands cross as the protocol's messages, so Python reads and
// writes them with the same code as over a socket.
namespace omnipitch::python {

void bind_navigation(nanobind::module_& module);
void bind_soccer(nanobind::module_& module);
void bind_experiments(nanobind::module_& module);

}  // namespace omnipitch::python
