#!/bin/sh
# Runs a check that needs more than Go. If CI is set, it installs the need;
# otherwise it says that the check is skipped without it.
#
# Usage: scripts/optional.sh NEED COMMAND...
set -eu

setup=$(dirname "$0")/setup.sh
need=$1
shift
if [ -n "${CI:-}" ]; then
	"$setup" "$need"
elif ! "$setup" --check "$need"; then
	echo "SKIP: $* needs $need; scripts/setup.sh $need installs it"
	exit 0
fi
exec "$@"
