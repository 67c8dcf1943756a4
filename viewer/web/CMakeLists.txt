omnipitch_require(Boost libboost-dev 1.74)
omnipitch_require(nlohmann_json nlohmann-json3-dev)
omnipitch_require(Threads libc6-dev)
omnipitch_require(ZLIB zlib1g-dev)

# Boost.Beast is slow to compile, so it has a target that little else can make stale.
file(GLOB http_sources CONFIGURE_DEPENDS http/*.cpp)
add_library(omnipitch_http STATIC ${http_sources})
target_include_directories(omnipitch_http PUBLIC ${viewer_include_root})
target_link_libraries(omnipitch_http
  PUBLIC omnipitch::net
  PRIVATE Boost::headers Threads::Threads omnipitch_options)
target_compile_options(omnipitch_http PRIVATE $<$<CONFIG:Release>:-O1>)

# Each script comes after those that it imports.
set(scripts camera.js painter.js poses.js field.js unpack.js replay.js live.js
  elements.js panels.js controls.js main.js)
set(page ${CMAKE_CURRENT_BINARY_DIR}/generated/page.inc)
file(GLOB page_files CONFIGURE_DEPENDS page/*)
add_custom_command(OUTPUT ${page}
  COMMAND ${CMAKE_COMMAND} -DFOLDER=${CMAKE_CURRENT_SOURCE_DIR}/page "-DSCRIPTS=${scripts}"
          -DOUTPUT=${page} -P ${PROJECT_SOURCE_DIR}/cmake/Page.cmake
  DEPENDS ${page_files} ${PROJECT_SOURCE_DIR}/cmake/Page.cmake
  COMMENT "Joining the browser's page" VERBATIM)
add_custom_target(omnipitch_page DEPENDS ${page})
add_dependencies(omnipitch_generated omnipitch_page)

file(GLOB sources CONFIGURE_DEPENDS *.cpp content/*.cpp)
add_library(omnipitch_web STATIC ${sources})
add_library(omnipitch::web ALIAS omnipitch_web)
add_dependencies(omnipitch_web omnipitch_page)
target_include_directories(omnipitch_web PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/generated)
target_link_libraries(omnipitch_web
  PUBLIC omnipitch_http omnipitch_viewer_common
  PRIVATE nlohmann_json::nlohmann_json Threads::Threads ZLIB::ZLIB omnipitch_options)
# An edit to the page then compiles only this.
set_source_files_properties(page.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
