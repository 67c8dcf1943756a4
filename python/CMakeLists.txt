omnipitch_require(Python python3-dev 3.10 COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
  OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(Threads REQUIRED)
omnipitch_require(nanobind "nanobind with pip" CONFIG)

# The extension links the very libraries that the program does. Hidden symbols keep them as fast.
set_target_properties(omnipitch_core omnipitch_physics omnipitch_net omnipitch_agents omnipitch_server
  omnipitch_pictures PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS native/*.cpp)
if(SKBUILD_SABI_VERSION)
  # Without this split, nanobind's stable ABI begins only at Python 3.12.
  set(split_mode BACKEND_MODULE nanobind_backend)
endif()
nanobind_add_module(_omnipitch NOMINSIZE NB_SUPPRESS_WARNINGS ${split_mode} ${sources})
omnipitch_vectorise(native/actions.cpp)
omnipitch_vectorise(native/feature_writer.cpp)
target_link_libraries(_omnipitch PRIVATE
  omnipitch::agents omnipitch::physics omnipitch::server omnipitch_options Threads::Threads)

if(SKBUILD)
  install(TARGETS _omnipitch LIBRARY DESTINATION . COMPONENT wheel)
  install(TARGETS omnipitch RUNTIME DESTINATION omnipitch/bin COMPONENT wheel)
  install(PROGRAMS launcher DESTINATION ${SKBUILD_SCRIPTS_DIR} RENAME omnipitch COMPONENT wheel)
endif()
