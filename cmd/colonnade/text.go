package main

import (
	"fmt"
	"io"
	"strings"
	"unicode"
)

// plainText writes control characters as visible escapes, so that a name from
// a user's file cannot drive the terminal. The escapes are JSON's, so JSON
// keeps its meaning. Each write must hold whole runes.
type plainText struct{ io.Writer }

func (w plainText) Write(text []byte) (int, error) {
	var plain strings.Builder
	for _, r := range string(text) {
		if r != '\n' && r != '\t' && unicode.In(r, unicode.Cc, unicode.Bidi_Control) {
			fmt.Fprintf(&plain, `\u%04x`, r)
		} else {
			plain.WriteRune(r)
		}
	}
	if _, err := io.WriteString(w.Writer, plain.String()); err != nil {
		return 0, err
	}
	return len(text), nil
}
