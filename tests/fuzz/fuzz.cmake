# ctest replays the corpus of each fuzz target. tests/fuzz/run.sh does the fuzzing.
foreach(reader table problem mesh)
  add_executable(fuzz_${reader} tests/fuzz/${reader}.cpp tests/fuzz/replay.cpp)
  target_link_libraries(fuzz_${reader} PRIVATE bnlab_core bnlab_private)
  add_test(NAME corpus_${reader} COMMAND fuzz_${reader} "${PROJECT_SOURCE_DIR}/tests/fuzz/corpus/${reader}")
endforeach()
