omnipitch_require(Boost libboost-dev 1.74)
omnipitch_require(fmt libfmt-dev)
omnipitch_require(Threads libc6-dev)
omnipitch_require_module(libfreenect libfreenect-dev)
omnipitch_require_module(stb libstb-dev)
omnipitch_require(nlohmann_json nlohmann-json3-dev)

# Debian has OpenCV's CMake files only in the package that installs every module.
find_path(OPENCV_INCLUDE opencv2/aruco.hpp PATH_SUFFIXES opencv4 opencv5)
foreach(module aruco objdetect calib3d imgproc core)
  find_library(OPENCV_${module} opencv_${module})
  if(NOT OPENCV_INCLUDE OR NOT OPENCV_${module})
    message(FATAL_ERROR "OpenCV is missing. Install libopencv-contrib-dev, or run scripts/build.")
  endif()
  list(APPEND opencv_libraries ${OPENCV_${module}})
endforeach()

omnipitch_room(bridge)
target_include_directories(omnipitch_bridge SYSTEM PRIVATE ${OPENCV_INCLUDE})
target_link_libraries(omnipitch_bridge
  PUBLIC omnipitch::core Threads::Threads
  PRIVATE Boost::headers fmt::fmt PkgConfig::libfreenect PkgConfig::stb ${CMAKE_DL_LIBS}
          nlohmann_json::nlohmann_json omnipitch_pictures ${opencv_libraries})
# ArUco is in objdetect only from OpenCV 4.7 on. Before that, it need not be loaded.
target_link_options(omnipitch_bridge INTERFACE LINKER:--as-needed)
# Its loops over every pixel must be vectorised.
set_source_files_properties(rehearsal/renderer.cpp PROPERTIES COMPILE_OPTIONS -O3)
# OpenCV's headers are slow to compile, so an edit elsewhere is not to pay for them.
set_source_files_properties(vision/opencv/solvers.cpp vision/opencv/tags.cpp
  PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
