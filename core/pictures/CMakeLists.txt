omnipitch_require_module(libpng libpng-dev)
omnipitch_require_module(stb libstb-dev)

# A library of its own, so that an agent that links core needs neither of those.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(omnipitch_pictures STATIC ${sources})
target_link_libraries(omnipitch_pictures
  PUBLIC omnipitch::core
  PRIVATE PkgConfig::libpng PkgConfig::stb omnipitch_options)
