package access

import (
	"bytes"
	"log/slog"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

const secret = "0123456789abcdef"

func write(t *testing.T, path, content string) string {
	t.Helper()
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestABadTokenFileNamesItsLineAndNoToken(t *testing.T) {
	for content, want := range map[string]string{
		"# nobody\n":                                 "has no tokens",
		"\nuser " + secret:                           ":2: want a role, a name and a token",
		secret + " ann user":                         ":1: the role is none of",
		"user " + secret + " ann":                    ":1: a token needs at least 16",
		"user ann " + secret + "é":                   ":1: a token needs",
		"user ann " + secret + "\nuser bo " + secret: ":2: the token is also on an earlier line",
		"user a\x1bb " + secret:                      ":1: the name has control characters",
	} {
		_, err := ReadTokens(write(t, filepath.Join(t.TempDir(), "tokens"), content), slog.New(slog.DiscardHandler))
		if err == nil || !strings.Contains(err.Error(), want) || strings.Contains(err.Error(), secret) {
			t.Errorf("%q: got %v, want %q", content, err, want)
		}
	}
}

func TestTokensFollowTheirFileWhileItIsSound(t *testing.T) {
	var log bytes.Buffer
	path := write(t, filepath.Join(t.TempDir(), "tokens"), "\ufeff# the group\r\nUser\tann  "+secret+" # laptop\r\n")
	tokens, err := ReadTokens(path, slog.New(slog.NewTextHandler(&log, nil)))
	if err != nil {
		t.Fatal(err)
	}
	expect := func(header string, want Caller) {
		t.Helper()
		tokens.lookedAt = time.Time{}
		if got, err := tokens.Identify(header); got != want || (err == nil) == (want == Caller{}) {
			t.Errorf("%q: got %v, %v, want %v", header, got, err, want)
		}
	}
	expect("bearer "+secret, Caller{"ann", User})
	for _, header := range []string{"", secret, "Basic " + secret, "Bearer ", "Bearer " + secret[1:]} {
		expect(header, Caller{})
	}
	write(t, path, secret)
	expect("Bearer "+secret, Caller{"ann", User})
	write(t, path, "admin bo x"+secret)
	expect("Bearer "+secret, Caller{})
	expect("Bearer x"+secret, Caller{"bo", Admin})
	if strings.Contains(log.String(), secret) || !strings.Contains(log.String(), "keeping the last good content") {
		t.Errorf("the log is %s", &log)
	}
}

func FuzzTokens(f *testing.F) {
	f.Add("user ann " + secret + " # laptop")
	f.Fuzz(func(t *testing.T, line string) {
		tokens := digests{}
		if err := tokens.add(strings.Fields(line)); err == nil {
			for _, caller := range tokens {
				if caller.Role == Trusted || caller.Name == "" {
					t.Errorf("%q lets in %+v", line, caller)
				}
			}
		}
	})
}
