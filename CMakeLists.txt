cmake_minimum_required(VERSION 3.21)
project(omnipitch VERSION 0.2.0 LANGUAGES CXX)

if(POLICY CMP0167)
  cmake_policy(SET CMP0167 NEW)  # Boost has had a package file of its own since 1.70
endif()

option(OMNIPITCH_VIEWER "Build the SDL2 viewer" ON)
option(OMNIPITCH_BRIDGE "Build the bridge to real robots" ON)
option(OMNIPITCH_SSL "Speak the Small Size League's protocols" ON)
option(OMNIPITCH_PYTHON "Build the Python extension" OFF)
option(OMNIPITCH_TESTS "Build the tests and benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(OMNIPITCH_WARNINGS_AS_ERRORS "Fail on compiler warnings" OFF)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

find_program(CCACHE ccache)
if(CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER ${CCACHE})
endif()

include(cmake/Rooms.cmake)

add_custom_target(omnipitch_generated)  # the generated headers, which scripts/lint needs

add_subdirectory(core)
add_subdirectory(physics)
add_subdirectory(net)
add_subdirectory(agents)
add_subdirectory(server)
add_subdirectory(viewer)
if(OMNIPITCH_BRIDGE)
  add_subdirectory(bridge)
endif()
add_subdirectory(cli)
if(OMNIPITCH_PYTHON)
  add_subdirectory(python)
endif()

if(OMNIPITCH_TESTS)
  enable_testing()
  add_subdirectory(bench)
  add_subdirectory(examples)
  add_subdirectory(tests)
endif()

if(NOT SKBUILD)
  include(cmake/Install.cmake)
endif()
