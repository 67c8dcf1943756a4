file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(omnipitch_league STATIC ${sources})
add_library(omnipitch::league ALIAS omnipitch_league)
target_link_libraries(omnipitch_league PUBLIC omnipitch::server omnipitch::ssl PRIVATE omnipitch_options)
