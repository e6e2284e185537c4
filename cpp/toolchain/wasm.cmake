# The WebAssembly module: bnlab.wasm, its glue bnlab.mjs, and the types bnlab.d.mts.

file(GLOB wasm_sources CONFIGURE_DEPENDS cpp/wasm/*.cpp)
add_executable(bnlab_module ${wasm_sources})
set_target_properties(bnlab_module PROPERTIES OUTPUT_NAME bnlab SUFFIX .mjs)
target_link_libraries(bnlab_module PRIVATE bnlab_core bnlab_private embind)

# Every page downloads the module, so only the code that runs once per cell and step is optimised for speed. The rest
# is optimised for size, and what is not physics as one whole.
target_compile_options(bnlab_private INTERFACE -msimd128 -fwasm-exceptions)
target_compile_options(bnlab_kernels PRIVATE -O3)
foreach(folder eos model riemann mesh numerics solver)
  target_compile_options(bnlab_${folder} PRIVATE -Os)
endforeach()
foreach(folder base tables problem ranks study api module)
  target_compile_options(bnlab_${folder} PRIVATE -Oz -flto)
endforeach()
# The exchanges and the exact solver look a table up one state at a time, which takes twice as long if built for size.
# A formula is worked out for every cell of a plane.
set_source_files_properties(cpp/eos/spline.cpp cpp/problem/formula.cpp PROPERTIES
  COMPILE_OPTIONS "-O3;-fno-lto" SKIP_UNITY_BUILD_INCLUSION ON)
# Clang's `flatten` inlines one level only, and a call inside the flux would pass its packs through memory.
# It would also zero a few packs by a call.
set_source_files_properties(cpp/kernels/isa/wasm.cpp PROPERTIES COMPILE_OPTIONS "-mllvm;-inline-threshold=1500;-fno-builtin-memset")

# Emscripten comes with these two builds of the C and C++ libraries, and takes minutes to compile any other. The C++ one
# throws nothing itself; cpp/wasm/memory.cpp supplies the one exception that we need from it.
set(runtime c++-noexcept c++abi-except unwind-except c-debug emmalloc noexit)
target_link_libraries(bnlab_module PRIVATE ${runtime})
# The linker builds no library that is named outright, so the small ones that are missing are asked for here.
list(TRANSFORM runtime PREPEND lib)
execute_process(COMMAND "${EMSCRIPTEN_ROOT_PATH}/embuilder" build ${runtime} COMMAND_ERROR_IS_FATAL ANY)
target_link_options(bnlab_module PRIVATE -nostdlib++ -nolibc)
target_link_options(bnlab_module PRIVATE -Wl,--wrap=strtod) # See cpp/wasm/number.cpp.

# The caller hands the glue a compiled module. It fetches nothing and evaluates no text, so the same glue serves pages
# under a strict policy, classic workers and Node.
# Linking with -Oz would bring a memcpy that moves one byte at a time, which halves the speed of a run. With -Os the
# functions would be sorted by how often they are called, and pack worse than in the order of their files.
target_link_options(bnlab_module PRIVATE
  -O2 -sBINARYEN_EXTRA_PASSES=-Oz,--converge -msimd128 -fwasm-exceptions
  -sMODULARIZE -sEXPORT_ES6 -sUSE_ES6_IMPORT_META=0 -sENVIRONMENT=web -sINCOMING_MODULE_JS_API=instantiateWasm
  -sDYNAMIC_EXECUTION=0 -sTEXTDECODER=2 -sFILESYSTEM=0 -sALLOW_MEMORY_GROWTH -sINITIAL_MEMORY=4MB -sSTACK_SIZE=1MB
  --emit-tsd bnlab.d.mts)

# packer.wasm packs that module in the build, and unpacks it in a page. It needs no library and no glue.
add_library(bnlab_packer OBJECT cpp/wasm/packer/lzma.cpp cpp/wasm/packer/streams.cpp)
target_compile_options(bnlab_packer PRIVATE -Os -mbulk-memory -fno-exceptions -Wall -Wextra)
execute_process(COMMAND "${EMSCRIPTEN_ROOT_PATH}/em-config" LLVM_ROOT OUTPUT_VARIABLE llvm
                OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
add_custom_target(bnlab_packer_module ALL COMMAND_EXPAND_LISTS BYPRODUCTS packer.wasm
  COMMAND "${llvm}/wasm-ld" --no-entry --strip-all $<TARGET_OBJECTS:bnlab_packer> -o packer.wasm)
add_dependencies(bnlab_packer_module bnlab_packer)
