omnipitch_require(CLI11 libcli11-dev)

omnipitch_room(cli)
target_link_libraries(omnipitch_cli
  PUBLIC omnipitch::agents omnipitch::physics omnipitch::server
  PRIVATE CLI11::CLI11)
# It runs once, and optimising CLI11 would be the slowest step of the build.
set_source_files_properties(command_line.cpp PROPERTIES COMPILE_OPTIONS -O0)

add_executable(omnipitch main.cpp)
target_link_libraries(omnipitch PRIVATE omnipitch::cli omnipitch_options)

if(OMNIPITCH_VIEWER)
  add_executable(omnipitch-view viewer/main.cpp)
  target_link_libraries(omnipitch-view PRIVATE omnipitch::cli omnipitch::viewer omnipitch_options)
endif()
