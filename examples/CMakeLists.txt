# Each NAME.cpp becomes bin/example-NAME.
file(GLOB examples CONFIGURE_DEPENDS *.cpp)
foreach(source ${examples})
  get_filename_component(name ${source} NAME_WE)
  add_executable(example-${name} ${source})
  target_link_libraries(example-${name} PRIVATE omnipitch::net omnipitch::agents omnipitch_options)
endforeach()
