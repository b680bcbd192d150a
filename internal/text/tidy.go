package text

import (
	"bytes"
	"strings"
)

// unseen lists the marks that editors leave without showing them.
var unseen = [][]byte{[]byte("\ufeff"), []byte("\u200b"), []byte("\x1a")}

// mostReturns is how many \r may belong to one \n. Each careless conversion of
// a file adds one.
const mostReturns = 3

// tidier gathers text with \n for line ends, and without unseen marks.
type tidier struct {
	text strings.Builder
	// returns counts the \r that are held back until it is known what follows.
	returns int
	scratch []byte
}

// add takes a piece of whole characters.
func (t *tidier) add(piece []byte) {
	for _, mark := range unseen {
		if bytes.Contains(piece, mark) {
			piece = bytes.ReplaceAll(piece, mark, nil)
		}
	}
	if t.returns > 0 || bytes.IndexByte(piece, '\r') >= 0 {
		piece = t.unify(piece)
	}
	t.text.Write(piece)
}

func (t *tidier) unify(piece []byte) []byte {
	out, returns := t.scratch[:0], t.returns
	for len(piece) > 0 {
		c := piece[0]
		switch piece = piece[1:]; {
		case c == '\r' && returns < mostReturns:
			returns++
		case c == '\r':
			out = append(out, '\n')
		case c == '\n':
			out, returns = append(out, c), 0
		default:
			for ; returns > 0; returns-- {
				out = append(out, '\n')
			}
			run := bytes.IndexByte(piece, '\r')
			if run < 0 {
				run = len(piece)
			}
			out, piece = append(append(out, c), piece[:run]...), piece[run:]
		}
	}
	t.scratch, t.returns = out, returns
	return out
}

func (t *tidier) finish() string {
	t.text.WriteString(strings.Repeat("\n", t.returns))
	return t.text.String()
}
