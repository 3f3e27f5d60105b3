add_library(hyperduce_options INTERFACE)
set(cxx_flags -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion -Wno-missing-field-initializers)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  # GCC 12 misreads std::string concatenation.
  list(APPEND cxx_flags -Wno-restrict -Wno-array-bounds -Wno-stringop-overflow -Wno-stringop-overread)
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  list(APPEND cxx_flags -Wno-subobject-linkage) # which takes the files of a unity build for headers
  # Where memory allows, GCC collects its garbage later. That saves a sixth of its time and changes no output.
  cmake_host_system_information(RESULT megabytes QUERY TOTAL_PHYSICAL_MEMORY)
  cmake_host_system_information(RESULT cores QUERY NUMBER_OF_LOGICAL_CORES)
  math(EXPR megabytes_per_core "${megabytes} / ${cores}")
  if(megabytes_per_core GREATER_EQUAL 3000)
    list(APPEND cxx_flags --param=ggc-min-heapsize=1572864)
  endif()
endif()
if(HYPERDUCE_WERROR)
  list(APPEND cxx_flags -Werror)
endif()
if(HYPERDUCE_SANITIZE)
  list(APPEND cxx_flags -fsanitize=${HYPERDUCE_SANITIZE} -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS
    -DHYPERDUCE_CHECKED)
  target_link_options(hyperduce_options INTERFACE -fsanitize=${HYPERDUCE_SANITIZE})
endif()
target_compile_options(hyperduce_options INTERFACE "$<$<COMPILE_LANGUAGE:CXX>:${cxx_flags}>")

# Adds the sources under a folder to a target. Each folder is one unit of a unity build. The small ones under abduce
# share its unit, since most of their time would go to the same templates.
function(hyperduce_add_folder target folder)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  target_sources(${target} PRIVATE ${sources})
  foreach(source IN LISTS sources)
    cmake_path(GET source PARENT_PATH parent)
    cmake_path(GET parent FILENAME group)
    if(folder STREQUAL "src/abduce")
      set(group abduce)
    endif()
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${HYPERDUCE_UNITY} UNITY_BUILD_MODE GROUP)
  # They pay only for many units. Clang goes without, so that the linter still sees a missing include.
  if(target STREQUAL "hyperduce_core" AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    set_property(TARGET ${target} PROPERTY PRECOMPILE_HEADERS
      <algorithm> <array> <atomic> <chrono> <cmath> <functional> <map> <memory> <mutex> <optional> <span> <string>
      <vector> <boost/unordered/unordered_flat_map.hpp> <boost/unordered/unordered_flat_set.hpp> <fmt/core.h>)
  endif()
endfunction()
