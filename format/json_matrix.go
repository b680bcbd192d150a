package format

import (
	"encoding/json"
	"slices"
	"strings"

	"github.com/colonnade-vrp/colonnade/internal/decimal"
	"github.com/colonnade-vrp/colonnade/internal/text"
	"github.com/colonnade-vrp/colonnade/vrp"
)

type jsonMatrix struct {
	key      string
	line     int
	rows     matrix
	rowLines []int
}

// readMatrix takes a row as an array, or wrapped in an object as protobuf,
// which has no lists of lists, must print it.
func (r *jsonReader) readMatrix(key string) jsonMatrix {
	m := jsonMatrix{key: key, line: r.line}
	r.array(key, func() {
		var row []decimal.Number
		readRow := func() { row = r.readRow("a row of " + key) }
		if r.peek() == '{' {
			r.object("a row of "+key, members{"values": readRow})
		} else {
			readRow()
		}
		m.rows, m.rowLines = append(m.rows, row), append(m.rowLines, r.line)
		r.check(r.in.admit(r.line, len(m.rows)-vrp.MaxDepots))
	})
	return m
}

// readRow reads an array in one piece, since token by token the largest matrix
// takes three times as long. An element that is no number comes out as text
// that is none either.
func (r *jsonReader) readRow(what string) []decimal.Number {
	if r.peek() != '[' {
		r.token()
		r.fail(r.line, "%s must be a JSON array", what)
		return nil
	}
	ahead, _, _ := strings.Cut(r.source[r.offset:], "]")
	commas := strings.Count(ahead, ",")
	if r.check(r.in.admit(r.line, commas-vrp.MaxDepots)); r.err != nil {
		return nil
	}
	var raw json.RawMessage
	if r.note(r.tokens.Decode(&raw)); r.err != nil {
		return nil
	}
	body := text.Block{Text: string(raw[1 : len(raw)-1])}
	body.Above = r.line - 1 - strings.Count(body.Text, "\n")
	row := make([]decimal.Number, 0, commas+1)
	for line := range body.Lines() {
		for item := range strings.SplitSeq(line.Text, ",") {
			if item = strings.TrimSpace(item); item != "" && r.err == nil {
				row = append(row, r.readEntry(text.Line{Text: item, Number: line.Number}))
			}
		}
	}
	return row
}

func (r *jsonReader) readEntry(field text.Line) decimal.Number {
	if field.Text == "null" {
		return decimal.Infinity
	}
	if field.Text[0] == '"' && strings.Count(field.Text, `"`) == 2 {
		field.Text = strings.Trim(field.Text, `"`)
	}
	return r.entry("matrix entry", field)
}

func (r *jsonReader) resolveMatrix(m jsonMatrix) matrix {
	n := len(r.in.sites)
	if m.rows != nil && len(m.rows) != n {
		r.fail(m.line, "%s has %d rows, but there are %d depots and customers", m.key, len(m.rows), n)
	}
	if i := slices.IndexFunc(m.rows, func(row []decimal.Number) bool { return len(row) != n }); i >= 0 {
		r.fail(m.rowLines[i], "row %d of %s has %d entries, but there are %d depots and customers", i+1, m.key, len(m.rows[i]), n)
	}
	return m.rows
}
