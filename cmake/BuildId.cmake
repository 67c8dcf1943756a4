# Writes a hash of the text TOOLCHAIN and of the contents of FILES into OUTPUT, as a C++ string.
# Run with cmake -DTOOLCHAIN=... -DFILES=... -DOUTPUT=... -P.
set(hashes "${TOOLCHAIN}")
foreach(file ${FILES})
  file(SHA1 ${file} hash)
  string(APPEND hashes ${hash})
endforeach()
string(SHA1 hash "${hashes}")
string(SUBSTRING ${hash} 0 12 hash)
file(WRITE ${OUTPUT} "\"${hash}\"\n")
