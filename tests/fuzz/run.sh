#!/usr/bin/env bash
# Fuzzes a reader under the sanitizers: tests/fuzz/run.sh table|problem|mesh [SECONDS]
# Needs the Clang that tests/run.sh installs, or another in CXX. Findings and the grown corpus stay in build/fuzz.
set -euo pipefail
shopt -s extglob
cd "$(dirname "$0")/../.."
target=${1:-}
sources=(cpp/base/*.cpp cpp/eos/*.cpp)
case $target in
  table) sources+=(cpp/model/state.cpp cpp/tables/*.cpp) ;;
  mesh) sources+=(cpp/mesh/*.cpp) ;;
  problem) sources+=(cpp/mesh/*.cpp cpp/model/{,sources/}*.cpp cpp/riemann/exact/{isentrope,search,wave_curve}.cpp cpp/problem/!(presets).cpp) ;;
  *) echo "usage: $0 table|problem|mesh [SECONDS]" >&2 && exit 2 ;;
esac

mkdir -p "build/fuzz/corpus/$target"
"${CXX:-.tools/lint/bin/clang++}" -std=c++20 -O1 -g1 -D_GLIBCXX_ASSERTIONS -Icpp -isystem .tools/libs/include \
  -fsanitize=fuzzer,address,undefined,float-cast-overflow -fno-sanitize-recover=all -Wl,-rpath,"$PWD/.tools/lint/lib" \
  "tests/fuzz/$target.cpp" "${sources[@]}" -o "build/fuzz/$target"
"build/fuzz/$target" "build/fuzz/corpus/$target" "tests/fuzz/corpus/$target" -artifact_prefix=build/fuzz/ \
  -max_total_time="${2:-600}" -max_len=4096 -len_control=20 -timeout=10 -print_final_stats=1
