#!/bin/sh
# Gets colonnade in the three ways that users do, outside the checkout, and solves
# an instance with each. The last two take what is committed.
#
# Usage: scripts/test-install.sh ARCHIVE
set -eu

archive=$(realpath "$1")
checkout=$(realpath "$(dirname "$0")/..")
module=github.com/colonnade-vrp/colonnade
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

fail() { echo "FAIL: $*" >&2 && exit 1; }

# solves BINARY EXAMPLES
solves() {
	"$1" solve "$2/deliveries.vrp" --quiet -o plan.sol --certificate proof.jsonl >/dev/null
	grep -qx 'Status optimal' plan.sol || fail "$1 gave no proof"
	grep -qx "$(grep '^Cost' "$2/deliveries.sol")" plan.sol || fail "$1 gave the wrong cost"
	"$1" check "$2/deliveries.vrp" plan.sol
	"$1-verify" proof.jsonl
	"$1" version
}

mkdir unpacked
tar -xzf "$archive" -C unpacked --strip-components=1
! ldd unpacked/colonnade >/dev/null 2>&1 || fail "the archive's binary needs shared libraries"
[ ! -e unpacked/deploy/secrets ] || fail "the archive holds secrets"
grep -q 'Eclipse Public License' unpacked/THIRD_PARTY_NOTICES || fail "the notices lack Clp's licence"
for linked in $(go version -m unpacked/colonnade | awk '$1 == "dep" { print $2 "@" $3 }'); do
	grep -qF "$linked" unpacked/THIRD_PARTY_NOTICES || fail "the notices lack $linked"
done
solves unpacked/colonnade unpacked/examples
echo "ok: the archive"

git clone --quiet "file://$checkout" clone
make -C clone install PREFIX="$scratch/prefix"
solves prefix/bin/colonnade clone/examples
echo "ok: make install from a clone"

# The package's examples check their own output.
mkdir program
cd program
go mod init example.com/program
go mod edit -require "$module@v0.0.0" -replace "$module=../clone"
cp ../clone/example_test.go .
go mod tidy
go test -v . | grep -- '--- PASS: Example' || fail "no example passed in another module"
go test .
echo "ok: another module"
