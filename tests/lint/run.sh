#!/usr/bin/env bash
# Checks formatting, lint and types: tests/lint/run.sh [--fix] [FILE or FOLDER...]
# With no names it checks everything. --fix formats the files first.
set -euo pipefail
cd "$(dirname "$0")/../.."
source cpp/toolchain/setup.sh
need_node
need_linters

clang_format=(--dry-run --Werror)
prettier=--check
if [[ ${1:-} == --fix ]]; then
  clang_format=(-i)
  prettier=--write
  shift
fi
[[ $# -gt 0 ]] || set -- CMakeLists.txt build-wasm.sh package.json .ci .github cpp docs python tests web
files=$(find "$@" -type f -not -path 'web/generated/*' | sort)

failed=0
# check PATTERN COMMAND...: runs the command on the files whose names match, if there are any.
check() {
  local matching
  matching=$(grep -E "$1" <<<"$files") || return 0
  tr '\n' '\0' <<<"$matching" | xargs -0 "${@:2}" || failed=1
}

check '\.[ch]pp$' "$linters/clang-format" "${clang_format[@]}"
check '\.(ts|mjs|js|json|css|html|yml)$' prettier --log-level warn "$prettier"
check '\.(ts|mjs|js)$' eslint --config tests/lint/eslint.config.js --max-warnings 0
check '\.sh$|^\.ci/run$' "$(PATH=$linters:$PATH command -v shellcheck)" --external-sources
if grep -q '^web/src/' <<<"$files"; then tsc --project web || failed=1; fi
if grep -q '^cpp/wasm/' <<<"$files"; then need_emscripten; fi
if grep -q '^python/.*\.cpp$' <<<"$files"; then need_python; fi
if grep -q '^cpp/launch/' <<<"$files"; then need_mpi; fi
check '\.cpp$' node tests/lint/tidy.mjs
exit "$failed"
