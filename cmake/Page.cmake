# Joins the browser's page in FOLDER into one C++ string in OUTPUT. The SCRIPTS become one module,
# so their imports and exports are taken out. Run with cmake -DFOLDER=... -DSCRIPTS=... -DOUTPUT=... -P.
set(script "")
foreach(name ${SCRIPTS})
  file(READ ${FOLDER}/${name} text)
  string(REGEX REPLACE "\nimport [^;]*;" "" text "\n${text}")
  string(REPLACE "\nexport " "\n" text "${text}")
  string(APPEND script "${text}")
endforeach()
file(READ ${FOLDER}/style.css style)
file(READ ${FOLDER}/index.html page)
string(REPLACE "/* STYLE */" "${style}" page "${page}")
string(REPLACE "/* SCRIPT */" "${script}" page "${page}")
file(WRITE ${OUTPUT} "R\"page(${page})page\"\n")
