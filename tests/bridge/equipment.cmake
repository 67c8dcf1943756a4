# The sketch is compiled as the Arduino IDE would for an Uno, and its tests run it under simavr.
omnipitch_require_module(simavr "libsimavr-dev and libelf-dev")
find_program(AVR_GCC avr-gcc)
find_path(ARDUINO_AVR cores/arduino/Arduino.h /usr/share/arduino/hardware/arduino/avr)
find_file(FAKENECT libfreenect.so.0.5 PATHS ${libfreenect_LIBDIR} /usr/lib/${CMAKE_LIBRARY_ARCHITECTURE}
  PATH_SUFFIXES fakenect NO_DEFAULT_PATH)
if(NOT AVR_GCC OR NOT ARDUINO_AVR OR NOT FAKENECT MATCHES "/fakenect/")
  message(FATAL_ERROR "The bridge's tests need arduino-core-avr and fakenect. Run scripts/build.")
endif()

set(sketch ${PROJECT_SOURCE_DIR}/bridge/firmware/omnipitch_robot/omnipitch_robot.ino)
set(firmware ${CMAKE_CURRENT_BINARY_DIR}/omnipitch_robot.elf)
set(core main.cpp abi.cpp hooks.c wiring.c wiring_analog.c wiring_digital.c WInterrupts.c WMath.cpp
  HardwareSerial.cpp HardwareSerial0.cpp Print.cpp)
list(TRANSFORM core PREPEND ${ARDUINO_AVR}/cores/arduino/)
add_custom_command(OUTPUT ${firmware}
  COMMAND ${AVR_GCC} -mmcu=atmega328p -DF_CPU=16000000L -Os -w -std=gnu++11
          -ffunction-sections -fdata-sections -Wl,--gc-sections
          -I${ARDUINO_AVR}/cores/arduino -I${ARDUINO_AVR}/variants/standard
          ${core} -x c++ ${sketch} -o ${firmware} -lm
  DEPENDS ${sketch}
  COMMENT "Compiling the Arduino sketch" VERBATIM)
add_custom_target(omnipitch_sketch DEPENDS ${firmware})

get_filename_component(fakenect_folder ${FAKENECT} DIRECTORY)
target_link_libraries(bridge_tests PRIVATE PkgConfig::simavr PkgConfig::stb nlohmann_json::nlohmann_json)
# Its loops run over every pixel.
set_source_files_properties(bridge/photo.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON COMPILE_OPTIONS -O2)
target_compile_definitions(bridge_tests PRIVATE
  SKETCH_FIRMWARE="${firmware}" FAKENECT_FOLDER="${fakenect_folder}")
add_dependencies(bridge_tests omnipitch_sketch omnipitch omnipitch-bridge)
