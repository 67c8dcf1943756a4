omnipitch_require(fmt libfmt-dev)
omnipitch_require(nlohmann_json nlohmann-json3-dev)

omnipitch_room(server)
target_link_libraries(omnipitch_server
  PUBLIC omnipitch::core omnipitch::net fmt::fmt
  PRIVATE nlohmann_json::nlohmann_json)

if(OMNIPITCH_SSL)
  add_subdirectory(league)
endif()
