# shellcheck shell=bash
# Sourced by the other scripts.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=${JVS_BUILD:-$root/build}
export JVS_BUILD=$build

# need GROUP...: installs whichever packages of those groups in scripts/packages are missing.
need() {
    local group package missing=() sudo=()
    if ! command -v dpkg-query >/dev/null; then
        echo "This is not Debian, so nothing is installed for you; scripts/packages lists what is needed." >&2
        return
    fi
    for group; do
        while read -r package; do
            dpkg-query -W -f '${db:Status-Status}\n' "$package" 2>/dev/null | grep -qx installed ||
                missing+=("$package")
        done < <(sed -n "s/^$group: //p" "$root/scripts/packages" | tr ' ' '\n')
    done
    ((${#missing[@]})) || return 0
    ((EUID == 0)) || sudo=(sudo)
    echo "Installing ${missing[*]}" >&2
    "${sudo[@]}" apt-get update -qq >&2
    "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq -y --no-install-recommends "${missing[@]}" >&2
}

# configure CMAKE_FLAG...: a folder that is already configured keeps its generator.
configure() {
    local generator=()
    [[ -e $build/CMakeCache.txt ]] || generator=(-G Ninja)
    # One at a time, as .ci/run starts the tests and the linter together.
    mkdir -p "$build"
    flock "$build" cmake -S "$root" -B "$build" "${generator[@]}" "$@" >/dev/null
}

# compile TARGET...: with progress only on a terminal, and errors always.
compile() {
    local log command=(cmake --build "$build" --parallel "$(nproc)" --target "$@")
    if [[ -t 2 ]]; then
        "${command[@]}" >&2
    elif ! log=$("${command[@]}" 2>&1); then
        echo "$log" >&2
        return 1
    fi
}
