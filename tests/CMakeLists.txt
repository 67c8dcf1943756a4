omnipitch_require(Catch2 catch2)
omnipitch_require(rapidcheck librapidcheck-dev)
omnipitch_require(nlohmann_json nlohmann-json3-dev)
omnipitch_require(ZLIB zlib1g-dev)
include(Catch)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support_sources})
target_include_directories(test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(test_support PUBLIC
  Catch2::Catch2 rapidcheck omnipitch_options omnipitch::physics omnipitch::agents
  omnipitch::server PkgConfig::libpng ZLIB::ZLIB)
set_source_files_properties(support/main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS -O0)
set_source_files_properties(support/files.cpp PROPERTIES COMPILE_DEFINITIONS
  "OMNIPITCH_SOURCE_DIR=\"${PROJECT_SOURCE_DIR}\";OMNIPITCH_PROGRAM_DIR=\"${CMAKE_RUNTIME_OUTPUT_DIRECTORY}\"")

# omnipitch_tests(FOLDER [LIBRARIES...]) builds FOLDER's tests into build/tests/FOLDER_tests.
function(omnipitch_tests folder)
  string(REPLACE "/" "_" target ${folder}_tests)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(NOT sources)
    return()
  endif()
  add_executable(${target} ${sources})
  target_link_libraries(${target} PRIVATE test_support ${ARGN})
  # The work is in the libraries, and optimising Catch2's macros triples the time to compile.
  target_compile_options(${target} PRIVATE -O0)
  set_target_properties(${target} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
  # CMake splits a name at a semicolon, and Catch2 2 passes when it finds no test of a name.
  catch_discover_tests(${target} TEST_PREFIX "${folder}: "
    PROPERTIES TIMEOUT 300 FAIL_REGULAR_EXPRESSION "No.test.cases.matched")
endfunction()

omnipitch_tests(core)
omnipitch_tests(physics)
omnipitch_tests(agents/estimation)
omnipitch_tests(agents/navigation)
omnipitch_tests(agents/planners)
omnipitch_tests(agents/soccer)
omnipitch_tests(server)
omnipitch_tests(server/experiments)
omnipitch_tests(server/mistakes)
omnipitch_tests(server/places)
add_dependencies(server_places_tests omnipitch)
omnipitch_tests(server/referee)
omnipitch_tests(server/results)
omnipitch_tests(server/states)
omnipitch_tests(net)
omnipitch_tests(e2e nlohmann_json::nlohmann_json)
add_dependencies(e2e_tests omnipitch example-agent)

if(OMNIPITCH_VIEWER)
  omnipitch_tests(viewer omnipitch::viewer PkgConfig::sdl2 PkgConfig::libpng)
  add_dependencies(viewer_tests omnipitch omnipitch-view)
endif()

if(OMNIPITCH_SSL)
  omnipitch_tests(league omnipitch::ssl)
  add_dependencies(league_tests omnipitch)
  target_compile_definitions(league_tests PRIVATE OMNIPITCH_BRIDGE=$<BOOL:${OMNIPITCH_BRIDGE}>)

  omnipitch_tests(fit omnipitch::fit omnipitch::ssl nlohmann_json::nlohmann_json)
  target_sources(fit_tests PRIVATE league/proto.cpp)
  add_dependencies(fit_tests omnipitch)
endif()

if(OMNIPITCH_BRIDGE)
  omnipitch_tests(bridge omnipitch_bridge_cli)
  include(bridge/equipment.cmake)
endif()

if(OMNIPITCH_SSL AND OMNIPITCH_BRIDGE)
  add_subdirectory(fuzz)
endif()
