package text

import (
	"slices"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func TestDecode(t *testing.T) {
	for _, e := range slices.Concat(unicode.All, []encoding.Encoding{
		unicode.UTF8BOM, charmap.Windows1252,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
	}) {
		data, err := e.NewEncoder().Bytes([]byte("café\r\n1\r2\n\x1a"))
		if err != nil {
			t.Fatal(err)
		}
		if got, err := Decode(data); got.Text != "café\n1\n2\n" || got.Guessed != (e == charmap.Windows1252) {
			t.Errorf("%v: got %+v, %v", e, got, err)
		}
	}
}

func TestSkippedLinesStillCount(t *testing.T) {
	b := Block{Text: "\n a\u00a0b \n# c\n\t\nd", Above: 10}
	if got, want := slices.Collect(b.Words()), []Line{{"a", 12}, {"b", 12}, {"d", 15}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
