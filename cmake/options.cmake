# What can be chosen at configure time. Inside another project, only the library is built.
include(CMakeDependentOption)

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
endif()

set(can_test OFF)
if(PROJECT_IS_TOP_LEVEL)
  find_package(doctest QUIET)
  find_library(GLPK_LIBRARY glpk)
  if(doctest_FOUND AND GLPK_LIBRARY)
    set(can_test ON)
  else()
    message(STATUS "The tests need doctest and GLPK, which were not both found")
  endif()
endif()

option(TRIFIX_BUILD_CLI "Build the trifix command" ${PROJECT_IS_TOP_LEVEL})
cmake_dependent_option(TRIFIX_BUILD_TESTS "Build the tests" ${can_test} TRIFIX_BUILD_CLI OFF)
cmake_dependent_option(TRIFIX_BUILD_BENCHMARKS "Build the benchmark programs"
  ${PROJECT_IS_TOP_LEVEL} TRIFIX_BUILD_CLI OFF)
option(TRIFIX_INSTALL "Add the install rules" ${PROJECT_IS_TOP_LEVEL})
option(TRIFIX_WITH_MATIO "Read MATLAB files, if matio is found" ON)
option(TRIFIX_STATIC_HDF5 "Link HDF5 and matio statically where possible, for a quicker start" ON)
option(TRIFIX_WERROR "Treat compiler warnings as errors" OFF)
