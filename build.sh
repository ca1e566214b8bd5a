#!/bin/sh
# Builds lib6x09 in ./build, first installing any Debian package that is missing.
set -eu
cd "$(dirname "$0")"

usage() {
    cat <<END
usage: ./build.sh [demo|check|bench|js|web] [CONFIGURE-OPTION]...
  (none)  build the libraries and the 6x09 command
  demo    build, and run a 6809 program
  check   build, and run all the tests
  bench   build, and measure the engines
  js      build only the npm package, as build/lib6x09.tgz
  web     build that and the browser workbench, and serve it on 127.0.0.1
   or: ./build.sh packages PACKAGE...   only install those that are missing
END
}

install_missing() {
    command -v dpkg-query >/dev/null || return 0
    missing=
    for package; do
        dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' ||
            missing="$missing $package"
    done
    [ -n "$missing" ] || return 0
    echo "Installing$missing"
    as_root=
    [ "$(id -u)" = 0 ] || as_root=sudo
    $as_root apt-get update -qq || true # the source that failed may not be one that we need
    $as_root env DEBIAN_FRONTEND=noninteractive apt-get -o DPkg::Lock::Timeout=300 \
        install -qq -y --no-install-recommends $missing >/dev/null
}

goal=all
case ${1-} in
demo | check | bench | js | web) goal=$1 && shift ;;
packages)
    shift
    install_missing "$@"
    exit
    ;;
-h | --help) usage && exit ;;
'' | -* | *=*) ;;
*) usage >&2 && exit 2 ;;
esac

install_missing gcc libc6-dev make autoconf automake libtool pkgconf libedit-dev libpng-dev \
    libjansson-dev
[ "$goal" != check ] || install_missing check zlib1g-dev python3-pytest python3-hypothesis \
    gdb-multiarch
case $goal in
js | web)
    install_missing clang lld wasi-libc
    install_missing "libclang-rt-$(clang -dumpversion | cut -d. -f1)-dev-wasm32"
    command -v npm >/dev/null || install_missing nodejs npm
    ;;
esac

[ -f configure ] || autoreconf -i
mkdir -p build
cd build
# Configure again for new options, and for test libraries installed since the last time.
if [ ! -f Makefile ] || [ $# -gt 0 ]; then
    # Libtool runs for every file, and takes half as long in a plain shell as in Bash.
    CONFIG_SHELL=/bin/sh /bin/sh ../configure --quiet "$@"
elif [ "$goal" = check ] && grep -q '^S\["HAVE_\(CHECK\|PYTEST\)_TRUE"\]="#"' config.status; then
    ./config.status --quiet --recheck
fi

jobs=-j$(getconf _NPROCESSORS_ONLN)
case $goal in
js | web) make -s "$jobs" js ;;
*) make -s "$jobs" ;;
esac
case $goal in
js) echo "The package is $PWD/lib6x09.tgz" ;;
web)
    cd ../tools/web
    [ node_modules/.package-lock.json -nt package-lock.json ] ||
        npm ci --no-audit --no-fund --loglevel=error
    npm run --silent build
    exec npm run --silent serve
    ;;
demo | bench) make -s "$goal" ;;
check)
    status=0
    VERBOSE=1 make -s "$jobs" check || status=$?
    find . -name '*.trs' | sort | sed 's/trs$/log/' |
        xargs -r grep -E '^SKIP|%: Checks: |[0-9]+ (passed|failed)' || true
    exit $status
    ;;
esac
