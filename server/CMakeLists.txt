omnipitch_require(fmt libfmt-dev)
omnipitch_require(nlohmann_json nlohmann-json3-dev)
omnipitch_require_module(yaml-cpp libyaml-cpp-dev)
omnipitch_require_module(libpng libpng-dev)

omnipitch_room(server)
target_link_libraries(omnipitch_server
  PUBLIC omnipitch::core omnipitch::net fmt::fmt
  PRIVATE nlohmann_json::nlohmann_json PkgConfig::yaml-cpp PkgConfig::libpng)

if(OMNIPITCH_SSL)
  add_subdirectory(league)
endif()
