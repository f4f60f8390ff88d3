# Sourced from the top of the repository by tests/run and .ci/run. It installs a compiler and doctest if they are
# missing, and activates .venv with the tools of the build in it.

# Installs those of the Debian packages that are missing. Other systems must bring their own.
debian_packages() {
  local missing=() sudo=env package
  if ! command -v apt-get >/dev/null; then
    echo "No apt-get here, so these or their like must be installed already: $*"
    return
  fi
  for package; do
    [[ $(dpkg-query -W -f '${Status}' "$package" 2>/dev/null) == *"ok installed"* ]] || missing+=("$package")
  done
  [[ ${#missing[@]} -gt 0 ]] || return 0
  [[ $(id -u) == 0 ]] || sudo=sudo
  $sudo apt-get update -qq
  $sudo DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "${missing[@]}"
}

debian_packages g++ doctest-dev
python3 -c 'import ensurepip, sysconfig; open(sysconfig.get_path("include") + "/Python.h")' 2>/dev/null ||
  debian_packages python3-venv python3-dev

[[ -x .venv/bin/pip ]] || python3 -m venv .venv
source .venv/bin/activate
export PIP_DISABLE_PIP_VERSION_CHECK=1
pip install -q build cmake ninja 'scikit-build-core>=0.11' 'pybind11>=3.0,<4' 'cmeel-eigen>=3.4.1,<4'

# A compiler needs up to 1 GB, so start no more of them than there are cores.
export CMAKE_BUILD_PARALLEL_LEVEL=${CMAKE_BUILD_PARALLEL_LEVEL:-$(getconf _NPROCESSORS_ONLN)}
export CTEST_PARALLEL_LEVEL=$CMAKE_BUILD_PARALLEL_LEVEL
site_packages=$(python -c 'import sysconfig; print(sysconfig.get_path("purelib"))')

# configure SOURCE BUILD [OPTION...]
configure() {
  cmake -S "$1" -B "$2" -G Ninja --log-level=WARNING -DCMAKE_PREFIX_PATH="$site_packages" "${@:3}"
}

# build_wheel NAME PROGRAMS [SETTING...] builds a wheel in build/NAME, and on the same library the C++ PROGRAMS:
# tests, benchmarks or none.
build_wheel() {
  local tests=OFF benchmarks=OFF
  [[ $2 != tests ]] || tests=ON
  [[ $2 != benchmarks ]] || benchmarks=ON
  rm -rf "build/$1/dist"
  python -m build --wheel --no-isolation --outdir "build/$1/dist" -Cbuild-dir="build/$1" -Cbuild.tool-args=-k0 \
    -Ccmake.define.PHASEROOTS_BUILD_TESTS=$tests -Ccmake.define.PHASEROOTS_BUILD_BENCHMARKS=$benchmarks "${@:3}"
}

# install_wheel EXTRA installs the wheel of build/release.
install_wheel() {
  local wheels=(build/release/dist/*.whl)
  pip uninstall -q -y phaseroots 2>/dev/null
  pip install -q "${wheels[0]}[$1]"
}

# run_ctest BUILD [OPTION...]
run_ctest() { ctest --test-dir "$1" --output-on-failure --no-tests=error "${@:2}"; }

run_pytest() { pytest -q -n "$CMAKE_BUILD_PARALLEL_LEVEL" --dist worksteal "$@"; }
