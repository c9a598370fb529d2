# shellcheck shell=bash
# What the scripts share: installing packages and building. Only standard error is written to, so
# that the program's own output can be piped.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build_dir=${BATCHSIM_BUILD_DIR:-$root/build}
preset=release
cores=$(getconf _NPROCESSORS_ONLN)

say() { echo "batchsim: $*" >&2; }

# Installs those of the named Debian packages that are missing.
need() {
  if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
    [[ -e $build_dir/build.ninja ]] ||
      say "this system has no apt, so make sure that it has the equivalents of: $*"
    return
  fi
  local package missing=() as_root=()
  for package; do
    [[ $(dpkg-query -W -f='${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] ||
      missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      say "as root, run: apt-get install ${missing[*]}"
      exit 1
    fi
    as_root=(sudo)
  fi
  say "installing ${missing[*]}"
  "${as_root[@]}" apt-get update -qq >&2 </dev/null || say "going on with the old package lists"
  quietly "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y --no-install-recommends "${missing[@]}"
}

# Installs what every build needs, and any other packages that are named.
need_to_build() {
  need g++ cmake ninja-build libabsl-dev libbfio-dev libboost-dev libboost-program-options-dev \
    libcpp-httplib-dev libexpat1-dev libfmt-dev libical-dev libicu-dev libolecf-dev libtbb-dev \
    libtomlplusplus-dev libutf8proc-dev libxlsxwriter-dev libxml2-dev libzip-dev \
    nlohmann-json3-dev tzdata zlib1g-dev "$@"
}

# Makes a virtual environment with what the Python tests, linters and benchmarks need, and sets
# python_options to what CMake needs to build the package for it.
need_python() {
  need python3 python3-dev python3-venv
  venv=${BATCHSIM_VENV:-$root/build/venv}
  if ! cmp -s "$root/tools/python/requirements.txt" "$venv/requirements.txt"; then
    say "making a virtual environment in $venv"
    quietly python3 -m venv "$venv"
    quietly "$venv/bin/pip" install -r "$root/tools/python/requirements.txt"
    cp "$root/tools/python/requirements.txt" "$venv/"
  fi
  # shellcheck disable=SC2034
  python_options=(-DBATCHSIM_PYTHON=ON -DPython_EXECUTABLE="$venv/bin/python")
}

# Shows a command's output only if it fails.
quietly() {
  local output
  output=$("$@" 2>&1 </dev/null) || {
    echo "$output" >&2
    exit 1
  }
}

# Makes `build` use that preset of CMakePresets.json, in a folder of its own.
use_preset() {
  preset=$1
  case $preset in
    release) return ;;
    dev) need mold ;;
    sanitized) need clang libclang-rt-dev ;;
    *)
      say "there is no preset '$preset'; choose release, dev or sanitized"
      exit 2
      ;;
  esac
  build_dir+=/$preset
}

# Turns Ninja's output into one line of progress on a terminal, or a line for each step elsewhere.
show_progress() {
  local line end='\n' shown=''
  [[ ! -t 2 ]] || end='\r'
  while IFS= read -r line; do
    if [[ $line =~ ^\[([0-9]+)/([0-9]+)\]\ (Building|Linking) ]]; then
      printf "batchsim: built %s of %s parts, in %s s$end" "${BASH_REMATCH[@]:1:2}" "$SECONDS"
      shown=yes
    elif [[ $line != '['* && $line != '-- '* && $line != 'ninja: no work to do.' ]]; then
      echo "$line"
    fi
  done >&2
  [[ -z $shown || $end == '\n' ]] || echo >&2
}

# build TARGET [CMAKE OPTIONS]: one caller at a time, since a pipeline may hold two.
build() (
  set -o pipefail
  target=$1
  shift
  mkdir -p "$build_dir"
  exec 9>"$build_dir/.lock"
  if command -v flock >/dev/null; then flock 9; fi
  # Without this file, the folder is new or the last try at configuring it failed.
  [[ -e $build_dir/cmake_install.cmake ]] || set -- --preset "$preset" -DBATCHSIM_TESTS=OFF "$@"
  [[ -e $build_dir/batchsim ]] || say "building in $build_dir; the first time takes a minute or two"
  (($# == 0)) || quietly cmake -S "$root" -B "$build_dir" "$@"
  NINJA_STATUS='[%f/%t] ' cmake --build "$build_dir" --target "$target" --parallel "$cores" \
    </dev/null 2>&1 | show_progress
)
