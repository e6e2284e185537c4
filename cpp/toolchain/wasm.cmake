# The WebAssembly module: bnlab.wasm, its glue bnlab.mjs, and the types bnlab.d.mts.

file(GLOB wasm_sources CONFIGURE_DEPENDS cpp/wasm/*.cpp)
add_executable(bnlab_module ${wasm_sources})
set_target_properties(bnlab_module PROPERTIES OUTPUT_NAME bnlab SUFFIX .mjs)
set_target_properties(bnlab_core PROPERTIES POSITION_INDEPENDENT_CODE OFF)
target_link_libraries(bnlab_module PRIVATE bnlab_core bnlab_private embind)

# Every page downloads the module, so only the code that runs once per cell and step is optimised for speed.
target_compile_options(bnlab_private INTERFACE -msimd128 -fwasm-exceptions -Oz)
set(hot_sources ${core_sources})
list(FILTER hot_sources INCLUDE REGEX "^cpp/kernels/")
set_source_files_properties(${hot_sources} PROPERTIES COMPILE_OPTIONS -O3)
# Clang's `flatten` inlines one level only, and a call inside the flux would pass its packs through memory.
set_property(SOURCE cpp/kernels/isa/wasm.cpp APPEND PROPERTY COMPILE_OPTIONS -mllvm -inline-threshold=1500)
set(warm_sources ${core_sources})
list(FILTER warm_sources INCLUDE REGEX "^cpp/(eos|model|riemann|numerics)/|^cpp/solver/(convection|stepper|watch|derived)")
set_source_files_properties(${warm_sources} PROPERTIES COMPILE_OPTIONS -Os)
# The rest is optimised for size as one whole.
set(cold_sources ${core_sources} ${wasm_sources})
list(REMOVE_ITEM cold_sources ${hot_sources} ${warm_sources})
set_source_files_properties(${cold_sources} PROPERTIES COMPILE_OPTIONS -flto)

# The caller hands the glue a compiled module. It fetches nothing and evaluates no text, so the same glue serves pages
# under a strict policy, classic workers and Node.
# Linking with -Oz would bring a memcpy that moves one byte at a time, which halves the speed of a run.
target_link_options(bnlab_module PRIVATE
  -Os -sBINARYEN_EXTRA_PASSES=-Oz -sMALLOC=emmalloc -msimd128 -fwasm-exceptions
  -sMODULARIZE -sEXPORT_ES6 -sUSE_ES6_IMPORT_META=0 -sENVIRONMENT=web -sINCOMING_MODULE_JS_API=instantiateWasm
  -sDYNAMIC_EXECUTION=0 -sFILESYSTEM=0 -sALLOW_MEMORY_GROWTH -sINITIAL_MEMORY=4MB -sSTACK_SIZE=1MB
  --emit-tsd bnlab.d.mts)
