omnipitch_require(benchmark libbenchmark-dev)
omnipitch_require(box2d libbox2d-dev 2.4)
omnipitch_require(fmt libfmt-dev)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(omnipitch-bench ${sources})
target_link_libraries(omnipitch-bench PRIVATE benchmark::benchmark box2d::box2d fmt::fmt
  omnipitch::web test_support)

if(OMNIPITCH_VIEWER)
  target_sources(omnipitch-bench PRIVATE viewer/viewer.cpp)
  target_link_libraries(omnipitch-bench PRIVATE omnipitch::viewer)
endif()

if(OMNIPITCH_BRIDGE)
  target_sources(omnipitch-bench PRIVATE bridge/tracker.cpp)
  target_link_libraries(omnipitch-bench PRIVATE omnipitch::bridge)
endif()

# Inlined into its callers, the replaced operator delete looks like a mismatched free.
set_source_files_properties(heap.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
