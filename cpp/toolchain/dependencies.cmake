# Finds the libraries where they are installed. Those that are not come from conda-forge if there is a client for it,
# and otherwise from their own repositories.

include(FetchContent)

if(DEFINED ENV{BNLAB_TOOLS})
  set(tools "$ENV{BNLAB_TOOLS}")
elseif(PROJECT_IS_TOP_LEVEL)
  set(tools "${PROJECT_SOURCE_DIR}/.tools")
else()
  set(tools "${PROJECT_BINARY_DIR}/tools")
endif()
list(APPEND CMAKE_PREFIX_PATH "${tools}/libs")
if(CMAKE_CROSSCOMPILING)
  list(APPEND CMAKE_FIND_ROOT_PATH "${tools}/libs")
endif()

function(bnlab_install_libraries)
  execute_process(COMMAND ${CMAKE_COMMAND} -E env "BNLAB_TOOLS=${tools}" bash "${PROJECT_SOURCE_DIR}/cpp/toolchain/setup.sh" libs)
endfunction()

# Looks in the system, then among the tools, installing those first if need be.
macro(bnlab_find package least)
  find_package(${package} ${least} CONFIG QUIET)
  if(NOT ${package}_FOUND)
    bnlab_install_libraries()
    find_package(${package} ${least} CONFIG QUIET)
  endif()
endmacro()

# Takes only the headers. A library's own CMake files would set the build type and add to a parent's installation.
function(bnlab_fetch_headers package target folder release hash)
  FetchContent_Declare(${package} URL "https://github.com/${release}.tar.gz" URL_HASH SHA256=${hash} SOURCE_SUBDIR none)
  FetchContent_MakeAvailable(${package})
  FetchContent_GetProperties(${package} SOURCE_DIR sources)
  add_library(${target} INTERFACE IMPORTED)
  target_include_directories(${target} INTERFACE "${sources}/${folder}")
endfunction()

macro(bnlab_require package least target release hash)
  bnlab_find(${package} ${least})
  if(NOT ${package}_FOUND)
    bnlab_fetch_headers(${package} ${target} include ${release} ${hash})
  endif()
endmacro()

bnlab_require(xsimd 14 xsimd xtensor-stack/xsimd/archive/14.2.0
              21e841ab684b05331e81e7f782431753a029ef7b7d9d6d3ddab837e7782a40ee)
bnlab_require(FastFloat 8.1 FastFloat::fast_float fastfloat/fast_float/archive/v8.1.0
              4bfabb5979716995090ce68dce83f88f99629bc17ae280eae79311c5340143e1)
bnlab_require(nlohmann_json 3.11 nlohmann_json::nlohmann_json nlohmann/json/archive/v3.12.0
              4b92eb0c06d10683f7447ce9406cb97cd4b453be18d7279320f7b2f025c10187)
if(BNLAB_CLI AND NOT EMSCRIPTEN)
  bnlab_require(CLI11 2.4 CLI11::CLI11 CLIUtils/CLI11/archive/v2.7.2
                46eef3101da70852ec7af026e09d485ccee81813331c8c6052d39344443b83da)
endif()

# conda-forge's package of utfcpp has no CMake files.
find_path(BNLAB_UTF8_INCLUDE utf8/cpp17.h PATH_SUFFIXES utf8cpp)
if(NOT BNLAB_UTF8_INCLUDE)
  bnlab_install_libraries()
  find_path(BNLAB_UTF8_INCLUDE utf8/cpp17.h)
endif()
if(NOT TARGET utf8cpp AND BNLAB_UTF8_INCLUDE)
  add_library(utf8cpp INTERFACE IMPORTED)
  target_include_directories(utf8cpp INTERFACE "${BNLAB_UTF8_INCLUDE}")
elseif(NOT TARGET utf8cpp)
  bnlab_fetch_headers(utfcpp utf8cpp source nemtrif/utfcpp/archive/v4.0.8
                      f808b26d8c3a59def27fea207182ece77a8930bd121a69f80d328ecf3cfef925)
endif()

if(BNLAB_TESTS AND NOT EMSCRIPTEN)
  bnlab_find(Catch2 3)
  if(NOT Catch2_FOUND)
    FetchContent_Declare(Catch2 URL https://github.com/catchorg/Catch2/archive/v3.5.4.tar.gz
                         URL_HASH SHA256=b7754b711242c167d8f60b890695347f90a1ebc95949a045385114165d606dbb)
    FetchContent_MakeAvailable(Catch2)
  endif()
endif()
