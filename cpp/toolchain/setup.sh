#!/usr/bin/env bash
# Installs what is missing, pinned, under .tools/ (or $BNLAB_TOOLS).
# Source it and call need_PART, which also sets the environment; or run it as `setup.sh PART...`.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
export BNLAB_TOOLS=${BNLAB_TOOLS:-$root/.tools}
export CMAKE_BUILD_PARALLEL_LEVEL=${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)}

emscripten_version=3.1.58
library_pins=(catch2=3.5.4 cli11=2.7.2 nlohmann_json=3.12.0 fast_float=8.1.0 xsimd=14.2.0 utfcpp=4.0.8)
lint_pins=(clang-tools=19.1.7 clangxx=19.1.7 compiler-rt=19.1.7 shellcheck=0.11.0)
python_pins=(python=3.14 pip=26.2.1 nanobind=2.12.0 scikit-build-core=1.1.1 numpy=2.5.4 matplotlib-base=3.11.2
  xarray=2026.9.0 anywidget=0.11.0 jupyterlab=4.6.4 nbclient=0.11.0 pytest=9.1.1 ruff=0.16.9 mypy=1.20.0
  meshio=5.3.5)
mpi_pins=(mpich=5.0.2 metis=5.2.1)
vtk_pins=(python=3.12 vtk-base=9.7.0 pytest=9.1.1)

have() { command -v "$1" >/dev/null; }
say() { echo "bnlab: $*" >&2; }
fail() {
  say "$@"
  exit 1
}

# at_least VERSION LEAST
at_least() { [[ $(printf '%s\n' "$1" "$2" | sort -V | head -n 1) == "$2" ]]; }
version_of() { "$1" --version 2>/dev/null | grep -Eo '[0-9]+\.[0-9]+\.[0-9]+' | sed -n 1p; }

# from_conda FOLDER NAME=VERSION...: fails if they are not there yet and cannot be installed.
from_conda() {
  local prefix=$BNLAB_TOOLS/$1 pin client missing=
  shift
  for pin in "$@"; do
    compgen -G "$prefix/conda-meta/${pin/=/-}*.json" >/dev/null || missing=yes
  done
  [[ $missing ]] || return 0
  for client in micromamba mamba conda; do
    have "$client" || continue
    say "installing $* from conda-forge into $prefix"
    "$client" create --quiet --yes --prefix "$prefix" --override-channels --channel conda-forge "$@" >&2 && return 0
  done
  return 1
}

# CMake downloads the libraries itself if this does nothing.
need_libs() { from_conda libs "${library_pins[@]}" || true; }

need_cmake() {
  if ! have cmake || ! at_least "$(version_of cmake)" 3.22.0 || ! { have ninja || have make; }; then
    from_conda cmake cmake=3.31 ninja=1.12 || fail "install CMake 3.22 or later, and Ninja or Make"
    PATH=$BNLAB_TOOLS/cmake/bin:$PATH
  fi
  if have ninja; then export CMAKE_GENERATOR=${CMAKE_GENERATOR:-Ninja}; fi
}

suits_vite() { at_least "$1" 22.12.0 || { [[ $1 == 20.* ]] && at_least "$1" 20.19.0; }; }

need_node() {
  if ! have npm || ! suits_vite "$(version_of node)"; then
    from_conda node nodejs=24 || fail "install Node.js 22.12 or later, or a release of 20 from 20.19 on"
    PATH=$BNLAB_TOOLS/node/bin:$PATH
  fi
  PATH=$root/node_modules/.bin:$PATH
  # Under `npm install` the packages are already there, and a linked folder is not ours to replace.
  [[ -L $root/node_modules || (${npm_lifecycle_event:-} == prepare && -d $root/node_modules/vite) ]] && return 0
  (cd "$root" && { npm ls >/dev/null 2>&1 || npm ci --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error; })
}

# Sets $emscripten to the folder of em++. It stays off the PATH, where conda's Node and Clang would hide the system's.
need_emscripten() {
  local emsdk=$BNLAB_TOOLS/emsdk version
  have python3 || fail "install Python 3, which Emscripten is written in"
  version=$(version_of em++ || true)
  # Before 3.1.58 C++20 is incomplete; from 4 on the glue needs import.meta, which a classic script does not have.
  if [[ $version == 3.1.* ]] && at_least "$version" "$emscripten_version"; then
    emscripten=$(dirname "$(command -v em++)")
  elif [[ ! -f $emsdk/.emscripten ]] && from_conda emscripten "emscripten=$emscripten_version"; then
    emscripten=$BNLAB_TOOLS/emscripten/bin
  elif [[ -f $emsdk/.emscripten ]] || install_emsdk "$emsdk"; then
    emscripten=$emsdk/upstream/emscripten
  else
    fail "install micromamba, mamba or conda, or put Emscripten $emscripten_version on the PATH"
  fi
  export emscripten
}

install_emsdk() {
  have git || return 1
  say "installing Emscripten $emscripten_version with emsdk into $1"
  [[ -d $1 ]] || git clone --quiet --depth 1 --branch "$emscripten_version" \
    https://github.com/emscripten-core/emsdk.git "$1" || return 1
  "$1/emsdk" install "$emscripten_version" >&2 && "$1/emsdk" activate "$emscripten_version" >/dev/null
}

# Sets $linters to the folder of clang-format, clang-tidy and shellcheck.
need_linters() {
  if from_conda lint "${lint_pins[@]}"; then
    linters=$BNLAB_TOOLS/lint/bin
  elif [[ $(version_of clang-tidy) == 19.* ]] && have clang-format && have shellcheck; then
    linters=$(dirname "$(command -v clang-tidy)")
  else
    fail "install micromamba, mamba or conda, or else clang-format 19, clang-tidy 19 and shellcheck"
  fi
  export linters
}

# Sets $BNLAB_PYTHON, which has the package's tools and extras, and finds the package where tests/run.sh installs it.
need_python() {
  from_conda python "${python_pins[@]}" || fail "install micromamba, mamba or conda, for the Python of the tests"
  export BNLAB_PYTHON=$BNLAB_TOOLS/python/bin/python PYTHONPATH=$root/build-python/site
}

# Sets $BNLAB_MPI_HOME to the folder of MPICH and METIS.
need_mpi() {
  from_conda mpi "${mpi_pins[@]}" || fail "install micromamba, mamba or conda, for the MPI of the tests"
  export BNLAB_MPI_HOME=$BNLAB_TOOLS/mpi
}

# Sets $BNLAB_VTK_PYTHON, which has VTK's own readers.
need_vtk() {
  from_conda vtk "${vtk_pins[@]}" || fail "install micromamba, mamba or conda, for the VTK of the tests"
  export BNLAB_VTK_PYTHON=$BNLAB_TOOLS/vtk/bin/python
}

# The programs of the embedding guide. They come last on the PATH, so that conda's Python hides no other.
need_hosts() {
  local prefix=$BNLAB_TOOLS/hosts script
  from_conda hosts quarto=1.9.38 sphinx=9.1.0 myst-parser=5.0.0 notebook=7.6.3 || return 0
  PATH=$PATH:$prefix/bin
  # shellcheck disable=SC1090 # They tell Quarto where its parts are.
  for script in "$prefix"/etc/conda/activate.d/{deno_dom,quarto}.sh; do source "$script"; done
}

need_browsers() {
  local missing=() package
  need_hosts
  [[ ${BNLAB_CHROMIUM:-} ]] || have chromium || have chromium-browser || have google-chrome || missing+=(chromium)
  [[ ${BNLAB_FIREFOX:-} ]] || have firefox-esr || have firefox || missing+=(firefox-esr)
  # WebKit with a screen to draw on, and the H.264 encoders that it and Firefox take from the system.
  for package in webkit2gtk-driver xvfb xauth gstreamer1.0-{libav,plugins-bad,plugins-ugly}; do
    dpkg -s "$package" >/dev/null 2>&1 || missing+=("$package")
  done
  [[ ${#missing[@]} -gt 0 ]] || return 0
  if [[ $(id -u) == 0 ]] && have apt-get; then
    say "installing ${missing[*]} with apt-get"
    apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends \
      fonts-dejavu-core "${missing[@]}" >/dev/null && return 0
  fi
  if [[ ${missing[0]} == chromium ]]; then
    export PLAYWRIGHT_BROWSERS_PATH=$BNLAB_TOOLS/browsers
    playwright install chromium || fail "install Chromium, or name it in BNLAB_CHROMIUM"
  fi
  if [[ ${missing[*]} == *firefox-esr* ]]; then
    from_conda firefox firefox || fail "install Firefox, or name it in BNLAB_FIREFOX"
    export BNLAB_FIREFOX=$BNLAB_TOOLS/firefox/bin/firefox
  fi
}

if [[ ${BASH_SOURCE[0]} == "$0" ]]; then
  set -euo pipefail
  for part in "$@"; do "need_$part"; done
fi
