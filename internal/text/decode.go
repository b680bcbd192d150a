// Package text turns a file's bytes into numbered lines. It is the one place
// that knows about encodings, line ends, blank lines and comments.
package text

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// signatures names the binary files that users most often pass by mistake.
var signatures = []struct{ prefix, refusal string }{
	{"\xd0\xcf\x11\xe0", "xls workbooks, and those with a password, are not supported: save it as plain xlsx or as CSV"},
	{"\x1f\x8b", "the file is compressed with gzip: unpack it first"},
}

// tidy unifies line ends, and drops the marks that editors leave unseen.
func tidy(s string) string {
	for _, mark := range []string{"\ufeff", "\u200b", "\x1a"} {
		s = strings.ReplaceAll(strings.TrimPrefix(s, mark), mark, "")
	}
	for _, end := range []string{"\r\r\n", "\r\n", "\r"} {
		s = strings.ReplaceAll(s, end, "\n")
	}
	return s
}

// Decode returns a file's content as UTF-8 with \n for line ends.
func Decode(data []byte) (Block, error) {
	for _, s := range signatures {
		if bytes.HasPrefix(data, []byte(s.prefix)) {
			return Block{}, errors.New(s.refusal)
		}
	}
	e := detect(data)
	if e != nil {
		var err error
		if data, err = e.NewDecoder().Bytes(data); err != nil {
			return Block{}, err
		}
	}
	data = bytes.TrimRight(data, "\x00")
	if zero := bytes.IndexByte(data, 0); zero >= 0 {
		return Block{}, fmt.Errorf("the file is not text: line %d has a NUL byte", 1+bytes.Count(data[:zero], []byte("\n")))
	}
	return Block{Text: tidy(string(data)), Guessed: e == charmap.Windows1252}, nil
}

// detect returns nil for UTF-8. Wide encodings with no byte-order mark show in
// the zero bytes of their first character. Any other code page is taken for
// Windows-1252: they all agree on digits and keywords, so only a name can suffer.
func detect(data []byte) encoding.Encoding {
	starts := func(prefix string) bool { return bytes.HasPrefix(data, []byte(prefix)) }
	switch {
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.ExpectBOM)
	case starts("\xff\xfe"), len(data) > 1 && data[0] != 0 && data[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case starts("\xfe\xff"), len(data) > 1 && data[0] == 0 && data[1] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	case !utf8.Valid(data):
		return charmap.Windows1252
	}
	return nil
}
