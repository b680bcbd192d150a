// Package text turns a file's bytes into numbered lines. It is the one place
// that knows about encodings, line ends, blank lines and comments.
package text

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

// signatures names the binary files that users most often pass by mistake.
var signatures = []struct{ prefix, refusal string }{
	{"\xd0\xcf\x11\xe0", "xls workbooks, and those with a password, are not supported: save it as plain xlsx or as CSV"},
	{"\x1f\x8b", "the file is compressed with gzip: unpack it first"},
}

// pieceBytes of text are decoded at a time, which keeps them in the cache.
const pieceBytes = 32 << 10

// Decode returns a file's content as UTF-8 with \n for line ends. It makes
// one copy of the content, whatever the encoding.
func Decode(data []byte) (Block, error) {
	for _, s := range signatures {
		if bytes.HasPrefix(data, []byte(s.prefix)) {
			return Block{}, errors.New(s.refusal)
		}
	}
	var t tidier
	e := detect(data)
	switch e {
	case nil:
		t.addUTF8(data)
	case charmap.Windows1252:
		t.addWindows1252(data)
	default:
		if err := t.addWide(data, e.NewDecoder()); err != nil {
			return Block{}, err
		}
	}
	content := strings.TrimRight(t.finish(), "\x00")
	if zero := strings.IndexByte(content, 0); zero >= 0 {
		return Block{}, fmt.Errorf("the file is not text: line %d has a NUL byte", 1+strings.Count(content[:zero], "\n"))
	}
	return Block{Text: content, Guessed: e == charmap.Windows1252}, nil
}

func (t *tidier) addUTF8(data []byte) {
	t.text.Grow(len(data))
	for len(data) > 0 {
		end := min(len(data), pieceBytes)
		for end < len(data) && !utf8.RuneStart(data[end]) {
			end++
		}
		t.add(data[:end])
		data = data[end:]
	}
}

// addWindows1252 is several times as fast as the library's decoder. Its guess at
// the size allows for one letter in eight being outside ASCII.
func (t *tidier) addWindows1252(data []byte) {
	t.text.Grow(len(data) + len(data)/8)
	var letters [256][utf8.UTFMax]byte
	var sizes [256]int
	for c := range letters {
		sizes[c] = utf8.EncodeRune(letters[c][:], charmap.Windows1252.DecodeByte(byte(c)))
	}
	decoded := make([]byte, utf8.UTFMax*pieceBytes)
	for piece := range slices.Chunk(data, pieceBytes) {
		end := 0
		for _, c := range piece {
			*(*[utf8.UTFMax]byte)(decoded[end:]) = letters[c]
			end += sizes[c]
		}
		t.add(decoded[:end])
	}
}

func (t *tidier) addWide(data []byte, decoder transform.Transformer) error {
	t.text.Grow(len(data) / 2)
	for piece := make([]byte, pieceBytes); ; {
		written, read, err := decoder.Transform(piece, data, true)
		t.add(piece[:written])
		if data = data[read:]; !errors.Is(err, transform.ErrShortDst) {
			return err
		}
	}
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
