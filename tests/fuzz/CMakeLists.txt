# Every build compiles the targets, so that they keep up with the code. scripts/fuzz runs them.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(fuzz_targets OBJECT ${sources}
  ../fit/practice.cpp ../league/proto.cpp ../support/png_writer.cpp)
target_include_directories(fuzz_targets PRIVATE ..)
target_link_libraries(fuzz_targets PUBLIC omnipitch_options omnipitch::agents omnipitch::bridge
  omnipitch::fit omnipitch::physics omnipitch::server omnipitch::ssl omnipitch_http
  PkgConfig::libzstd PkgConfig::libpng PkgConfig::stb)

if(OMNIPITCH_FUZZ)
  add_executable(omnipitch-fuzz)
  target_link_libraries(omnipitch-fuzz PRIVATE fuzz_targets -fsanitize=fuzzer)
endif()
