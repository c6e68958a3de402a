cmake_minimum_required(VERSION 3.25)
project(farsolve VERSION 0.1.0 DESCRIPTION "Dependency resolver and package manager for component software" LANGUAGES CXX)

option(FARSOLVE_PROGRAM "Build the program and its manual, beside the library" ${PROJECT_IS_TOP_LEVEL})
option(FARSOLVE_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(FARSOLVE_FUZZ "Build the fuzzer, which needs clang" OFF)
option(FARSOLVE_UNITY "Compile a few folders at a time as one unit, which is quickest for a whole build" ON)
option(FARSOLVE_PRECOMPILE "Precompile the standard headers, which is worth it without FARSOLVE_UNITY" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
if(PROJECT_IS_TOP_LEVEL)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
  if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release)
  endif()
  add_compile_options(-Wall -Wextra -Wno-missing-field-initializers -Werror)
  # GCC otherwise spends a tenth of its time on collecting its own garbage.
  add_compile_options($<$<CXX_COMPILER_ID:GNU>:--param=ggc-min-heapsize=786432>)
endif()

include(GNUInstallDirs)
include(cmake/dependencies.cmake)

# Compiling the standard library's templates again for each file is most of a build. So the files of a folder are one
# unit, and the folders in each of these lists share theirs. A name in an unnamed namespace must be unique in its unit.
set(shared_units
    "resolver/model resolver/catalog"
    "resolver/wiring resolver/explain"
    "resolver/planner resolver/survey"
    "adl/text adl/jar adl/classfile"
    "adl/osgi adl/cspec adl/cudf"
    "adl/p2 adl/bnd"
    "adl/fractal adl/sbaz adl/xp adl"
    "archive/io archive/net archive/state archive/formats archive/root"
    "archive/sources archive/platform archive/linkage"
    "archive/projects archive/launch"
    "archive/context archive/workspace archive/repository archive"
    "archive/server archive/publish"
    "cli/output cli/batch"
    "cli cli/commands")

function(farsolve_sources target)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR})
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${FARSOLVE_UNITY} UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source ${sources})
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(RELATIVE_PATH folder BASE_DIRECTORY ${PROJECT_SOURCE_DIR})
    set(unit ${shared_units})
    list(FILTER unit INCLUDE REGEX "(^| )${folder}( |$)")
    string(REGEX MATCH "[^ ]+" first "${unit} ${folder}")
    string(MAKE_C_IDENTIFIER ${first} name)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${name})
  endforeach()
endfunction()

# All that is compiled with the library's flags shares one precompiled header.
function(farsolve_precompile target)
  if(FARSOLVE_PRECOMPILE AND target STREQUAL farsolve_resolver)
    target_precompile_headers(${target} PRIVATE <algorithm> <chrono> <filesystem> <functional> <map> <memory> <mutex> <optional>
                              <set> <span> <string> <unordered_map> <unordered_set> <variant> <vector> <fmt/format.h>)
  elseif(FARSOLVE_PRECOMPILE)
    target_precompile_headers(${target} REUSE_FROM farsolve_resolver)
  endif()
endfunction()

# A layer is all the sources in its folder. Only its include/ is public.
function(farsolve_layer target folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  add_library(${target} STATIC ${sources})
  farsolve_sources(${target})
  farsolve_precompile(${target})
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/${folder}/include>)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_link_libraries(${target} PRIVATE fmt::fmt ${ARGN})
endfunction()

farsolve_layer(farsolve_resolver resolver PkgConfig::libsolv PkgConfig::libxxhash farsolve::cadical Threads::Threads)

farsolve_layer(farsolve_adl adl pugixml::pugixml)
target_link_libraries(farsolve_adl PUBLIC farsolve_resolver)

# libcurl and libmicrohttpd are loaded when they are first used, so only their headers are needed here.
farsolve_layer(farsolve_archive archive PkgConfig::libarchive PkgConfig::nettle PkgConfig::zlib PkgConfig::libxxhash farsolve::sodium ${CMAKE_DL_LIBS})
target_link_libraries(farsolve_archive PUBLIC farsolve_adl)
add_library(farsolve::farsolve ALIAS farsolve_archive)

if(FARSOLVE_PROGRAM)
  find_package(spdlog REQUIRED)
  file(GLOB_RECURSE cli_sources CONFIGURE_DEPENDS cli/*.cpp)
  list(FILTER cli_sources EXCLUDE REGEX "cli/(main|allocation)\\.cpp$")
  add_library(farsolve_cli STATIC ${cli_sources})
  farsolve_sources(farsolve_cli)
  farsolve_precompile(farsolve_cli)
  target_link_libraries(farsolve_cli PUBLIC farsolve::farsolve spdlog::spdlog)

  add_executable(farsolve cli/main.cpp)
  if(NOT CMAKE_CXX_FLAGS MATCHES -fsanitize) # which brings its own operator new
    target_sources(farsolve PRIVATE cli/allocation.cpp)
  endif()
  target_include_directories(farsolve PRIVATE ${PROJECT_SOURCE_DIR})
  target_compile_definitions(farsolve_cli PUBLIC FARSOLVE_VERSION="${PROJECT_VERSION}")
  target_link_libraries(farsolve PRIVATE farsolve_cli)
  add_subdirectory(packaging)
endif()

if(FARSOLVE_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()

if(PROJECT_IS_TOP_LEVEL)
  if(FARSOLVE_PROGRAM)
    add_subdirectory(fuzz)
  endif()
  add_subdirectory(benchmarks EXCLUDE_FROM_ALL)
endif()
