cmake_minimum_required(VERSION 3.22)

# The one version number is package.json's.
file(READ "${CMAKE_CURRENT_LIST_DIR}/package.json" package)
string(JSON version GET "${package}" version)
project(bnlab VERSION ${version} LANGUAGES CXX)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS package.json)

option(BNLAB_TESTS "Build the tests and benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(BNLAB_CLI "Build the command line" ${PROJECT_IS_TOP_LEVEL})
option(BNLAB_INSTALL "Install the package" ${PROJECT_IS_TOP_LEVEL})
option(BNLAB_MPI "Let the command line share a run among the ranks of MPI; needs METIS too" OFF)
option(BNLAB_PYTHON "Build the Python package" OFF)
option(BNLAB_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)
option(BNLAB_WERROR "Treat warnings as errors" OFF)

if(PROJECT_IS_TOP_LEVEL)
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
  endif()
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)

include(GNUInstallDirs)
include(cpp/toolchain/dependencies.cmake)
include(cpp/toolchain/presets.cmake)

# What the project's own code needs and its users do not: the private headers, the libraries and the flags.
add_library(bnlab_private INTERFACE)
target_include_directories(bnlab_private INTERFACE cpp cpp/api/include "${PROJECT_BINARY_DIR}/generated")
target_link_libraries(bnlab_private INTERFACE xsimd FastFloat::fast_float nlohmann_json::nlohmann_json utf8cpp)
target_compile_definitions(bnlab_private INTERFACE BNLAB_VERSION="${PROJECT_VERSION}" JSON_NO_IO)
# No fused multiply-add, so that every kernel rounds alike.
target_compile_options(bnlab_private INTERFACE -ffp-contract=off -fno-math-errno -Wall -Wextra
                                               $<$<BOOL:${BNLAB_WERROR}>:-Werror>)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  target_compile_options(bnlab_private INTERFACE -Wno-restrict) # A false alarm on "text" + std::string.
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  # g++ would copy small structs by `rep movs`, which is slow to start: a tenth of a short tube's step.
  target_compile_options(bnlab_private INTERFACE -mstringop-strategy=libcall)
endif()
if(BNLAB_SANITIZE)
  add_compile_options(-O1 -g1 -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=address,undefined)
endif()

add_library(bnlab_core STATIC)
add_library(bnlab::core ALIAS bnlab_core)
set_target_properties(bnlab_core PROPERTIES OUTPUT_NAME bnlab EXPORT_NAME core LINKER_LANGUAGE CXX)
target_compile_features(bnlab_core PUBLIC cxx_std_20)
target_include_directories(bnlab_core PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/cpp/api/include>
                                             $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)

# A file spends most of its compile time in the standard headers, so each folder is compiled as one unit.
set(CMAKE_UNITY_BUILD ON)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)
foreach(folder base eos model riemann mesh numerics tables problem solver ranks study api kernels)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS cpp/${folder}/*.cpp)
  add_library(bnlab_${folder} OBJECT ${sources})
  target_link_libraries(bnlab_${folder} PRIVATE bnlab_private)
  target_sources(bnlab_core PRIVATE $<TARGET_OBJECTS:bnlab_${folder}>)
  if(NOT EMSCRIPTEN AND NOT WIN32)
    target_compile_options(bnlab_${folder} PRIVATE -fPIC -fno-semantic-interposition)
  endif()
endforeach()
file(GLOB kernels cpp/kernels/isa/*.cpp)
set_source_files_properties(${kernels} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
if(BNLAB_SANITIZE)
  # Checking every reference to a pack keeps packs out of registers, and one kernel then takes minutes to compile. The
  # vector kernels keep the checks on loads and stores; the scalar one, which is the same code, keeps them all.
  list(FILTER kernels EXCLUDE REGEX "scalar\\.cpp$")
  set_source_files_properties(${kernels} PROPERTIES COMPILE_FLAGS
    "-fno-sanitize=undefined,float-cast-overflow -fno-sanitize-address-use-after-scope")
endif()

if(EMSCRIPTEN)
  include(cpp/toolchain/wasm.cmake)
  return()
endif()

find_package(Threads REQUIRED)
target_link_libraries(bnlab_core PRIVATE Threads::Threads)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  set_source_files_properties(cpp/kernels/isa/avx2.cpp PROPERTIES COMPILE_OPTIONS "-mavx2")
  set_source_files_properties(cpp/kernels/isa/avx512.cpp PROPERTIES COMPILE_OPTIONS "-mavx512f;-mavx512cd;-mavx512dq")
  # On x86 g++ leaves the order of the source unless asked, and one chain of divisions then waits behind another.
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND NOT BNLAB_SANITIZE)
    target_compile_options(bnlab_kernels PRIVATE -fschedule-insns -fsched-pressure)
  endif()
endif()

if(BNLAB_CLI)
  file(GLOB cli_sources CONFIGURE_DEPENDS cpp/cli/*.cpp)
  add_library(bnlab_commands STATIC ${cli_sources})
  target_link_libraries(bnlab_commands PRIVATE bnlab_core bnlab_private CLI11::CLI11)
  add_executable(bnlab_cli)
  add_executable(bnlab::cli ALIAS bnlab_cli)
  set_target_properties(bnlab_cli PROPERTIES OUTPUT_NAME bnlab EXPORT_NAME cli)
  include(cpp/toolchain/launch.cmake)
  # Optimising the argument parser would triple its compile time and gain nothing.
  set_source_files_properties(cpp/cli/main.cpp PROPERTIES COMPILE_OPTIONS -O0)
endif()

if(BNLAB_PYTHON)
  add_subdirectory(python)
endif()

if(BNLAB_INSTALL)
  include(cpp/toolchain/install.cmake)
endif()

if(BNLAB_TESTS)
  enable_testing()
  include(tests/tests.cmake)
endif()
