omnipitch_require(fmt libfmt-dev)
omnipitch_require(nlohmann_json nlohmann-json3-dev)
omnipitch_require_module(yaml-cpp libyaml-cpp-dev)
omnipitch_require_module(libsodium libsodium-dev)

omnipitch_room(server)
target_link_libraries(omnipitch_server
  PUBLIC omnipitch::core omnipitch::net fmt::fmt
  PRIVATE nlohmann_json::nlohmann_json PkgConfig::yaml-cpp omnipitch_pictures PkgConfig::libsodium)

# A saved state names the build that wrote it: the toolchain, and every source that a tick runs.
set(build_id ${CMAKE_CURRENT_BINARY_DIR}/generated/build_id.inc)
set(patterns core physics agents server/referee server/scenario server/simulation)
list(TRANSFORM patterns REPLACE ".+" "${PROJECT_SOURCE_DIR}/\\0/*.h;${PROJECT_SOURCE_DIR}/\\0/*.cpp")
file(GLOB_RECURSE tick_sources CONFIGURE_DEPENDS ${patterns})
add_custom_command(OUTPUT ${build_id}
  COMMAND ${CMAKE_COMMAND} "-DFILES=${tick_sources}" -DOUTPUT=${build_id}
          "-DTOOLCHAIN=${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION} ${CMAKE_SYSTEM_PROCESSOR} $<CONFIG>"
          -P ${PROJECT_SOURCE_DIR}/cmake/BuildId.cmake
  DEPENDS ${tick_sources} ${PROJECT_SOURCE_DIR}/cmake/BuildId.cmake
  COMMENT "Naming the build" VERBATIM)
add_custom_target(omnipitch_build_id DEPENDS ${build_id})
add_dependencies(omnipitch_generated omnipitch_build_id)
add_dependencies(omnipitch_server omnipitch_build_id)
target_include_directories(omnipitch_server PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)
set_source_files_properties(simulation/build_id.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

add_subdirectory(fit)
if(OMNIPITCH_SSL)
  add_subdirectory(league)
endif()
