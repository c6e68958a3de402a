find_package(Catch2 2 REQUIRED)

foreach(layer resolver adl archive)
  file(GLOB sources CONFIGURE_DEPENDS ${layer}/*.cpp)
  add_executable(${layer}_tests ${sources})
  farsolve_sources(${layer}_tests)
  target_compile_options(${layer}_tests PRIVATE -O0)
  target_compile_definitions(${layer}_tests PRIVATE CATCH_CONFIG_FAST_COMPILE
                             FARSOLVE_REFERENCE_DATA="${PROJECT_SOURCE_DIR}/../shared/data")
  target_link_libraries(${layer}_tests PRIVATE farsolve_${layer} fmt::fmt Catch2::Catch2WithMain)
  add_test(NAME ${layer} COMMAND ${layer}_tests -w NoTests)
endforeach()

# The property tests again, with libsolv answering every question.
add_test(NAME resolver.libsolv COMMAND resolver_tests -w NoTests [planner])
set_tests_properties(resolver.libsolv PROPERTIES ENVIRONMENT FARSOLVE_TEST_SOLVER=libsolv)

add_test(NAME layout COMMAND python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/layout/test_layout.py -v)

# Built here too, so that the example is held to the same warnings and lint.
add_executable(consumer ../examples/consumer/consumer.cpp)
target_link_libraries(consumer PRIVATE farsolve::farsolve)
target_compile_options(consumer PRIVATE -Wmissing-field-initializers)

# Exhaustive search is most of what these tests do.
target_compile_options(resolver_tests PRIVATE -O1)

# Each file drives the real program, which it finds in $FARSOLVE.
file(GLOB scripts CONFIGURE_DEPENDS cli/test_*.py)
foreach(script ${scripts})
  get_filename_component(name ${script} NAME_WE)
  string(REPLACE test_ cli. name ${name})
  add_test(NAME ${name} COMMAND python3 -B ${script} -v)
  set_tests_properties(${name} PROPERTIES ENVIRONMENT FARSOLVE=$<TARGET_FILE:farsolve>)
endforeach()
