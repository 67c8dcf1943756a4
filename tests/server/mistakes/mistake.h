#pragma once

#include <string>
#include <vector>

#include "omnipitch/agents/builtin.h"
#include "omnipitch/core/error.h"
#include "omnipitch/physics/simulated_field.h"
#include "omnipitch/server/simulation/file_check.h"
#include "support/catch.h"
#include "support/files.h"

namespace omnipitch {

/// A file with one mistake, and the parts that its message must have.
struct Mistake {
  std::string lines;  // after `format = 1`, so the first is line 2; "|" ends a line
  std::vector<std::string> parts;
};

// Beginnings of files, after which the next line is 4.
inline const std::string a_robot = "[[robot]]|position = [-1, 0]|";
inline const std::string an_obstacle = "duration = 20|[[obstacle]]|";
inline const std::string a_camera = "[sensing]|mode = 'camera'|";
inline const std::string two_wheels = "wheels.layout = 'differential'|radius = 0.1|";

inline FileReport check_lines(std::string lines) {
  std::ranges::replace(lines, '|', '\n');
  TempFolder folder;
  return check_file(folder.write("mine.toml", "format = 1\n" + lines + "\n"), builtin_agents(),
                    make_simulated_field);
}

inline void expect_parts(const std::string& message, const Mistake& mistake) {
  CAPTURE(message);
  for (const std::string& part : mistake.parts) CHECK(message.find(part) != std::string::npos);
}

inline void expect_warnings(const std::vector<Mistake>& mistakes) {
  for (const Mistake& mistake : mistakes) {
    CAPTURE(mistake.lines);
    const std::vector<std::string> warnings = check_lines(mistake.lines).warnings;
    CAPTURE(warnings);
    CHECK(warnings.size() == 1);
    if (!warnings.empty()) expect_parts(warnings.front(), mistake);
  }
}

inline void expect_errors(const std::vector<Mistake>& mistakes) {
  for (const Mistake& mistake : mistakes) {
    CAPTURE(mistake.lines);
    try {
      (void)check_lines(mistake.lines);
      FAIL_CHECK("it was accepted");
    } catch (const InputError& error) {
      expect_parts(error.what(), mistake);
    }
  }
}

inline void expect_silence(const std::vector<std::string>& files) {
  for (const std::string& lines : files) {
    const std::vector<std::string> warnings = check_lines(lines).warnings;
    CAPTURE(lines, warnings);
    CHECK(warnings.empty());
  }
}

}  // namespace omnipitch
