# find_package(omnipitch) gives the targets omnipitch::core, omnipitch::net and omnipitch::agents.
include(CMakeFindDependencyMacro)
find_dependency(Threads)
include(${CMAKE_CURRENT_LIST_DIR}/omnipitchTargets.cmake)
