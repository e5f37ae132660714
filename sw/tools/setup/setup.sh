# shellcheck shell=bash
# Installs packages and builds, for ./limp and the testbench's scripts. All of it talks on
# standard error and leaves standard input unread, since both others belong to the user's program.

root=$(realpath -- "$(dirname -- "${BASH_SOURCE[0]}")/../../..")
build=$root/build

say() { echo "limp: $*" >&2; }

# Usage: install_packages LIST...
# Installs whichever Debian packages are missing, of those that the files name.
install_packages() {
  local wanted installed package missing=() as_root=()
  mapfile -t wanted < <(sed -E 's/[[:space:]]*#.*//; /^$/d' -- "$@")
  if ! command -v dpkg-query >/dev/null; then
    say "this is not Debian, so assuming that you have the likes of: ${wanted[*]}"
    return
  fi
  installed=$(dpkg-query --show --showformat='${db:Status-Status} ${Package}\n')
  for package in "${wanted[@]}"; do
    grep -qxF "installed $package" <<<"$installed" || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0

  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      say "packages are missing and so is sudo. As root, run: apt-get install ${missing[*]}"
      return 1
    fi
    as_root=(sudo)
  fi
  say "installing Debian packages with ${as_root[*]:+sudo }apt-get: ${missing[*]}"
  # One unreachable source fails the update, though the others may have all that is needed.
  "${as_root[@]}" apt-get update -qq || say "apt-get update failed; trying the lists at hand"
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y \
    --no-install-recommends -o DPkg::Lock::Timeout=300 "${missing[@]}"
}

# Usage: configure [OPTION...]
# Warnings are errors exactly when the environment has LIMP_WERROR=1.
configure() {
  local cache=$build/CMakeCache.txt werror=OFF cached=OFF
  # CMake refuses a cache that was made before the folder moved.
  if [[ -f $cache ]] && ! grep -qxF "CMAKE_HOME_DIRECTORY:INTERNAL=$root" "$cache"; then
    rm -rf -- "$cache" "$build/CMakeFiles"
  fi
  if [[ ${LIMP_WERROR:-} == 1 ]]; then werror=ON; fi
  if grep -qsixE 'LIMP_WERROR:BOOL=(ON|1|TRUE|YES|Y)' "$cache"; then cached=ON; fi
  if [[ $werror != "$cached" ]]; then set -- "-DLIMP_WERROR:BOOL=$werror" "$@"; fi
  if [[ ! -f $cache ]]; then
    cmake -S "$root" -B "$build" -G Ninja --log-level=WARNING "$@"
  elif (($# > 0)) || [[ ! -f $build/build.ninja && ! -f $build/Makefile ]]; then
    cmake -S "$root" -B "$build" --log-level=WARNING "$@"
  fi
}

# Usage: build_targets TARGET...
build_targets() { cmake --build "$build" --parallel "$(nproc)" --target "$@"; }

# Usage: exclusively COMMAND...
# Runs a command once nothing else is using build/. Its output is chatter.
exclusively() {
  mkdir -p -- "$build" || return
  (
    # A physical working folder keeps CMake from respelling paths through a symbolic link.
    cd -- "$root" || exit
    if ! flock --nonblock 9; then
      say "waiting for another build in $build"
      flock 9
    fi
    "$@" 9>&-
  ) 9>"$build/lock" </dev/null >&2
}
