# A project that uses the library: installed, or with -DFARSOLVE_GIT=URL built from its repository.
cmake_minimum_required(VERSION 3.25)
project(consumer LANGUAGES CXX)

if(FARSOLVE_GIT)
  include(FetchContent)
  FetchContent_Declare(farsolve GIT_REPOSITORY ${FARSOLVE_GIT} GIT_TAG HEAD)
  FetchContent_MakeAvailable(farsolve)
else()
  find_package(farsolve 0.1 REQUIRED)
endif()

add_executable(consumer consumer.cpp)
target_link_libraries(consumer PRIVATE farsolve::farsolve)
