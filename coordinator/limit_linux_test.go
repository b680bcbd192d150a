package coordinator_test

import (
	"testing"

	"golang.org/x/sys/unix"
)

func limitFileSize(t *testing.T, pid int, bytes uint64) {
	t.Helper()
	if err := unix.Prlimit(pid, unix.RLIMIT_FSIZE, &unix.Rlimit{Cur: bytes, Max: unix.RLIM_INFINITY}, nil); err != nil {
		t.Skipf("cannot limit the size of a process's files: %v", err)
	}
}
