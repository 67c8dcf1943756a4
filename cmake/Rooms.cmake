# Each top-level folder is a "room": one target, whose headers only its dependents can reach.

add_library(omnipitch_options INTERFACE)
target_compile_options(omnipitch_options INTERFACE
  -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion
  -Wno-missing-field-initializers  # designated initialisers leave defaults out on purpose
  -ffp-contract=off                # fused multiply-adds would make results depend on the processor
  -fno-math-errno                  # lets square roots vectorise
  $<$<BOOL:${OMNIPITCH_WARNINGS_AS_ERRORS}>:-Werror>)

# The source root is on no include path. The current folder appears as "omnipitch/NAME/" through a
# link in RESULT, which only its own targets export, so an include against the arrows fails.
function(omnipitch_include_root name result)
  set(root ${PROJECT_BINARY_DIR}/include/${name})
  file(MAKE_DIRECTORY ${root}/omnipitch)
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR} ${root}/omnipitch/${name} SYMBOLIC)
  set(${result} ${root} PARENT_SCOPE)
endfunction()

# omnipitch_room(NAME [GENERATED...]) makes the library omnipitch::NAME from the current folder's
# sources, except a main.cpp and those of folders that have a CMakeLists.txt of their own.
function(omnipitch_room name)
  omnipitch_include_root(${name} include_root)

  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  file(GLOB inner_lists ${CMAKE_CURRENT_SOURCE_DIR}/*/CMakeLists.txt)
  foreach(inner ${inner_lists})
    cmake_path(GET inner PARENT_PATH folder)
    file(GLOB_RECURSE inner_sources ${folder}/*.cpp)
    list(REMOVE_ITEM sources ${inner_sources})
  endforeach()
  add_library(omnipitch_${name} STATIC ${sources} ${ARGN})
  add_library(omnipitch::${name} ALIAS omnipitch_${name})
  target_include_directories(omnipitch_${name} PUBLIC $<BUILD_INTERFACE:${include_root}>)
  target_compile_features(omnipitch_${name} PUBLIC cxx_std_20)
  target_link_libraries(omnipitch_${name} PRIVATE $<BUILD_INTERFACE:omnipitch_options>)
endfunction()

# omnipitch_vectorise(SOURCE) lets the compiler work out both sides of a choice, in vector registers.
# That changes no result.
function(omnipitch_vectorise source)
  set_source_files_properties(${source} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON
    COMPILE_OPTIONS "$<$<NOT:$<CONFIG:Debug>>:-O3>;-fno-trapping-math")
endfunction()

# omnipitch_require(PACKAGE DEBIAN_NAME [find_package arguments]) names what to install on failure.
macro(omnipitch_require package debian_name)
  find_package(${package} QUIET ${ARGN})
  if(NOT ${package}_FOUND)
    message(FATAL_ERROR "${package} is missing. Install ${debian_name}, or run scripts/build.")
  endif()
endmacro()

# The same for a library that only pkg-config knows. Makes the target PkgConfig::MODULE.
macro(omnipitch_require_module module debian_name)
  omnipitch_require(PkgConfig pkg-config)
  pkg_check_modules(${module} QUIET IMPORTED_TARGET GLOBAL ${module})
  if(NOT ${module}_FOUND)
    message(FATAL_ERROR "${module} is missing. Install ${debian_name}, or run scripts/build.")
  endif()
endmacro()
