# The programs, the libraries that an agent links, and a Debian package of both.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

foreach(program omnipitch omnipitch-view omnipitch-bridge)
  if(TARGET ${program})
    install(TARGETS ${program})
  endif()
endforeach()

set(pending net/client.h net/connection.h agents/navigation.h agents/soccer.h core/state/archive.h)

# A forwarding header for each released path that has moved.
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS cmake/moved_headers.txt)
file(STRINGS cmake/moved_headers.txt moves REGEX "^[a-z]")
foreach(move ${moves})
  string(REPLACE " " ";" headers ${move})
  list(POP_FRONT headers old_path)
  list(APPEND pending ${headers})
  list(TRANSFORM headers REPLACE ".+" "#include \"omnipitch/\\0\"")
  list(JOIN headers "\n" includes)
  file(CONFIGURE OUTPUT forwarding/${old_path} CONTENT "#pragma once\n\n${includes}\n")
endforeach()
install(DIRECTORY ${PROJECT_BINARY_DIR}/forwarding/ DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/omnipitch)

# The public headers, and whatever they include.
set(installed "")
while(pending)
  list(POP_FRONT pending header)
  if(NOT header IN_LIST installed)
    list(APPEND installed ${header})
    cmake_path(GET header PARENT_PATH folder)
    install(FILES ${header} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/omnipitch/${folder})
    file(STRINGS ${header} includes REGEX "^#include \"omnipitch/")
    list(TRANSFORM includes REPLACE "^#include \"omnipitch/([^\"]*)\".*" "\\1")
    list(APPEND pending ${includes})
  endif()
endwhile()

foreach(room core net agents)
  set_target_properties(omnipitch_${room} PROPERTIES EXPORT_NAME ${room})
  install(TARGETS omnipitch_${room} EXPORT omnipitch INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
endforeach()

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/omnipitch)
install(EXPORT omnipitch NAMESPACE omnipitch:: FILE omnipitchTargets.cmake DESTINATION ${package_dir})
write_basic_package_version_file(omnipitchConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/omnipitchConfig.cmake ${PROJECT_BINARY_DIR}/omnipitchConfigVersion.cmake
  DESTINATION ${package_dir})

install(DIRECTORY configs examples DESTINATION ${CMAKE_INSTALL_DATADIR}/omnipitch
  PATTERN CMakeLists.txt EXCLUDE PATTERN __pycache__ EXCLUDE)
install(DIRECTORY net/schema DESTINATION ${CMAKE_INSTALL_DATADIR}/omnipitch)
install(DIRECTORY docs TYPE DOC)
install(FILES README.md LICENSE TYPE DOC)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The omnipitch maintainers")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "A server for robot soccer and robot navigation")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS fonts-roboto-unhinted)
set(CPACK_INSTALL_CMAKE_PROJECTS "${PROJECT_BINARY_DIR};omnipitch;Unspecified;/")
include(CPack)
