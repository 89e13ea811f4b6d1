# The least version of the compiler and of each library. docs/install.md lists them too.
set(TRIFIX_LEAST_GNU 11)
set(TRIFIX_LEAST_Clang 14)
set(TRIFIX_LEAST_Boost 1.74)
set(TRIFIX_LEAST_CLI11 2.1)
set(TRIFIX_LEAST_Eigen3 3.4)
set(TRIFIX_LEAST_fmt 9.1)
set(TRIFIX_LEAST_HDF5 1.10.7)
set(TRIFIX_LEAST_hwy 1.0.3)
set(TRIFIX_LEAST_nlohmann_json 3.11)

# Unlike a version given to find_package, this accepts a later major version.
function(trifix_check_version name found)
  if(found AND DEFINED TRIFIX_LEAST_${name} AND found VERSION_LESS TRIFIX_LEAST_${name})
    message(FATAL_ERROR "trifix needs ${name} ${TRIFIX_LEAST_${name}} or later, and found ${found}")
  endif()
  # H5Pset_file_locking came to HDF5's two series separately.
  if(name STREQUAL "HDF5" AND found VERSION_EQUAL 1.12.0)
    message(FATAL_ERROR "trifix needs HDF5 1.12.1 or later in that series, and found ${found}")
  endif()
endfunction()

macro(trifix_find_package name)
  find_package(${name} REQUIRED ${ARGN})
  trifix_check_version(${name} "${${name}_VERSION}")
endmacro()

trifix_check_version(${CMAKE_CXX_COMPILER_ID} "${CMAKE_CXX_COMPILER_VERSION}")
