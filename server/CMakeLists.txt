omnipitch_require(fmt libfmt-dev)
omnipitch_require(nlohmann_json nlohmann-json3-dev)
omnipitch_require_module(tomlplusplus libtomlplusplus-dev)

set(bundle ${CMAKE_CURRENT_BINARY_DIR}/generated/bundled_files.inc)
file(GLOB_RECURSE configs CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/configs/*.toml)
# Naming the files in the command makes it run again when one is removed.
add_custom_command(OUTPUT ${bundle}
  COMMAND ${CMAKE_COMMAND} -DCONFIGS=${PROJECT_SOURCE_DIR}/configs -DOUTPUT=${bundle}
          "-DFILES=${configs}" -P ${PROJECT_SOURCE_DIR}/cmake/Bundle.cmake
  DEPENDS ${configs} ${PROJECT_SOURCE_DIR}/cmake/Bundle.cmake
  COMMENT "Bundling configs" VERBATIM)
add_custom_target(omnipitch_bundle DEPENDS ${bundle})
add_dependencies(omnipitch_generated omnipitch_bundle)

omnipitch_room(server)
add_dependencies(omnipitch_server omnipitch_bundle)
target_include_directories(omnipitch_server PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)
target_link_libraries(omnipitch_server
  PUBLIC omnipitch::core omnipitch::net fmt::fmt
  PRIVATE nlohmann_json::nlohmann_json PkgConfig::tomlplusplus)

if(OMNIPITCH_SSL)
  add_subdirectory(league)
endif()
