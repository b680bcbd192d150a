package verifier

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"encoding/json"
	"errors"
	"io"
	"regexp"
	"slices"
)

// A line has at most so many bytes, and so many lists and objects, which bounds what it decodes to.
const mostBytes, mostPieces = 160 << 20, 1 << 20

// reader yields the lines of a certificate.
type reader struct {
	source io.LimitedReader
	lines  *bufio.Reader
	line   int
}

func (r *reader) open(file io.Reader) {
	buffered, err := bufio.NewReader(file), error(nil)
	r.source.R, r.lines = buffered, bufio.NewReader(&r.source)
	if head, _ := buffered.Peek(2); string(head) == "\x1f\x8b" {
		r.source.R, err = gzip.NewReader(buffered)
	}
	expect(err == nil, "its compression is damaged: %v", err)
}

// next returns the next line that is not blank, or nothing at the end.
func (r *reader) next() (text []byte) {
	for err := error(nil); err == nil && len(text) == 0; {
		r.line, r.source.N = r.line+1, mostBytes
		text, err = r.lines.ReadBytes('\n')
		expect(err == nil || errors.Is(err, io.EOF), "the file is cut off or damaged: %v", err)
		expect(r.source.N > 0 && bytes.Count(text, []byte("["))+bytes.Count(text, []byte("{")) <= mostPieces,
			"the line has over %d MiB, or over %d lists and objects", mostBytes>>20, mostPieces)
		text = bytes.TrimSpace(bytes.TrimPrefix(text, []byte("\ufeff")))
	}
	return text
}

func decode(text []byte, into any) {
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.DisallowUnknownFields()
	err := decoder.Decode(into)
	expect(err == nil, "the line is not in the format: %.200v", err)
	expect(decoder.InputOffset() == int64(len(text)), "there is more on the line than one object")
}

// header reads the first line.
func (r *reader) header() *Header {
	text := r.next()
	var preview struct{ Version int }
	err := json.Unmarshal(text, &preview)
	expect(err == nil, "it does not start with a whole line of JSON: %.200v", err)
	expect(within(preview.Version, 1, Version), "it has version %d, and this verifier reads 1 to %d", preview.Version, Version)
	h := &Header{}
	decode(text, h)
	expect(slices.Contains([]string{Optimal, Bounded, Infeasible}, h.Claim), "there is no claim %.40q", h.Claim)
	// Go would take a field twice or in capitals, and then read a problem that a referee does not see.
	again, _ := json.Marshal(h)
	words := sortedWords(again, -1)
	expect(slices.EqualFunc(words, sortedWords(text, len(words)+1), bytes.Equal), "a field is missing, repeated or misspelt")
	return h
}

func sortedWords(text []byte, most int) [][]byte {
	return slices.SortedFunc(slices.Values(regexp.MustCompile(`"[^"]*"`).FindAll(text, most)), bytes.Compare)
}
