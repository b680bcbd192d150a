#!/bin/sh
# Packs two static binaries, the manual with its tables and messages, and the deployment files into dist/.
#
# Usage: scripts/dist.sh VERSION
set -eu
cd "$(dirname "$0")/.."

version=$1
name=colonnade-$version-$(go env GOOS)-$(go env GOARCH)
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT
root=$scratch/$name
mkdir "$root"

# Clp's LAPACK is Fortran. Only some processors have libquadmath.
libraries="-lstdc++ -lgfortran"
[ ! -f "$("${CC:-cc}" -print-file-name=libquadmath.a)" ] || libraries="$libraries -lquadmath"

# The tags keep out the parts of the C library that load others at run time.
export CGO_ENABLED=1 GOFLAGS="${GOFLAGS:-} -tags=netgo,osusergo"
go build -trimpath -o "$root/colonnade" \
	-ldflags "-s -w -X main.version=$version -extldflags '-static $libraries -lm -Wl,-Map=$scratch/link.map'" \
	./cmd/colonnade
CGO_ENABLED=0 go build -trimpath -ldflags "-s -w" -o "$root/colonnade-verify" ./cmd/colonnade-verify
scripts/notices.sh "$scratch/link.map" >"$root/THIRD_PARTY_NOTICES"

tar -c --exclude=deploy/secrets --exclude=deploy/test README.md LICENSE docs examples deploy \
	bench/*.csv bench/results proto/colonnade/v1/*.proto | tar -x -C "$root"
mkdir -p dist
rm -f dist/colonnade-*.tar.gz
tar -czf "dist/$name.tar.gz" --owner=0 --group=0 --mode=go=rX --sort=name -C "$scratch" "$name"
echo "dist/$name.tar.gz"
