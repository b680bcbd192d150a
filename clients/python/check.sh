#!/bin/sh
# Looks after the Python client. Each verb has an environment of its own under .tools.
#
#   check.sh lint     ruff and mypy
#   check.sh test     builds the wheel, installs it afresh, and tests it against
#                     $COLONNADE (default bin/colonnade); other arguments go to pytest
#   check.sh proto    regenerates the stubs from proto/colonnade/v1
set -eu

client=$(cd "$(dirname "$0")" && pwd)
root=$(cd "$client/../.." && pwd)
verb=${1:-}
venv=$root/.tools/python-$verb
export PIP_DISABLE_PIP_VERSION_CHECK=1 PIP_QUIET=1

ensure_tools() {
	requirements=$client/requirements/$verb.txt
	cmp -s "$requirements" "$venv/installed" && return
	python3 -m venv --clear "$venv"
	"$venv/bin/pip" install --no-compile --requirement "$requirements"
	cp "$requirements" "$venv/installed"
}

run_lint() {
	ensure_tools
	cd "$client"
	"$venv/bin/ruff" check
	"$venv/bin/ruff" format --check
	"$venv/bin/mypy"
}

run_test() {
	COLONNADE=$(command -v "${COLONNADE:-$root/bin/colonnade}") && [ -x "$COLONNADE" ] || {
		echo "check.sh: there is no colonnade binary: run make build, or set COLONNADE" >&2
		exit 1
	}
	case $COLONNADE in /*) ;; *) COLONNADE=$PWD/$COLONNADE ;; esac
	export COLONNADE
	ensure_tools
	fresh=$(mktemp -d)
	trap 'rm -rf "$fresh"' EXIT
	python3 -m venv --without-pip "$fresh"
	"$venv/bin/pip" wheel --no-deps --wheel-dir "$fresh" "$client"
	"$venv/bin/pip" --python "$fresh/bin/python" install --no-compile "$fresh"/colonnade-*.whl
	# The wheel must import with only what it declares. Then it is lent pytest and the peers.
	"$fresh/bin/python" -I -c 'import colonnade'
	echo "$venv"/lib/*/site-packages >"$(echo "$fresh"/lib/*/site-packages)/tools.pth"
	cd "$client"
	"$fresh/bin/python" -m pytest "$@"
}

run_proto() {
	ensure_tools
	cd "$root/proto"
	rm -f "$client"/src/colonnade/v1/*_pb2*
	"$venv/bin/python" -m grpc_tools.protoc --proto_path=. \
		--python_out="$client/src" --pyi_out="$client/src" colonnade/v1/*.proto
	"$venv/bin/python" -m grpc_tools.protoc --proto_path=. \
		--grpc_python_out="$client/src" colonnade/v1/service.proto
}

case $verb in
lint | test | proto) shift && "run_$verb" "$@" ;;
*) echo "usage: check.sh lint|test|proto" >&2 && exit 2 ;;
esac
