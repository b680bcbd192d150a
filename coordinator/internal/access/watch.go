package access

import (
	"crypto/tls"
	"fmt"
	"log/slog"
	"os"
	"sync"
	"time"
)

// lookEvery is how often files are looked at for changes, while they are in use.
const lookEvery = time.Second

// watched is a value read from files. If they change for the worse, it stays.
type watched[T any] struct {
	log   *slog.Logger
	read  func() (T, error)
	paths []string

	mu    sync.Mutex
	value T
	// stamp is that of the files that gave the value, and refused that of the
	// latest that gave none.
	stamp, refused string
	lookedAt       time.Time
}

func watch[T any](log *slog.Logger, read func() (T, error), paths ...string) (w *watched[T], err error) {
	w = &watched[T]{log: log, read: read, paths: paths, stamp: stamp(paths), lookedAt: time.Now()}
	w.value, err = read()
	return w, err
}

func (w *watched[T]) current() T {
	w.mu.Lock()
	defer w.mu.Unlock()
	if time.Since(w.lookedAt) < lookEvery {
		return w.value
	}
	w.lookedAt = time.Now()
	if now := stamp(w.paths); now != w.stamp {
		if value, err := w.read(); err == nil {
			w.value, w.stamp = value, now
			w.log.Info("read again", "files", w.paths)
		} else if now != w.refused {
			w.refused = now
			w.log.Error("keeping the last good content", "files", w.paths, "error", err)
		}
	}
	return w.value
}

func stamp(paths []string) (all string) {
	for _, path := range paths {
		if info, err := os.Stat(path); err == nil {
			all += fmt.Sprintln(info.ModTime(), info.Size())
		}
	}
	return all
}

// ReadTLS returns a server's configuration, which follows changes to the files.
func ReadTLS(certFile, keyFile string, log *slog.Logger) (*tls.Config, error) {
	w, err := watch(log, func() (*tls.Certificate, error) {
		certificate, err := tls.LoadX509KeyPair(certFile, keyFile)
		return &certificate, err
	}, certFile, keyFile)
	if err != nil {
		return nil, fmt.Errorf("cannot use the certificate %s with the key %s: %w", certFile, keyFile, err)
	}
	return &tls.Config{GetCertificate: func(*tls.ClientHelloInfo) (*tls.Certificate, error) { return w.current(), nil }}, nil
}
