omnipitch_require(CLI11 libcli11-dev)

omnipitch_room(cli)
file(GLOB bridge_sources CONFIGURE_DEPENDS bridge/*.cpp)
get_target_property(sources omnipitch_cli SOURCES)
list(REMOVE_ITEM sources ${bridge_sources})
set_target_properties(omnipitch_cli PROPERTIES SOURCES "${sources}")
target_link_libraries(omnipitch_cli
  PUBLIC omnipitch::agents omnipitch::physics omnipitch::server
  PRIVATE omnipitch::fit CLI11::CLI11 omnipitch::web)
target_compile_definitions(omnipitch_cli PRIVATE OMNIPITCH_SSL=$<BOOL:${OMNIPITCH_SSL}>)
if(OMNIPITCH_SSL)
  target_link_libraries(omnipitch_cli PRIVATE omnipitch::league)
endif()
# It runs once, and optimising CLI11 would be the slowest step of the build.
set_source_files_properties(command_line.cpp PROPERTIES COMPILE_OPTIONS -O0)

add_executable(omnipitch main.cpp)
target_link_libraries(omnipitch PRIVATE omnipitch::cli omnipitch_options)

if(OMNIPITCH_VIEWER)
  add_executable(omnipitch-view viewer/main.cpp)
  target_link_libraries(omnipitch-view PRIVATE omnipitch::cli omnipitch::viewer omnipitch_options)
endif()

if(OMNIPITCH_BRIDGE)
  list(FILTER bridge_sources EXCLUDE REGEX "/main\\.cpp$")
  add_library(omnipitch_bridge_cli STATIC ${bridge_sources})
  target_link_libraries(omnipitch_bridge_cli PUBLIC omnipitch::cli omnipitch::bridge PRIVATE omnipitch_options)
  target_compile_definitions(omnipitch_bridge_cli PRIVATE OMNIPITCH_SSL=$<BOOL:${OMNIPITCH_SSL}>)
  if(OMNIPITCH_SSL)
    target_link_libraries(omnipitch_bridge_cli PRIVATE omnipitch::ssl)
  endif()
  add_executable(omnipitch-bridge bridge/main.cpp)
  target_link_libraries(omnipitch-bridge PRIVATE omnipitch_bridge_cli omnipitch_options)
endif()
