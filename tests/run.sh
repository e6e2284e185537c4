#!/usr/bin/env bash
# Sets up, builds and runs every check, or only the stages named: tests/run.sh [STAGE...]
#
#   native     the release build in build/, and the Catch2 tests
#   wasm       the module and dist/
#   python     the Python package in build-python/, with pytest, Ruff and mypy
#   mpi        the command line with MPI in build-mpi/, on one to three ranks of this machine
#   lint       formatting, clang-tidy, ESLint, shellcheck and tsc
#   node       Vitest: the command line, the library and the page's logic
#   packages   the npm and CMake packages used from outside the checkout, and the manual's snippets
#   browser    Playwright on dist/
#   sanitize   the Catch2 tests under the address and undefined-behaviour sanitizers
#
# shellcheck disable=SC2329 # The stages are called by name.
set -euo pipefail
cd "$(dirname "$0")/.."
source cpp/toolchain/setup.sh

# build_and_test FOLDER OPTION...
build_and_test() {
  need_cmake
  cmake -B "$@" --log-level=WARNING
  cmake --build "$1"
  ctest --test-dir "$1" --parallel "$CMAKE_BUILD_PARALLEL_LEVEL" --output-on-failure --no-tests=error
}

stage_native() { build_and_test build -DCMAKE_BUILD_TYPE=Release -DBNLAB_WERROR="${CI:-OFF}"; }
stage_wasm() { ./build-wasm.sh; }
stage_lint() { tests/lint/run.sh; }
stage_sanitize() { build_and_test build-sanitize -DCMAKE_BUILD_TYPE=None -DBNLAB_SANITIZE=ON -DBNLAB_CLI=OFF; }

stage_python() {
  need_cmake
  need_python
  rm -rf "$PYTHONPATH"
  "$BNLAB_PYTHON" -m pip install . --quiet --root-user-action=ignore --no-index --no-deps --no-build-isolation \
    --target "$PYTHONPATH" -C build-dir=build-python/cmake -C cmake.define.BNLAB_WERROR="${CI:-OFF}" \
    -C cmake.define.BNLAB_PYTHON_CORE="$PWD/build/libbnlab.a"
  local check status=0
  for check in pytest "ruff check" "ruff format --check" mypy; do
    # shellcheck disable=SC2086 # A check is several words.
    PYTHONDONTWRITEBYTECODE=1 "$BNLAB_PYTHON" -m $check || status=1
  done
  return "$status"
}

stage_mpi() {
  need_cmake
  need_mpi
  need_vtk
  cmake -B build-mpi --log-level=WARNING -DBNLAB_MPI=ON -DBNLAB_TESTS=OFF -DBNLAB_WERROR="${CI:-OFF}" \
    -DBNLAB_BUILT="$PWD/build" -DCMAKE_PREFIX_PATH="$BNLAB_MPI_HOME"
  cmake --build build-mpi --target bnlab_cli
  PYTHONDONTWRITEBYTECODE=1 "$BNLAB_VTK_PYTHON" -m pytest tests/mpi --override-ini filterwarnings=
}

stage_node() {
  need_node
  npm run --silent test:web
}

stage_packages() {
  need_cmake
  need_node
  need_browsers
  need_python
  npm run --silent test:package
}

stage_browser() {
  need_node
  need_browsers
  need_python
  npm run --silent test:browser
}

# In a whole run the sanitizers work in the background, on what the other stages leave of the machine.
if [[ $# == 0 ]]; then
  set -- native wasm python mpi lint node browser packages sanitize
  need_cmake
  need_libs
  mkdir -p build-sanitize
  set -m # Gives the job a process group, so that it can be ended with all that it started.
  nice -n 19 tests/run.sh sanitize </dev/null >build-sanitize/log 2>&1 &
  sanitizers=$!
  set +m
  trap 'kill -- -$sanitizers 2>/dev/null || true' EXIT
fi
for stage in "$@"; do
  declare -F "stage_$stage" >/dev/null || fail "there is no stage $stage; the first lines of tests/run.sh list them"
done
if have ccache; then export CMAKE_CXX_COMPILER_LAUNCHER=ccache CCACHE_IGNOREOPTIONS=-Werror; fi

# One failed stage does not hide the others.
summary=()
failed=0
for stage in "$@"; do
  printf '\n=== %s ===\n' "$stage"
  started=$SECONDS
  set +e
  if [[ $stage == sanitize && ${sanitizers:-} ]]; then
    wait "$sanitizers"
    status=$?
    cat build-sanitize/log
  else
    (
      set -e
      "stage_$stage"
    )
    status=$?
  fi
  set -e
  if [[ $status == 0 ]]; then result=passed; else result=FAILED failed=1; fi
  summary+=("$(printf '%-9s %s %4d s' "$stage" "$result" $((SECONDS - started)))")
done
printf '\n'
printf '%s\n' "${summary[@]}"
exit "$failed"
