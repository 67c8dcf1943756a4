omnipitch_require(Protobuf "libprotobuf-dev and protobuf-compiler")
omnipitch_require(ZLIB zlib1g-dev)

set(generated_dir ${CMAKE_CURRENT_BINARY_DIR}/generated)
file(MAKE_DIRECTORY ${generated_dir})
file(GLOB schemas CONFIGURE_DEPENDS schema/*.proto)
list(TRANSFORM schemas REPLACE ".*/(.*)\\.proto$" "${generated_dir}/\\1.pb.cc" OUTPUT_VARIABLE parts)
add_custom_command(OUTPUT ${parts}
  COMMAND protobuf::protoc --cpp_out=${generated_dir} -I ${CMAKE_CURRENT_SOURCE_DIR}/schema ${schemas}
  DEPENDS ${schemas}
  COMMENT "Compiling the league's schemas" VERBATIM)
add_custom_target(omnipitch_ssl_schemas DEPENDS ${parts})
add_dependencies(omnipitch_generated omnipitch_ssl_schemas)

# As one unit, since protobuf's headers take longer to compile than the messages do.
add_library(omnipitch_ssl_messages STATIC ${parts})
add_dependencies(omnipitch_ssl_messages omnipitch_ssl_schemas)
set_target_properties(omnipitch_ssl_messages PROPERTIES
  UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0 EXPORT_COMPILE_COMMANDS OFF)
target_compile_options(omnipitch_ssl_messages PRIVATE -O1)
target_include_directories(omnipitch_ssl_messages SYSTEM PUBLIC ${generated_dir})
target_link_libraries(omnipitch_ssl_messages PUBLIC protobuf::libprotobuf-lite)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(omnipitch_ssl STATIC ${sources})
add_library(omnipitch::ssl ALIAS omnipitch_ssl)
set_target_properties(omnipitch_ssl PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_link_libraries(omnipitch_ssl
  PUBLIC omnipitch::net
  PRIVATE omnipitch_ssl_messages Boost::headers ZLIB::ZLIB omnipitch_options)
