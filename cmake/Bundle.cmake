# Writes every file under CONFIGS into OUTPUT as a C++ initialiser, so that the program needs no
# data folder. Run with cmake -DCONFIGS=... -DOUTPUT=... -P.
file(GLOB_RECURSE files RELATIVE ${CONFIGS} ${CONFIGS}/*.toml ${CONFIGS}/*.map)
set(entries "")
foreach(file ${files})
  get_filename_component(folder ${file} DIRECTORY)
  get_filename_component(name ${file} NAME_WLE)
  file(READ ${CONFIGS}/${file} text)
  string(APPEND entries "{\"${folder}\", \"${name}\", R\"bundled(${text})bundled\"},\n")
endforeach()
file(WRITE ${OUTPUT} "${entries}")
