find_package(doctest REQUIRED)
find_library(GLPK_LIBRARY glpk REQUIRED)
find_path(GLPK_INCLUDE_DIR glpk.h REQUIRED)
# Debian's own interpreter comes first, as that is the one that sees Debian's h5py and SciPy.
find_program(TRIFIX_PYTHON python3 HINTS /usr/bin REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${sources})
target_link_libraries(test_support PUBLIC trifix trifix_flags doctest::doctest ${GLPK_LIBRARY})
target_include_directories(test_support SYSTEM PUBLIC ${GLPK_INCLUDE_DIR})
target_compile_definitions(test_support PUBLIC TRIFIX_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
# Optimising the tests further takes longer than running them.
target_compile_options(test_support PUBLIC $<$<CONFIG:Release>:-O1>)

# Each folder is one test program.
foreach(suite engine rounding problems input run_file verify report)
  file(GLOB sources CONFIGURE_DEPENDS ${suite}/*.cpp)
  if(sources)
    add_executable(test_${suite} ${sources})
    target_link_libraries(test_${suite} PRIVATE test_support trifix_io)
    add_test(NAME ${suite} COMMAND test_${suite})
  endif()
endforeach()
add_subdirectory(cli)
add_subdirectory(fuzz)
