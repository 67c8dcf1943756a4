omnipitch_room(core)
set_source_files_properties(version.cpp PROPERTIES
  COMPILE_DEFINITIONS OMNIPITCH_VERSION="${PROJECT_VERSION}")
