# shellcheck shell=bash disable=SC2034  # the lists are for the scripts that source this file
# The Debian and Ubuntu packages that omnipitch needs, and how to get those that are missing.

server_packages=(
  g++ cmake ninja-build pkg-config ccache
  libbox2d-dev libboost-dev libflatbuffers-dev flatbuffers-compiler libzstd-dev
  libtomlplusplus-dev libcli11-dev libfmt-dev nlohmann-json3-dev libyaml-cpp-dev libpng-dev
  libstb-dev zlib1g-dev libsodium-dev
)
league_packages=(
  libprotobuf-dev protobuf-compiler
)
viewer_packages=(
  libsdl2-dev libimgui-dev fonts-roboto-unhinted
)
bridge_packages=(
  libfreenect-dev libopencv-contrib-dev
)
test_packages=(
  catch2 librapidcheck-dev libbenchmark-dev iproute2 ffmpeg
  xvfb xauth xdotool
  arduino-core-avr libsimavr-dev libelf-dev
)
# Ubuntu has Chromium only as a snap. The browser's tests use it if it is there, and else are skipped.
if grep -qsx 'ID=debian' /etc/os-release; then test_packages+=(chromium chromium-driver); fi
python_packages=(
  python3-dev python3-venv
)
docs_packages=(
  doxygen
)
lint_packages=(
  git clang-format-19 clang-tidy-19 shellcheck
)

# CMake's options for the Python extension, once scripts/venv has run.
with_python=(-DOMNIPITCH_PYTHON=ON "-DPython_EXECUTABLE=$PWD/build/venv/bin/python")

is_installed() { [[ $(dpkg-query --show --showformat='${db:Status-Status}' "$1" 2>/dev/null) == installed ]]; }

# install_missing PACKAGE...
install_missing() {
  if ! command -v apt-get >/dev/null; then
    echo "This is not Debian or Ubuntu, so make sure yourself of: $*" >&2
    return
  fi

  local package missing=()
  for package in "$@"; do is_installed "$package" || missing+=("$package"); done
  ((${#missing[@]} > 0)) || return 0

  local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "Packages are missing, and there is no sudo. As root, run: apt-get install ${missing[*]}" >&2
      return 1
    fi
    apt=(sudo "${apt[@]}")
  fi
  echo "Installing ${missing[*]}" >&2
  "${apt[@]}" update >&2 || echo "Some package lists could not be updated; trying with the rest." >&2
  "${apt[@]}" install --yes --no-install-recommends "${missing[@]}" >/dev/null
}
