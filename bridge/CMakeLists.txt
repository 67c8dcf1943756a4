omnipitch_require(Boost libboost-dev 1.74)
omnipitch_require(fmt libfmt-dev)
omnipitch_require(Threads libc6-dev)
omnipitch_require_module(libfreenect libfreenect-dev)
omnipitch_require_module(stb libstb-dev)

omnipitch_room(bridge)
target_link_libraries(omnipitch_bridge
  PUBLIC omnipitch::core Threads::Threads
  PRIVATE Boost::headers fmt::fmt PkgConfig::libfreenect PkgConfig::stb ${CMAKE_DL_LIBS})
# Its loops over every pixel must be vectorised.
set_source_files_properties(rehearsal/renderer.cpp PROPERTIES COMPILE_OPTIONS -O3)
