cmake_minimum_required(VERSION 3.25)
project(farsolve VERSION 0.1.0 LANGUAGES CXX)

option(FARSOLVE_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()
add_compile_options(-Wall -Wextra -Wno-missing-field-initializers $<$<BOOL:${PROJECT_IS_TOP_LEVEL}>:-Werror>)

find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(fmt REQUIRED)
find_package(pugixml REQUIRED)
find_package(spdlog REQUIRED)
find_library(CADICAL_LIBRARY cadical REQUIRED)
find_library(SODIUM_LIBRARY libsodium.a REQUIRED)
foreach(module libsolv libxxhash libarchive nettle)
  pkg_check_modules(${module} REQUIRED IMPORTED_TARGET ${module})
endforeach()

# A layer is all the sources in its folder. Only its include/ is public.
function(farsolve_layer target folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_library(${target} STATIC ${sources})
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR} PUBLIC ${folder}/include)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_link_libraries(${target} PRIVATE fmt::fmt ${ARGN})
endfunction()

farsolve_layer(farsolve_resolver resolver PkgConfig::libsolv PkgConfig::libxxhash ${CADICAL_LIBRARY} Threads::Threads)
target_compile_definitions(farsolve_resolver PRIVATE LIBSOLV_SOLVABLE_PREPEND_DEP)

farsolve_layer(farsolve_adl adl pugixml::pugixml)
target_link_libraries(farsolve_adl PUBLIC farsolve_resolver)

farsolve_layer(farsolve_archive archive PkgConfig::libarchive PkgConfig::nettle PkgConfig::libxxhash
               ${SODIUM_LIBRARY} ${CMAKE_DL_LIBS})
target_link_libraries(farsolve_archive PUBLIC farsolve_adl)
add_library(farsolve::farsolve ALIAS farsolve_archive)

file(GLOB_RECURSE cli_sources CONFIGURE_DEPENDS cli/*.cpp)
add_executable(farsolve ${cli_sources})
target_include_directories(farsolve PRIVATE ${PROJECT_SOURCE_DIR})
target_compile_definitions(farsolve PRIVATE FARSOLVE_VERSION="${PROJECT_VERSION}")
target_link_libraries(farsolve PRIVATE farsolve::farsolve spdlog::spdlog)

if(FARSOLVE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()

if(PROJECT_IS_TOP_LEVEL)
  add_subdirectory(benchmarks EXCLUDE_FROM_ALL)
endif()
