# The compiled part of the Python package. pyproject.toml adds the rest.

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module ${SKBUILD_SABI_COMPONENT})
execute_process(COMMAND "${Python_EXECUTABLE}" -m nanobind --cmake_dir OUTPUT_VARIABLE nanobind_ROOT
                OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
find_package(nanobind CONFIG REQUIRED)

set(CMAKE_UNITY_BUILD OFF)
nanobind_add_module(_core STABLE_ABI NB_SUPPRESS_WARNINGS core.cpp)
set(BNLAB_PYTHON_CORE bnlab_core CACHE STRING "Or a libbnlab.a of these same sources, to spare compiling them again")
target_link_libraries(_core PRIVATE "${BNLAB_PYTHON_CORE}" bnlab_private Threads::Threads)

install(TARGETS _core LIBRARY DESTINATION bnlab)
# For the widget, where ./build-wasm.sh has made it.
install(FILES ../dist/bn-lab.js ../dist/THIRD-PARTY-NOTICES.txt DESTINATION bnlab OPTIONAL)
# nanobind is compiled into the module, so its licence goes with it.
file(GLOB licence "${nanobind_ROOT}/../../nanobind-*.dist-info/licenses/LICENSE")
install(FILES ${licence} DESTINATION bnlab RENAME NANOBIND-LICENSE.txt)
