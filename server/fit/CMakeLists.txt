file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(omnipitch_fit STATIC ${sources})
add_library(omnipitch::fit ALIAS omnipitch_fit)
target_link_libraries(omnipitch_fit
  PUBLIC omnipitch::server
  PRIVATE nlohmann_json::nlohmann_json omnipitch_options)
target_compile_definitions(omnipitch_fit PRIVATE OMNIPITCH_SSL=$<BOOL:${OMNIPITCH_SSL}>)
if(OMNIPITCH_SSL)
  target_link_libraries(omnipitch_fit PRIVATE omnipitch::ssl)
endif()
