omnipitch_require(Boost libboost-dev 1.74)
omnipitch_require(Threads libc6-dev)
omnipitch_require_module(libzstd libzstd-dev)
# The package's name has had two spellings.
omnipitch_require(FlatBuffers "libflatbuffers-dev and flatbuffers-compiler"
  NAMES FlatBuffers Flatbuffers flatbuffers)

set(generated_dir ${CMAKE_CURRENT_BINARY_DIR}/generated)
file(GLOB schemas CONFIGURE_DEPENDS schema/*.fbs)
list(TRANSFORM schemas REPLACE ".*/(.*)\\.fbs$" "${generated_dir}/\\1_generated.h"
  OUTPUT_VARIABLE generated_headers)
add_custom_command(OUTPUT ${generated_headers}
  COMMAND flatbuffers::flatc --cpp --scoped-enums -o ${generated_dir} ${schemas}
  DEPENDS ${schemas}
  COMMENT "Compiling the schemas" VERBATIM)
add_custom_target(omnipitch_schemas DEPENDS ${generated_headers})
add_dependencies(omnipitch_generated omnipitch_schemas)

add_library(omnipitch_wire INTERFACE)
add_dependencies(omnipitch_wire omnipitch_schemas)
target_include_directories(omnipitch_wire SYSTEM INTERFACE ${generated_dir})
target_link_libraries(omnipitch_wire INTERFACE flatbuffers::flatbuffers)

omnipitch_room(net)
target_link_libraries(omnipitch_net
  PUBLIC omnipitch::core
  PRIVATE $<BUILD_INTERFACE:omnipitch_wire> $<BUILD_INTERFACE:Boost::headers> Threads::Threads
          $<BUILD_INTERFACE:PkgConfig::libzstd> $<INSTALL_INTERFACE:-l:libzstd.so.1>)

if(OMNIPITCH_SSL)
  add_subdirectory(ssl)
endif()
