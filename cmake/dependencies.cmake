# What the library links against. The installed package includes this file too.
find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(fmt REQUIRED)
find_package(pugixml REQUIRED)
foreach(module libsolv libxxhash libarchive nettle zlib)
  pkg_check_modules(${module} REQUIRED IMPORTED_TARGET ${module})
endforeach()

# Linked statically, so that they add nothing to the start of a command that does without them.
foreach(name cadical sodium)
  find_library(FARSOLVE_${name}_LIBRARY lib${name}.a REQUIRED)
  if(NOT TARGET farsolve::${name})
    add_library(farsolve::${name} STATIC IMPORTED)
    set_target_properties(farsolve::${name} PROPERTIES IMPORTED_LOCATION ${FARSOLVE_${name}_LIBRARY})
  endif()
endforeach()
