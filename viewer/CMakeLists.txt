omnipitch_require_module(sdl2 libsdl2-dev)
omnipitch_require_module(imgui "libimgui-dev and libstb-dev")
omnipitch_require_module(libpng libpng-dev)
omnipitch_require(fmt libfmt-dev)
omnipitch_require(Threads libc6-dev)

omnipitch_room(viewer)
target_link_libraries(omnipitch_viewer
  PUBLIC omnipitch::core omnipitch::net
  PRIVATE PkgConfig::sdl2 PkgConfig::imgui PkgConfig::libpng fmt::fmt Threads::Threads)
# Its loops over pixels are vectorised only at this level.
set_source_files_properties(gui/rasteriser.cpp PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>)

set_source_files_properties(feed/recording.cpp PROPERTIES
  COMPILE_DEFINITIONS OMNIPITCH_SSL=$<BOOL:${OMNIPITCH_SSL}>)
if(OMNIPITCH_SSL)
  target_link_libraries(omnipitch_viewer PRIVATE omnipitch::ssl)
endif()
