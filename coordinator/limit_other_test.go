//go:build !linux

package coordinator_test

import "testing"

func limitFileSize(t *testing.T, _ int, _ uint64) {
	t.Skip("only Linux can limit the size of another process's files")
}
