omnipitch_require(fmt libfmt-dev)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(omnipitch_viewer_common STATIC ${sources})
target_include_directories(omnipitch_viewer_common PUBLIC ${viewer_include_root})
target_link_libraries(omnipitch_viewer_common
  PUBLIC omnipitch::core omnipitch::net
  PRIVATE fmt::fmt omnipitch_options)

target_compile_definitions(omnipitch_viewer_common PRIVATE OMNIPITCH_SSL=$<BOOL:${OMNIPITCH_SSL}>)
if(OMNIPITCH_SSL)
  target_link_libraries(omnipitch_viewer_common PRIVATE omnipitch::ssl)
endif()
