cmake_minimum_required(VERSION 3.18...4.0)
project(quaksmt LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(QUAKSMT_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

find_package(Threads REQUIRED)
find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND "${Python_EXECUTABLE}" -m nanobind --cmake_dir
                OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS quaksmt/kernel/*.cpp)
file(GLOB_RECURSE headers CONFIGURE_DEPENDS quaksmt/kernel/*.hpp)

# The linker would silently merge two types of one name. Where all headers meet, the compiler refuses them.
list(TRANSFORM headers REPLACE "(.+)" "#include \"\\1\"\n")
string(JOIN "" includes ${headers})
file(GENERATE OUTPUT all_headers.cpp CONTENT "${includes}")

nanobind_add_module(_quaksmt_kernel NOMINSIZE ${sources} ${CMAKE_CURRENT_BINARY_DIR}/all_headers.cpp)
target_include_directories(_quaksmt_kernel PRIVATE quaksmt/kernel)
target_link_libraries(_quaksmt_kernel PRIVATE Threads::Threads)
target_compile_options(_quaksmt_kernel PRIVATE -Wall -Wextra -Wno-sign-compare)
# Parsing these again for every file would be a third of the build.
target_precompile_headers(_quaksmt_kernel PRIVATE
  <algorithm> <condition_variable> <functional> <optional> <queue> <span> <string> <thread> <vector>)

# A folder compiles as one unit, which shares its templates. The bindings stay apart, since they open
# namespaces whose names clash.
set_target_properties(_quaksmt_kernel PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
list(FILTER sources EXCLUDE REGEX "/python/[^/]+$")
foreach(source IN LISTS sources)
  string(REGEX REPLACE ".*/([^/]+)/[^/]+$" "\\1" folder "${source}")
  set_source_files_properties("${source}" PROPERTIES UNITY_GROUP ${folder})
endforeach()

if(QUAKSMT_SANITIZE)
  target_compile_options(_quaksmt_kernel PRIVATE
    -fsanitize=${QUAKSMT_SANITIZE} -fno-sanitize-recover=all -O1 -g1 -UNDEBUG -D_GLIBCXX_ASSERTIONS)
  target_link_options(_quaksmt_kernel PRIVATE -fsanitize=${QUAKSMT_SANITIZE})
endif()

# Beside the package, not in it: a checkout's source folder then cannot hide the compiled module.
install(TARGETS _quaksmt_kernel LIBRARY DESTINATION .)
