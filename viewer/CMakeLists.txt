omnipitch_include_root(viewer viewer_include_root)
add_subdirectory(common)
add_subdirectory(web)

# The rest is the window.
if(NOT OMNIPITCH_VIEWER)
  return()
endif()

omnipitch_require_module(sdl2 libsdl2-dev)
omnipitch_require_module(imgui "libimgui-dev and libstb-dev")
omnipitch_require_module(libpng libpng-dev)
omnipitch_require(fmt libfmt-dev)
omnipitch_require(Threads libc6-dev)

omnipitch_room(viewer)
target_link_libraries(omnipitch_viewer
  PUBLIC omnipitch_viewer_common
  PRIVATE PkgConfig::sdl2 PkgConfig::imgui PkgConfig::libpng fmt::fmt Threads::Threads)
# Its loops over pixels are vectorised only at this level.
set_source_files_properties(gui/rasteriser.cpp PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>)
