file(GLOB sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${sources})
target_link_libraries(test_support PUBLIC trifix doctest::doctest ${GLPK_LIBRARY})
target_compile_definitions(test_support PUBLIC TRIFIX_SOURCE_DIR="${PROJECT_SOURCE_DIR}")

# Each folder is one test program.
foreach(suite engine rounding problems input run_file verify report)
  file(GLOB sources CONFIGURE_DEPENDS ${suite}/*.cpp)
  if(sources)
    add_executable(test_${suite} ${sources})
    target_link_libraries(test_${suite} PRIVATE test_support $<TARGET_NAME_IF_EXISTS:trifix_io>)
    add_test(NAME ${suite} COMMAND test_${suite})
  endif()
endforeach()
