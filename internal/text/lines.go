package text

import (
	"iter"
	"strings"
)

// Block is a run of whole lines. It is walked, never split, so that a large
// file costs no memory beyond its own.
type Block struct {
	Text string
	// Above is the number of lines of the file above the block.
	Above int
	// Guessed says that the file did not tell its code page, so that letters
	// outside ASCII may be wrong.
	Guessed bool
}

// Line is a line, or a part of one, with no space at either end.
type Line struct {
	Text string
	// Number counts from 1, as editors do.
	Number int
}

// Next removes and returns the first line that is neither blank nor a comment,
// which starts with #.
func (b *Block) Next() (line Line, ok bool) {
	for b.Text != "" {
		line.Text, b.Text, _ = strings.Cut(b.Text, "\n")
		b.Above++
		if s := strings.TrimSpace(line.Text); s != "" && s[0] != '#' {
			return Line{s, b.Above}, true
		}
	}
	return Line{}, false
}

// Lines yields what Next would return, and leaves the block as it is.
func (b *Block) Lines() iter.Seq[Line] {
	return func(yield func(Line) bool) {
		rest := *b
		for {
			if line, ok := rest.Next(); !ok || !yield(line) {
				return
			}
		}
	}
}

// Words yields the fields of all lines, for data that may wrap anywhere.
func (b *Block) Words() iter.Seq[Line] {
	return func(yield func(Line) bool) {
		for line := range b.Lines() {
			for word := range strings.FieldsSeq(line.Text) {
				if !yield(Line{word, line.Number}) {
					return
				}
			}
		}
	}
}

// maxFields is more than any row may have. It keeps an endless line from
// filling the memory before it is refused.
const maxFields = 1 << 17

// Fields splits a line at any kind of space, up to maxFields.
func (l Line) Fields() []Line {
	var fields []Line
	for word := range strings.FieldsSeq(l.Text) {
		if fields = append(fields, Line{word, l.Number}); len(fields) == maxFields {
			break
		}
	}
	return fields
}

// Count returns the number of lines or words.
func Count(seq iter.Seq[Line]) int {
	n := 0
	for range seq {
		n++
	}
	return n
}
