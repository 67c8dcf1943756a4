omnipitch_require_module(tomlplusplus libtomlplusplus-dev)

set(bundle ${CMAKE_CURRENT_BINARY_DIR}/generated/bundled_files.inc)
file(GLOB_RECURSE configs CONFIGURE_DEPENDS
  ${PROJECT_SOURCE_DIR}/configs/*.toml ${PROJECT_SOURCE_DIR}/configs/*.map)
# Naming the files in the command makes it run again when one is removed.
add_custom_command(OUTPUT ${bundle}
  COMMAND ${CMAKE_COMMAND} -DCONFIGS=${PROJECT_SOURCE_DIR}/configs -DOUTPUT=${bundle}
          "-DFILES=${configs}" -P ${PROJECT_SOURCE_DIR}/cmake/Bundle.cmake
  DEPENDS ${configs} ${PROJECT_SOURCE_DIR}/cmake/Bundle.cmake
  COMMENT "Bundling configs" VERBATIM)
add_custom_target(omnipitch_bundle DEPENDS ${bundle})
add_dependencies(omnipitch_generated omnipitch_bundle)

omnipitch_room(core)
add_dependencies(omnipitch_core omnipitch_bundle)
target_include_directories(omnipitch_core PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)
set_source_files_properties(version.cpp PROPERTIES
  COMPILE_DEFINITIONS OMNIPITCH_VERSION="${PROJECT_VERSION}")

# Each is an object of its own, so a client that reads no file links neither toml++ nor the bundle.
target_link_libraries(omnipitch_core PRIVATE $<BUILD_INTERFACE:PkgConfig::tomlplusplus>)
set_source_files_properties(files/bundled.cpp files/sources.cpp files/table.cpp files/toml_slips.cpp
  PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

add_subdirectory(pictures)
